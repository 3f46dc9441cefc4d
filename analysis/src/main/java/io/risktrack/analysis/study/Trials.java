package io.risktrack.analysis.study;

import io.risktrack.analysis.simulate.Sampler;
import io.risktrack.formats.model.Model;
import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.track.Tracker;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import org.ejml.simple.SimpleMatrix;

/**
 * Runs a model on simulated targets beside the posterior Cramér–Rao bound of each one's true path.
 */
final class Trials {
  private final Model model;
  private final Motion motion;
  private final Tracker tracker;
  private final Sampler sampler;
  private final DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics bounds = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
  private int diverged;

  /** A sensor at one step. */
  record Look(Instrument instrument, Place at) {}

  Trials(String yaml, Sampler sampler) {
    this.model = Run.model(yaml);
    this.motion = (Motion) model.dynamics();
    this.tracker = model.newTracker();
    this.sampler = sampler;
  }

  List<Instrument> instruments() {
    return model.stations().instruments();
  }

  /**
   * Follows one target, and notes its last position's error. Along the true path, the Kalman
   * covariance is the bound.
   *
   * @param variances of the bound's prior
   */
  void run(
      double[] start,
      double[] variances,
      int steps,
      double interval,
      IntFunction<List<Look>> looks) {
    Run run = new Run(tracker, (int) errors.getCount());
    Gaussian bound = new Gaussian(Matrices.column(start), SimpleMatrix.diag(variances));
    double[] truth = start;
    double[] estimate = start;
    for (int k = 0; k < steps; k++) {
      if (k > 0) {
        truth = sampler.around(motion.advance(truth, interval), motion.noise(interval));
        bound = motion.predict(bound, interval);
      }
      List<Measurement> step = new ArrayList<>();
      for (Look look : looks.apply(k)) {
        step.add(
            Measurement.of(
                look.instrument,
                look.at,
                sampler.around(
                    look.instrument.observe(truth, look.at), look.instrument.sensor().noise())));
        bound =
            Update.of(bound, step.get(step.size() - 1).linearise(Matrices.column(truth)))
                .posterior();
      }
      estimate = run.step(k * interval, step.toArray(Measurement[]::new));
    }
    int dimensions = Axes.of(model.state()).dimensions();
    double squared = 0;
    for (int i = 0; i < dimensions; i++) {
      squared += (estimate[i] - truth[i]) * (estimate[i] - truth[i]);
    }
    double least = bound.head(dimensions).covariance().trace();
    errors.accept(squared);
    bounds.accept(least);
    ratios.accept(squared / least);
    diverged += squared > 25 * least ? 1 : 0;
  }

  ObserverStudy result() {
    return new ObserverStudy(
        Math.sqrt(errors.getAverage()),
        Math.sqrt(bounds.getAverage()),
        Math.sqrt(ratios.getAverage()),
        (double) diverged / errors.getCount());
  }
}
