package io.risktrack.analysis.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.risktrack.formats.text.Malformed;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The one page of the report and the live view, with its scripts and libraries inside it.
 *
 * @param policy its content security policy, which lets no other script run
 */
public record Page(byte[] html, String policy) {
  static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .defaultPropertyInclusion(
              JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
          .build();

  private static final String LEAFLET = "/META-INF/resources/webjars/leaflet/1.9.4/";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final List<String> STYLES =
      List.of(LEAFLET + "dist/leaflet.css", UPLOT + "dist/uPlot.min.css", "page.css");
  private static final List<String> SCRIPTS =
      List.of(
          "dom.js",
          "units.js",
          "picture.js",
          "feeds.js",
          "pen.js",
          "layers.js",
          "map.js",
          "charts.js",
          "waterfall.js",
          "alerts.js",
          "target.js",
          "sensor.js",
          "lists.js",
          "summary.js",
          "search.js",
          "pane.js",
          "page.js");

  private record LiveSetup(@Nullable String tiles, List<Snapshot.Zone> zones) {}

  /**
   * The page that asks its server for what it has in view.
   *
   * @param tiles the address of map tiles, or null for the built-in coastlines
   * @param tileSource their origin, as the policy is to name it
   */
  public static Page live(Picture picture, @Nullable String tiles, String tileSource)
      throws IOException {
    return of(
        "live",
        new LiveSetup(tiles, new Portraits(picture).zones()),
        "connect-src 'self'; img-src data: " + tileSource);
  }

  static Page of(String title, Object setup, String sources) throws IOException {
    String style = text(STYLES);
    String script =
        "/*\n"
            + text(List.of(LEAFLET + "LICENSE", UPLOT + "LICENSE"))
            + "*/\n"
            + text(List.of(LEAFLET + "dist/leaflet.js", UPLOT + "dist/uPlot.iife.min.js"))
                .replaceAll("//# sourceMappingURL.*", "")
            + text(SCRIPTS);
    String policy =
        "default-src 'none'; style-src %s; script-src %s; %s"
            .formatted(hash(style), hash(script), sources);
    // With no "<" in it, no one's text can end the element that holds the data.
    Map<String, String> parts =
        Map.of(
            "title",
            title,
            "policy",
            policy,
            "style",
            style,
            "script",
            script,
            "setup",
            JSON.writeValueAsString(setup).replace("<", "\\u003c"));
    String html =
        Pattern.compile("/\\*(\\w+)\\*/")
            .matcher(text(List.of("page.html")))
            .replaceAll(slot -> Matcher.quoteReplacement(parts.get(slot.group(1))));
    return new Page(html.getBytes(UTF_8), policy);
  }

  /** An answer to one of the live page's requests. */
  public static byte[] json(Object answer) throws IOException {
    return JSON.writeValueAsBytes(answer);
  }

  /** A missing node for no bytes. Throws {@link Malformed} for any that are not JSON. */
  static JsonNode tree(byte[] json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new Malformed("it is not JSON");
    }
  }

  /** Lines end as a browser will have them, which is what their hash must be of. */
  private static String text(List<String> resources) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String name : resources) {
      try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
        text.append(new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n")).append('\n');
      }
    }
    return text.toString();
  }

  private static String hash(String text) {
    try {
      return "'sha256-"
          + Base64.getEncoder()
              .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)))
          + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
