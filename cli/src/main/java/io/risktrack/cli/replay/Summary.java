package io.risktrack.cli.replay;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.risktrack.cli.console.Terminal;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.motion.MarkovChain;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What became of every record of a replay. */
public final class Summary {
  private final Tally total = new Tally();
  private final Map<String, Tally> byModel = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  Summary(List<Model> models) {
    models.forEach(model -> byModel.put(model.name(), new Tally()));
  }

  public Tally total() {
    return total;
  }

  public Tally of(String model) {
    return requireNonNull(byModel.get(model));
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  /** Adds the models' counts to the total, which so far has only what reached none. */
  void finish() {
    byModel.forEach(
        (name, tally) -> {
          total.used += tally.used;
          total.clutter += tally.clutter;
          total.targets += tally.targets;
          total.estimates += tally.estimates;
          total.alerts += tally.alerts;
          total.score = byModel.size() == 1 ? tally.score : total.score;
          warnings.addAll(tally.misfits(name));
        });
  }

  void write(Path file, List<Model> models) throws IOException {
    try (OutputStream out = Files.newOutputStream(file);
        JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      total.write(json);
      writeOrigin(json, models.size() == 1 ? models.get(0).frame() : null);
      json.writeFieldName("warnings");
      json.writeArray(warnings.toArray(String[]::new), 0, warnings.size());
      json.writeObjectFieldStart("models");
      for (Model model : models) {
        json.writeObjectFieldStart(model.name());
        json.writeStringField("filter", model.filterType());
        if (model.dynamics() instanceof MarkovChain chain && chain.circumference() > 0) {
          json.writeNumberField("circumference", chain.circumference());
        }
        of(model.name()).write(json);
        writeOrigin(json, model.frame());
        json.writeEndObject();
      }
      json.writeEndObject();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private static void writeOrigin(JsonGenerator json, @Nullable Frame frame) throws IOException {
    if (frame != null) {
      json.writeObjectFieldStart("origin");
      json.writeNumberField("lat", frame.lat());
      json.writeNumberField("lon", frame.lon());
      json.writeEndObject();
    }
  }

  public void show(Terminal terminal) {
    total.rejects.show(terminal);
    warnings.forEach(warning -> terminal.say("Warning: " + warning));
    terminal.print(
        Terminal.format(
            "%,d read: %,d used, %,d rejected, %,d clutter, %,d skipped. %,d targets, %,d"
                + " estimates, %,d alerts",
            total.read,
            total.used,
            total.rejects.total(),
            total.clutter,
            total.skipped,
            total.targets,
            total.estimates,
            total.alerts));
    byModel.forEach(
        (name, tally) -> {
          if (!tally.score.isEmpty()) {
            terminal.print(
                tally.score.entrySet().stream()
                    .map(
                        f ->
                            f.getKey()
                                + " "
                                + Terminal.round(f.getValue(), f.getValue() % 1 == 0 ? 12 : 4))
                    .collect(Collectors.joining(", ", name + ": ", "")));
          }
        });
  }
}
