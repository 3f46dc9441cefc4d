package io.risktrack.analysis.study;

import io.risktrack.analysis.Table;
import io.risktrack.analysis.simulate.Sampler;
import io.risktrack.filter.Update;
import io.risktrack.formats.model.Model;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.track.Tracker;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * One observer at 8 m/s changes course every ten minutes, and takes a bearing good to 1.5° every 20
 * s for 40 minutes. The target starts 1 to 25 km away, at 2 to 6 m/s on any course.
 *
 * @param error the RMS of the last position's error, in metres
 * @param bound the RMS of each run's Cramér–Rao bound
 * @param normalised the RMS of each run's error over its own bound
 * @param diverged the share of runs whose error is over five times their bound
 */
public record ObserverStudy(double error, double bound, double normalised, double diverged) {
  private static final int STEPS = 121;
  private static final double INTERVAL = 20;
  private static final String MODEL =
      """
      motion: {type: constant-velocity, noise: 0.00001}
      sensors: {sonar: {type: bearing, sigma: 1.5}}
      prior: {type: first-measurement, speed: 4, range: [1000, 25000]}
      filter: %s
      """;

  /** The filter is written as in a model file. */
  public static ObserverStudy of(String filter, int runs, long seed) {
    Model model = Run.model(MODEL.formatted(filter));
    Motion motion = (Motion) model.dynamics();
    Instrument sonar = model.stations().instruments().get(0);
    Tracker tracker = model.newTracker();
    Sampler sampler = new Sampler(seed);
    double[] errors = new double[runs];
    double[] bounds = new double[runs];
    for (int i = 0; i < runs; i++) {
      double bearing = sampler.uniform(0, 360);
      double range = sampler.uniform(1000, 25_000);
      Place start = Place.ORIGIN.toward(bearing, range);
      Place velocity = Place.ORIGIN.toward(sampler.uniform(0, 360), sampler.uniform(2, 6));
      double[] truth = {start.x(), start.y(), velocity.x(), velocity.y()};
      // Along the true path, the Kalman covariance is the bound. It gets the filter's own prior.
      Gaussian bound =
          new Gaussian(Matrices.column(truth), SimpleMatrix.diag(4.8e7, 4.8e7, 16, 16));
      Run run = new Run(tracker, i);
      Place observer = Place.ORIGIN;
      double[] estimate = truth;
      for (int k = 0; k < STEPS; k++) {
        if (k > 0) {
          observer = observer.toward(bearing + ((k - 1) / 30 % 2 == 0 ? 70 : -70), 8 * INTERVAL);
          truth = sampler.around(motion.advance(truth, INTERVAL), motion.noise(INTERVAL));
          bound = motion.predict(bound, INTERVAL);
        }
        Measurement measurement =
            Measurement.of(
                sonar,
                observer,
                sampler.around(sonar.observe(truth, observer), sonar.sensor().noise()));
        estimate = run.step(k * INTERVAL, measurement);
        bound = Update.of(bound, measurement.linearise(Matrices.column(truth))).posterior();
      }
      errors[i] = new Place(estimate[0], estimate[1]).distance(new Place(truth[0], truth[1]));
      bounds[i] = Math.sqrt(bound.head(2).covariance().trace());
    }
    double[] ratios = IntStream.range(0, runs).mapToDouble(i -> errors[i] / bounds[i]).toArray();
    return new ObserverStudy(
        rms(errors),
        rms(bounds),
        rms(ratios),
        (double) Arrays.stream(ratios).filter(ratio -> ratio > 5).count() / runs);
  }

  private static double rms(double[] values) {
    return Matrices.column(values).normF() / Math.sqrt(values.length);
  }

  public static Table table(int runs) {
    Table table =
        new Table(
            "Filter",
            "RMS error at the end, m",
            "Cramér–Rao bound, m",
            "Ratio",
            "Ratio, run by run",
            "Diverged");
    for (String filter : List.of("{type: range-bank}", "{type: particle}")) {
      ObserverStudy result = of(filter, runs, 1);
      table.add(
          "`" + filter + "`",
          result.error,
          result.bound,
          result.error / result.bound,
          result.normalised,
          Table.percent(result.diverged));
    }
    return table;
  }
}
