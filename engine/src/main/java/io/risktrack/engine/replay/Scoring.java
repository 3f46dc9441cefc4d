package io.risktrack.engine.replay;

import static java.util.Objects.requireNonNull;

import io.risktrack.engine.stage.AreaStage;
import io.risktrack.formats.InputException;
import io.risktrack.formats.log.Log;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reading;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Scores every model of a replay against the truth, and puts the figures in the summary. */
public final class Scoring implements ResultSink {
  private final Log truth;
  private final ScoreOptions options;
  private final Progress progress;
  private final Map<String, Scorer> scorers = new LinkedHashMap<>();

  private final Map<String, Scorer> smoothedScorers = new HashMap<>();
  private final Map<String, AreaStage> stages = new HashMap<>();

  /** By model and sensor, the times of the scans of raw detections. */
  private final Map<String, Map<String, NavigableSet<Long>>> scans = new HashMap<>();

  public Scoring(Log truth, ScoreOptions options, Progress progress) {
    this.truth = truth;
    this.options = options;
    this.progress = progress;
  }

  /** The truth in a model's frame. It is known once the replay has started. */
  public GroundTruth truthOf(Model model) {
    return requireNonNull(scorers.get(model.name())).truth;
  }

  @Override
  public void measurement(Model model, @Nullable String target, Reading reading) {
    if (target == null && reading.tag().label() == null) {
      AreaStage stage = stages.computeIfAbsent(model.name(), name -> new AreaStage(model));
      scans
          .computeIfAbsent(model.name(), name -> new TreeMap<>())
          .computeIfAbsent(reading.sensor(), name -> new TreeSet<>())
          .add(stage.endOfStep(reading.time()));
    }
  }

  @Override
  public void start(List<Model> models) {
    for (Model model : models) {
      scorers.put(model.name(), scorer(model, GroundTruth.read(truth, model, progress)));
    }
    if (scorers.values().stream().allMatch(scorer -> scorer.truth.isEmpty())) {
      throw new InputException(
          "--truth has no row with a time and a true state. Its columns should be named as the"
              + " model's state is: "
              + models.get(0).state());
    }
  }

  @Override
  public void estimate(TargetEstimate estimate) {
    requireNonNull(scorers.get(estimate.model().name())).add(estimate);
  }

  @Override
  public void smoothed(TargetEstimate estimate) {
    String model = estimate.model().name();
    smoothedScorers
        .computeIfAbsent(model, name -> scorer(estimate.model(), truthOf(estimate.model())))
        .add(estimate);
  }

  private Scorer scorer(Model model, GroundTruth known) {
    return new Scorer(model, known, options, scans.getOrDefault(model.name(), Map.of()));
  }

  @Override
  public void finish(Summary summary) {
    smoothedScorers.forEach((model, scorer) -> summary.of(model).smoothedScore = scorer.figures());
    scorers.forEach(
        (model, scorer) -> {
          summary.of(model).score = scorer.figures();
          if (summary.of(model).score.isEmpty()) {
            summary.warn(
                "No estimate of the model "
                    + model
                    + " has the target and time of any truth, so it has no score");
          }
        });
  }
}
