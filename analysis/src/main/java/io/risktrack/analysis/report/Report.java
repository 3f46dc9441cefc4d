package io.risktrack.analysis.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts the page, its scripts, its plotting library and the replays' data into one file. */
public final class Report {
  /** Where the plotting library is on the class path. */
  public static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

  private static final List<String> SCRIPTS =
      List.of("dom.js", "draw.js", "plan.js", "charts.js", "tables.js", "page.js");

  private Report() {}

  /** Returns a sentence for each thing that was thinned to keep the file small. */
  public static List<String> write(List<Path> folders, Path file) throws IOException {
    ArrayNode data = JsonNodeFactory.instance.arrayNode();
    List<String> thinned = new ArrayList<>();
    for (Path folder : folders) {
      ReplayData replay = new ReplayData(folder, folders.size());
      data.add(replay.read());
      thinned.addAll(replay.thinned());
    }
    StringBuilder scripts =
        new StringBuilder(
            "/*\n"
                + resource(UPLOT + "LICENSE")
                + "*/\n"
                + resource(UPLOT + "dist/uPlot.iife.min.js"));
    for (String script : SCRIPTS) {
      scripts.append('\n').append(resource(script));
    }
    // With no "<" in it, no one's text can end the element that holds the data.
    Map<String, String> parts =
        Map.of(
            "style",
            resource(UPLOT + "dist/uPlot.min.css") + resource("report.css"),
            "data",
            data.toString().replace("<", "\\u003c"),
            "scripts",
            scripts.toString());
    String page =
        Pattern.compile("/\\*(style|data|scripts)\\*/")
            .matcher(resource("report.html"))
            .replaceAll(slot -> Matcher.quoteReplacement(parts.get(slot.group(1))));
    Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
    Files.write(file, page.getBytes(UTF_8));
    return thinned;
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
