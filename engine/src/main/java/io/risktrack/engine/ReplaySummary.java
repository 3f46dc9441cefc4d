package io.risktrack.engine;

import io.risktrack.engine.replay.ReplayCounts;
import io.risktrack.engine.replay.Summary;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.JsonText;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What became of a replay's records. With one model, {@code read} is the sum of the used, the
 * rejected, the clutter and the skipped.
 *
 * @param rejected the count for each reason
 * @param sensorAlerts how many alerts were raised about each sensor that has any
 * @param score the figures against the truth, by their names in {@code summary.json}; empty with no
 *     truth or with several models
 * @param warnings what was assumed about the log, and any sign that a model does not suit it
 * @param models the text of each model by its name, which shows what was guessed
 */
public record ReplaySummary(
    long read,
    long used,
    Map<String, Long> rejected,
    long clutter,
    long skipped,
    long targets,
    long estimates,
    long alerts,
    Map<String, Long> sensorAlerts,
    Map<String, Double> score,
    List<String> warnings,
    Map<String, String> models) {

  static ReplaySummary of(Summary summary, List<String> remarks) {
    ReplayCounts total = summary.total();
    return new ReplaySummary(
        total.read(),
        total.used(),
        total.rejects().counts().entrySet().stream()
            .collect(
                Collectors.toUnmodifiableMap(
                    count -> JsonText.spelling(count.getKey()), Map.Entry::getValue)),
        total.clutter(),
        total.skipped(),
        total.targets(),
        total.estimates(),
        total.alerts(),
        total.sensorAlerts(),
        Collections.unmodifiableMap(total.score()),
        Stream.concat(remarks.stream(), summary.warnings().stream()).toList(),
        summary.models().stream()
            .collect(Collectors.toUnmodifiableMap(Model::name, model -> model.source().text())));
  }
}
