package io.risktrack.engine.replay;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.log.LogAccount;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.routing.Router;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What became of every record of a replay. */
public final class Summary {
  private final ReplayCounts total = new ReplayCounts();
  private final Map<String, ReplayCounts> byModel = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final LogAccount account = new LogAccount();
  private List<Model> models;
  private boolean senseless;

  Summary(List<Model> models) {
    this.models = models;
    models.forEach(model -> byModel.put(model.name(), new ReplayCounts()));
  }

  /** The models that ran, each with the origin that it used. */
  public List<Model> models() {
    return models;
  }

  public ReplayCounts total() {
    return total;
  }

  public ReplayCounts of(String model) {
    return requireNonNull(byModel.get(model));
  }

  /** What was understood of the logs. */
  public LogAccount account() {
    return account;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Whether a warning concerns so much of the log that the results should not be trusted. */
  public boolean isSenseless() {
    return senseless;
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  /** Adds the models' counts to the total, which so far has only what reached no model. */
  void finish(List<Model> withOrigins) {
    models = withOrigins;
    account.keep(use -> Router.isUsed(use.field(), withOrigins));
    byModel.forEach(
        (name, counts) -> {
          total.used += counts.used;
          total.clutter += counts.clutter;
          total.targets += counts.targets;
          total.estimates += counts.estimates;
          total.alerts += counts.alerts;
          counts.sensorAlerts.forEach(
              (sensor, count) -> total.sensorAlerts.merge(sensor, count, Long::sum));
          total.score = byModel.size() == 1 ? counts.score : total.score;
          total.smoothedScore = byModel.size() == 1 ? counts.smoothedScore : total.smoothedScore;
          List<Doubt> doubts = counts.doubts(name);
          doubts.forEach(doubt -> warnings.add(doubt.text()));
          // No tuning mends a log that was misread.
          if (doubts.stream().anyMatch(Doubt::grave)) {
            senseless = true;
          } else {
            warnings.addAll(counts.misfits(name));
          }
        });
    models.forEach(model -> warnings.addAll(of(model.name()).unmet(model)));
  }
}
