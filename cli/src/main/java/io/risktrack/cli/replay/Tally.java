package io.risktrack.cli.replay;

import com.fasterxml.jackson.core.JsonGenerator;
import io.risktrack.cli.console.Terminal;
import io.risktrack.formats.record.JsonText;
import io.risktrack.formats.record.Reject;
import io.risktrack.job.lane.Outputs;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What became of the records that reached one model, or of all records. */
public final class Tally {
  /**
   * A sensor's mean squared innovation, for each value, is outside this factor of 1 if it misfits.
   */
  private static final double MISFIT = 1.5;

  final RejectTally rejects = new RejectTally();
  long read;
  long used;
  long clutter;
  long skipped;
  long targets;
  long estimates;
  long alerts;
  long timeouts;
  Map<String, Double> score = Map.of();

  private final Map<String, DoubleSummaryStatistics> innovations = new TreeMap<>();

  public long used() {
    return used;
  }

  public long clutter() {
    return clutter;
  }

  public long estimates() {
    return estimates;
  }

  public long alerts() {
    return alerts;
  }

  /** The figures against the truth, by their names in the summary. */
  public Map<String, Double> score() {
    return score;
  }

  void innovation(String sensor, double ratio) {
    if (!Double.isNaN(ratio)) {
      innovations.computeIfAbsent(sensor, name -> new DoubleSummaryStatistics()).accept(ratio);
    }
  }

  /** A sentence for each sign that the model does not suit the log. */
  List<String> misfits(String model) {
    List<String> warnings = new ArrayList<>();
    if (2 * timeouts > estimates - targets) {
      warnings.add(
          "Most steps of the model \"%s\" start a new track, since they are more than track.timeout apart. Raise it, or check the log's unit of time"
              .formatted(model));
    }
    if (used == 0 && clutter > 0) {
      warnings.add(
          "The model \"%s\" confirmed no track. If the sensor dates each plot, give association.scan its period. If targets lie still, set association.suppress to false"
              .formatted(model));
    }
    innovations.forEach(
        (sensor, ratios) -> {
          double chance = 1 + 4 * Math.sqrt(2.0 / ratios.getCount());
          double mean = ratios.getAverage();
          if (ratios.getCount() >= (mean > Outputs.WILDEST / 2 ? 5 : 30)
              && (mean > Math.max(MISFIT, chance) || mean < 1 / Math.max(2 * MISFIT, chance))) {
            warnings.add(
                Terminal.format(
                    "The model \"%s\" does not fit the sensor \"%s\": its innovations are %s%s"
                        + " times the size expected. Its noise, or the motion's, is set too %s."
                        + " Try: risktrack tune",
                    model,
                    sensor,
                    mean > Outputs.WILDEST / 2 ? "over " : "",
                    Terminal.round(Math.sqrt(mean), 2),
                    mean > 1 ? "low" : "high"));
          }
        });
    return warnings;
  }

  void write(JsonGenerator json) throws IOException {
    json.writeNumberField("read", read);
    json.writeNumberField("used", used);
    json.writeObjectFieldStart("rejected");
    for (Map.Entry<Reject.Reason, Long> count : rejects.counts().entrySet()) {
      json.writeNumberField(JsonText.spelling(count.getKey()), count.getValue());
    }
    json.writeEndObject();
    json.writeNumberField("clutter", clutter);
    json.writeNumberField("skipped", skipped);
    json.writeNumberField("targets", targets);
    json.writeNumberField("estimates", estimates);
    json.writeNumberField("alerts", alerts);
    if (!score.isEmpty()) {
      json.writeObjectFieldStart("score");
      for (Map.Entry<String, Double> figure : score.entrySet()) {
        json.writeFieldName(figure.getKey());
        json.writeNumber(
            BigDecimal.valueOf(figure.getValue()).stripTrailingZeros().toPlainString());
      }
      json.writeEndObject();
    }
  }
}
