package io.risktrack.analysis.study;

import io.risktrack.analysis.Table;
import io.risktrack.analysis.simulate.Sampler;
import io.risktrack.filter.Risk;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.kalman.Approximation;
import io.risktrack.filter.kalman.RiccatiEstimator;
import io.risktrack.filter.particle.ParticleEstimator;
import io.risktrack.filter.particle.ParticleOptions;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.Polynomial;
import io.risktrack.motion.LinearMotion;
import io.risktrack.motion.Motion;
import io.risktrack.motion.PolynomialMotion;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.LinearSensor;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PolynomialSensor;
import io.risktrack.sensor.Sensor;
import io.risktrack.track.Tracker;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * Examples 1 to 3 of Sadhu, Bhaumik, Doucet and Ghoshal (2009). Their μ is θ/2.
 *
 * <ol>
 *   <li>The estimate's variance falls as 1/N, as in the paper's figure 1.
 *   <li>From a moving platform, the RMS error at 18 s is 2.0 m, where the paper has 1.9 m. The
 *       paper gives no μ, and only one under 0.0016 works. Our Cramér–Rao bound, 1.96 m, counts the
 *       platform's jitter as noise, and is above the paper's 1.53 m.
 *   <li>On the severely nonlinear plant, the extended, central-difference and particle filters have
 *       errors of 1.08, 0.81 and 0.38, which is the paper's order.
 * </ol>
 */
public final class ParticleStudy {
  private static final int BEARING_STEPS = 18;

  /** In Example 3 an error counts as at most this: the extended filter can run off to infinity. */
  private static final double LOST = 4;

  private static final double ALTITUDE = 20;
  private static final double BEARING_NOISE = StrictMath.pow(Math.toRadians(3), 2);
  private static final Motion ALONG_A_LINE =
      new LinearMotion(
          List.of("x", "v"),
          Matrices.of(new double[] {1, 1}, new double[] {0, 1}),
          Matrices.outer(Matrices.column(0.05, 0.1)));

  private ParticleStudy() {}

  private static Risk risk(double mu, int size) {
    return new Risk(2 * mu, 2 * mu, SimpleMatrix.identity(size));
  }

  private static Prior scalar(double variance) {
    return Prior.Mixture.of(new Gaussian(Matrices.column(0), Matrices.column(variance)));
  }

  /** Example 1: how the estimate's scatter over runs on the same data falls with more particles. */
  public static Table convergence(int runs) {
    Motion motion =
        new Motion() {
          @Override
          public List<String> state() {
            return List.of("x");
          }

          @Override
          public double[] advance(double[] x, double dt) {
            return new double[] {2 - 0.001 * Math.abs(x[0])};
          }

          @Override
          public SimpleMatrix noise(double dt) {
            return Matrices.column(1);
          }
        };
    Instrument sensor =
        Instrument.plain(
            "y", new LinearSensor(List.of("y"), Matrices.column(1), Matrices.column(1), 0), 1);
    Sampler sampler = new Sampler(1);
    double[] data =
        DoubleStream.iterate(0, x -> motion.advance(new double[] {x}, 1)[0] + sampler.normal())
            .limit(10)
            .map(x -> x + sampler.normal())
            .toArray();
    StateSpace space = StateSpace.of(motion, scalar(1), risk(0.2, 1));
    Table table =
        new Table("Particles", "Variance of the estimate over runs", "Times the particles");
    for (int particles : new int[] {10, 100, 1000}) {
      Tracker tracker =
          Run.tracker(space, new ParticleEstimator(space, ParticleOptions.of(particles, 0)));
      double[][] estimates = new double[data.length][runs];
      for (int i = 0; i < runs; i++) {
        Run run = new Run(tracker, i);
        for (int k = 0; k < data.length; k++) {
          estimates[k][i] = run.step(k, Measurement.of(sensor, Place.ORIGIN, data[k]))[0];
        }
      }
      double variance =
          Arrays.stream(estimates).mapToDouble(ParticleStudy::variance).average().orElseThrow();
      table.add(particles, variance, variance * particles);
    }
    return table;
  }

  private static double variance(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum()
        / (values.length - 1);
  }

  /**
   * The angle down from a platform to a target on the ground, with the platform's jitter as noise.
   */
  private record Depression(double platform, double variance) implements Sensor {
    static Depression at(int step, double target) {
      double platform = 4.0 * step;
      return new Depression(
          platform,
          BEARING_NOISE + 1 / ((target - platform) * (target - platform) + ALTITUDE * ALTITUDE));
    }

    @Override
    public List<String> fields() {
      return List.of("angle");
    }

    @Override
    public double[] observe(double[] state, Place at) {
      return new double[] {StrictMath.atan2(ALTITUDE, state[0] - platform)};
    }

    @Override
    public SimpleMatrix noise() {
      return Matrices.column(variance);
    }
  }

  /**
   * The belief that the first angle gives, as in Lin and others (2002), to which the paper refers.
   */
  private static Gaussian firstFix(double angle) {
    double tangent = StrictMath.tan(angle);
    double variance =
        1
            + 1 / (tangent * tangent)
            + ALTITUDE * ALTITUDE * BEARING_NOISE / StrictMath.pow(StrictMath.sin(angle), 4);
    return new Gaussian(Matrices.column(ALTITUDE / tangent, 0), SimpleMatrix.diag(variance, 1));
  }

  /** Example 2: the RMS position error at 18 s with 900 particles, and the Cramér–Rao bound. */
  public record Bearings(double error, double bound) {
    public static Bearings of(double mu, int runs) {
      Sampler sampler = new Sampler(2);
      double squares = 0;
      SimpleMatrix[] information = new SimpleMatrix[BEARING_STEPS + 1];
      Arrays.fill(information, Matrices.zeros(2));
      for (int i = 0; i < runs; i++) {
        double[] truth = {80, 1};
        Gaussian fix = firstFix(angle(truth, 0, sampler));
        StateSpace space =
            StateSpace.of(
                ALONG_A_LINE, Prior.Mixture.of(ALONG_A_LINE.predict(fix, 1)), risk(mu, 2));
        Run run =
            new Run(
                Run.tracker(space, new ParticleEstimator(space, ParticleOptions.of(900, 1))), i);
        double[] estimate = fix.centre();
        for (int k = 1; k <= BEARING_STEPS; k++) {
          truth = sampler.around(ALONG_A_LINE.advance(truth, 1), ALONG_A_LINE.noise(1));
          estimate =
              run.step(k, measurement(k, estimate[0] + estimate[1], angle(truth, k, sampler)));
          information[k] =
              information[k].plus(
                  1.0 / runs,
                  measurement(k, truth[0], 0).linearise(Matrices.column(truth)).information());
        }
        squares += (estimate[0] - truth[0]) * (estimate[0] - truth[0]);
      }
      // The posterior bound of Tichavský, Muravchik and Nehorai (1998).
      Gaussian bound = firstFix(StrictMath.atan2(ALTITUDE, 80));
      for (int k = 1; k <= BEARING_STEPS; k++) {
        bound =
            new Gaussian(
                bound.mean(),
                Matrices.inverse(
                    Matrices.inverse(ALONG_A_LINE.predict(bound, 1).covariance())
                        .plus(information[k])));
      }
      return new Bearings(Math.sqrt(squares / runs), Math.sqrt(bound.covariance().get(0, 0)));
    }

    private static double angle(double[] truth, int step, Sampler sampler) {
      return StrictMath.atan2(ALTITUDE + sampler.normal(), truth[0] - 4.0 * step - sampler.normal())
          + Math.sqrt(BEARING_NOISE) * sampler.normal();
    }

    private static Measurement measurement(int step, double near, double angle) {
      return Measurement.of(
          Instrument.plain("angle", Depression.at(step, near), 2), Place.ORIGIN, angle);
    }
  }

  public static Table bearings(int runs) {
    Table table = new Table("mu", "RMS error at 18 s, m", "Cramér–Rao bound, m", "Ratio");
    for (double mu : new double[] {0, 0.0001, 0.001, 0.01, 0.05}) {
      Bearings result = Bearings.of(mu, runs);
      table.add(mu, result.error, result.bound, result.error / result.bound);
    }
    return table.add("The paper", 1.90, 1.53, 1.24);
  }

  /** Example 3: the RMS error of the extended, central-difference and particle filters. */
  public static double[] plant(double mu, int runs) {
    int steps = 80;
    Motion motion =
        new PolynomialMotion(
            List.of("x"),
            new Polynomial(new double[] {0, 1.05, 0, -0.05}),
            Matrices.column(0.0025));
    Sensor sensor =
        new PolynomialSensor(
            List.of("y"), new Polynomial(new double[] {0, 0.01, -0.015}), Matrices.column(0.0001));
    StateSpace space = StateSpace.of(motion, scalar(2), risk(mu, 1));
    return Stream.of(
            new RiccatiEstimator(space, Approximation.TANGENT),
            new RiccatiEstimator(space, Approximation.CENTRAL_DIFFERENCE),
            new ParticleEstimator(space, ParticleOptions.of(500, 0)))
        .mapToDouble(
            estimator -> {
              Sampler sampler = new Sampler(3);
              Tracker tracker = Run.tracker(space, estimator);
              double squares = 0;
              for (int i = 0; i < runs; i++) {
                Run run = new Run(tracker, i);
                double[] truth = {Math.sqrt(2) * sampler.normal()};
                for (int k = 0;
                    k < steps;
                    k++, truth = sampler.around(motion.advance(truth, 1), motion.noise(1))) {
                  double[] values =
                      sampler.around(sensor.observe(truth, Place.ORIGIN), sensor.noise());
                  double error =
                      run.step(
                                  k,
                                  Measurement.of(
                                      Instrument.plain("y", sensor, 1), Place.ORIGIN, values))[0]
                          - truth[0];
                  squares += Math.min(error * error, LOST * LOST);
                }
              }
              return Math.sqrt(squares / runs / steps);
            })
        .toArray();
  }

  public static Table plants(int runs) {
    Table table = new Table("mu", "Extended", "Central difference", "Particle");
    for (double mu : new double[] {0, 0.05}) {
      double[] errors = plant(mu, runs);
      table.add(mu, errors[0], errors[1], errors[2]);
    }
    return table.add("The paper", "highest", "between", "lowest");
  }
}
