package io.risktrack.analysis.tune;

import io.risktrack.analysis.AlertCounts;
import io.risktrack.analysis.Recording;
import io.risktrack.analysis.Trial;
import io.risktrack.engine.replay.GroundTruth;
import io.risktrack.engine.stage.TargetStage;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Verdict;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.score.Errors;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.track.Alert;
import io.risktrack.track.TrackPolicy;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a model does on a part of a recording. */
final class FitStatistics {
  /** Each target's first steps are for fitting, and the rest only for judging. */
  static final double FITTED_SHARE = 0.7;

  /** A measurement that a track could not take counts as this unlikely. */
  private static final double HOPELESS = -1000;

  final Errors errors = new Errors();
  private final DoubleSummaryStatistics logLikelihood = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics ratio = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics alerting = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics right = new DoubleSummaryStatistics();
  private long raised;

  /** The part of each target's steps that is scored. */
  enum Part {
    FITTED,
    HELD_OUT
  }

  static int split(List<Recording.TimedReadings> moments) {
    return (int) Math.ceil(FITTED_SHARE * moments.size());
  }

  /**
   * With {@code ungated}, a gate becomes heavy tails, so that a poor model still sees all the data.
   */
  static FitStatistics of(
      Model given, Recording recording, Part part, @Nullable GroundTruth truth, boolean ungated) {
    FitStatistics figures = new FitStatistics();
    TrackPolicy policy = given.policy();
    // A model that was read again from its text lacks an origin that was taken from the log.
    Frame frame = recording.model().frame();
    Model model = given.frame() == null && frame != null ? given.withFrame(frame) : given;
    TargetStage stage =
        new TargetStage(
            ungated
                ? model.with(
                    FitStatistics::withoutGate,
                    new TrackPolicy(policy.timeout(), 1, Integer.MAX_VALUE, policy.seed()))
                : model,
            0);
    recording
        .targets()
        .forEach(
            (target, moments) -> {
              int split = split(moments);
              Judge judge = figures.new Judge(truth, ungated);
              judge.scoring = part == Part.FITTED;
              Recording.follow(
                  stage,
                  target,
                  part == Part.FITTED ? moments.subList(0, split) : moments,
                  judge,
                  (state, taken) -> {
                    judge.scoring |= taken >= split;
                    return true;
                  });
            });
    return figures;
  }

  /** Adds the steps that count to the figures. */
  private final class Judge implements Trial {
    private final @Nullable GroundTruth truth;
    private final boolean ungated;
    private boolean scoring;

    Judge(@Nullable GroundTruth truth, boolean ungated) {
      this.truth = truth;
      this.ungated = ungated;
    }

    @Override
    public void stepped(List<Measurement> measurements, Estimate estimate) {
      if (scoring) {
        add(estimate, measurements);
      }
    }

    @Override
    public void estimate(TargetEstimate estimate) {
      if (scoring && truth != null) {
        truth.judge(estimate, errors, right);
      }
    }

    @Override
    public void alert(TargetAlert result) {
      raised += scoring && AlertCounts.counts(result.alert()) ? 1 : 0;
      if (scoring && ungated && result.alert().status() == Alert.Status.RAISED) {
        logLikelihood.accept(HOPELESS);
      }
    }
  }

  private static Instrument withoutGate(Instrument own) {
    return own.hasGate()
        ? new Instrument(
            own.name(),
            own.sensor(),
            own.visible(),
            own.bias(),
            Math.min(own.tails(), 20),
            Double.POSITIVE_INFINITY)
        : own;
  }

  private void add(Estimate estimate, List<Measurement> measurements) {
    for (int i = 0; i < measurements.size(); i++) {
      double distance = estimate.innovations().distance(i);
      if (!Double.isNaN(distance)) {
        logLikelihood.accept(estimate.innovations().logLikelihood(i, measurements.get(i)));
        ratio.accept(distance / measurements.get(i).values().length);
      }
    }
    alerting.accept(
        (estimate.verdict() != null && estimate.verdict() != Verdict.MET)
                || estimate.breakdown() != null
            ? 1
            : 0);
  }

  /** For each measurement, and up to a constant. */
  double logLikelihood() {
    return mean(logLikelihood);
  }

  /** The innovations' size as a multiple of the size expected. */
  double innovations() {
    return Math.sqrt(mean(ratio));
  }

  double alertRate() {
    return mean(alerting);
  }

  /** The alerts raised for each step. */
  double raisedRate() {
    return (double) raised / alerting.getCount();
  }

  double accuracy() {
    return mean(right);
  }

  private static double mean(DoubleSummaryStatistics values) {
    return values.getCount() == 0 ? Double.NaN : values.getAverage();
  }
}
