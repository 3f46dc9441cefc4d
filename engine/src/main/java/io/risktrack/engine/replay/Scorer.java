package io.risktrack.engine.replay;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.filter.Estimate;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.score.Errors;
import io.risktrack.score.Gospa;
import io.risktrack.score.Series;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Scores one model's estimates against the truth, as they come in order of target and time. */
final class Scorer {
  final GroundTruth truth;
  private final Model model;

  private final ScoreOptions rules;
  private final Errors errors = new Errors();
  private final List<Series> tracks = new ArrayList<>();
  private final Map<String, NavigableSet<Long>> scans;
  private @Nullable String target;
  private long first;
  private final DoubleSummaryStatistics labels = new DoubleSummaryStatistics();

  /** The scans are the times of each sensor's raw detections; there are none in a labelled log. */
  Scorer(
      Model model, GroundTruth truth, ScoreOptions rules, Map<String, NavigableSet<Long>> scans) {
    this.model = model;
    this.truth = truth;
    this.rules = rules;
    this.scans = scans;
  }

  void add(TargetEstimate result) {
    Estimate estimate = result.estimate();
    if (!result.target().equals(target)) {
      target = result.target();
      first = result.time();
      tracks.addAll(scans.isEmpty() ? List.of() : List.of(new Series(4)));
    }
    if (!scans.isEmpty()) {
      double[] motion =
          ConstantVelocity.STATE.stream()
              .mapToInt(model.state()::indexOf)
              .mapToDouble(i -> i < 0 ? 0 : estimate.mean()[i])
              .toArray();
      tracks.get(tracks.size() - 1).add(result.time(), motion);
    }
    if (result.time() - first >= rules.settle() * Times.SECOND) {
      truth.judge(result, errors, labels);
    }
  }

  /** The figures by their names in the summary. One that does not apply is left out. */
  Map<String, Double> figures() {
    Map<String, Double> figures = new LinkedHashMap<>();
    if (!scans.isEmpty() && truth.components().containsAll(List.of(Row.X, Row.Y))) {
      Gospa gospa =
          Gospa.of(
              List.copyOf(truth.byTarget().values()),
              tracks,
              instants(),
              rules.cutoff(),
              Double.isNaN(rules.hold()) ? usualHold() : rules.hold());
      figures.put("gospa", gospa.mean());
      figures.put("gospa_localisation", gospa.localisation());
      figures.put("gospa_missed", gospa.missed());
      figures.put("gospa_false", gospa.falseTracks());
      figures.put("held", gospa.held());
      figures.put("ghosts", gospa.ghosts());
      figures.put("switches", (double) gospa.switches());
      figures.put("scans", (double) gospa.instants());
      figures.put("cutoff", rules.cutoff());
    }
    if (errors.count() + labels.getCount() > 0) {
      figures.put("rms", errors.rms());
      figures.put("p99", errors.quantile(0.99));
      figures.put("inside_95", errors.inside());
      figures.put("accuracy", labels.getSum() / (double) labels.getCount());
      figures.put("count", (double) Math.max(errors.count(), labels.getCount()));
    }
    figures.values().removeIf(value -> !Double.isFinite(value));
    return figures;
  }

  private long[] instants() {
    NavigableSet<Long> times =
        rules.scoreSensor() == null
            ? Collections.min(scans.values(), Comparator.comparingInt(Set::size))
            : scans.get(rules.scoreSensor());
    if (times == null) {
      throw new InputException("--score-sensor must be one of " + scans.keySet());
    }
    return times.stream().mapToLong(Long::longValue).toArray();
  }

  /** Three seconds, or two calls. */
  private double usualHold() {
    AssociationOptions.Calls calls = model.calls();
    return calls == null ? 3 : 2 * calls.interval();
  }
}
