package io.risktrack.analysis.study;

import io.risktrack.filter.Estimator;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Verdict;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.text.Times;
import io.risktrack.sensor.Measurement;
import io.risktrack.track.Track;
import io.risktrack.track.TrackPolicy;
import io.risktrack.track.Tracker;
import java.util.List;
import java.util.Objects;

/** One track, stepped by hand. */
final class Run {
  private final Tracker tracker;
  private final String target;
  private final Track track = new Track();
  private double[] mean = {};
  private Verdict verdict = Verdict.MET;

  Run(Tracker tracker, int number) {
    this.tracker = tracker;
    this.target = "run " + number;
  }

  static Tracker tracker(StateSpace space, Estimator estimator) {
    return new Tracker(
        "study", space.dimension(), space.filter(estimator, null), TrackPolicy.DEFAULT);
  }

  static Model model(String yaml) {
    return new ModelText("study.yaml", yaml).parse();
  }

  /** Returns the estimate. The time is in seconds. */
  double[] step(double time, Measurement... measurements) {
    tracker.step(
        track,
        target,
        Math.round(time * Times.SECOND),
        List.of(measurements),
        (at, estimate) -> {
          mean = estimate.mean().clone();
          verdict = Objects.requireNonNullElse(estimate.verdict(), Verdict.MET);
        });
    return mean;
  }

  Verdict verdict() {
    return verdict;
  }
}
