package io.risktrack.engine.export;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.risktrack.engine.replay.ReplayCounts;
import io.risktrack.engine.replay.Summary;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.log.LogAccount;
import io.risktrack.formats.log.LogLayout;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.JsonText;
import io.risktrack.motion.MarkovChain;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a replay's summary as JSON. */
final class SummaryFile {
  private SummaryFile() {}

  static void write(Summary summary, Path file) throws IOException {
    List<Model> models = summary.models();
    try (OutputStream out = Files.newOutputStream(file);
        JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      writeCounts(json, summary.total());
      writeOrigin(json, models.size() == 1 ? models.get(0) : null);
      writeAccount(json, summary.account());
      json.writeFieldName("warnings");
      json.writeArray(summary.warnings().toArray(String[]::new), 0, summary.warnings().size());
      json.writeObjectFieldStart("models");
      for (Model model : models) {
        json.writeObjectFieldStart(model.name());
        json.writeStringField("filter", model.filterType());
        if (model.dynamics() instanceof MarkovChain chain && chain.circumference() > 0) {
          json.writeNumberField("circumference", chain.circumference());
        }
        writeCounts(json, summary.of(model.name()));
        writeOrigin(json, model);
        json.writeEndObject();
      }
      json.writeEndObject();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private static void writeCounts(JsonGenerator json, ReplayCounts counts) throws IOException {
    json.writeNumberField("read", counts.read());
    json.writeNumberField("used", counts.used());
    writeNumbers(json, "rejected", counts.rejects().counts());
    json.writeNumberField("clutter", counts.clutter());
    json.writeNumberField("skipped", counts.skipped());
    json.writeNumberField("targets", counts.targets());
    json.writeNumberField("estimates", counts.estimates());
    json.writeNumberField("alerts", counts.alerts());
    writeIfAny(json, "sensor_alerts", counts.sensorAlerts());
    writeIfAny(json, "score", counts.score());
    writeIfAny(json, "score_smoothed", counts.smoothedScore());
  }

  private static void writeNumbers(JsonGenerator json, String key, Map<?, ? extends Number> numbers)
      throws IOException {
    json.writeObjectFieldStart(key);
    for (Map.Entry<?, ? extends Number> each : numbers.entrySet()) {
      json.writeFieldName(
          each.getKey() instanceof Enum<?> name
              ? JsonText.spelling(name)
              : each.getKey().toString());
      json.writeNumber(
          new BigDecimal(each.getValue().toString()).stripTrailingZeros().toPlainString());
    }
    json.writeEndObject();
  }

  private static void writeIfAny(
      JsonGenerator json, String key, Map<String, ? extends Number> numbers) throws IOException {
    if (!numbers.isEmpty()) {
      writeNumbers(json, key, numbers);
    }
  }

  private static void writeOrigin(JsonGenerator json, @Nullable Model model) throws IOException {
    Frame frame = model == null ? null : model.frame();
    if (model != null && model.perTrack()) {
      json.writeStringField("origin", "per-track");
    } else if (frame != null) {
      json.writeObjectFieldStart("origin");
      json.writeNumberField("lat", frame.lat());
      json.writeNumberField("lon", frame.lon());
      json.writeEndObject();
    }
  }

  private static void writeAccount(JsonGenerator json, LogAccount account) throws IOException {
    json.writeArrayFieldStart("logs");
    for (LogLayout layout : account.layouts()) {
      json.writeStartObject();

      json.writeStringField("format", layout.format());
      json.writeObjectFieldStart("columns");
      for (LogLayout.Use use : layout.used()) {
        json.writeStringField(use.field(), use.heading());
      }
      json.writeEndObject();
      json.writeFieldName("ignored");
      json.writeArray(layout.ignored().toArray(String[]::new), 0, layout.ignored().size());
      json.writeEndObject();
    }
    json.writeEndArray();
    writeNumbers(json, "skipped_kinds", account.skipped());
  }
}
