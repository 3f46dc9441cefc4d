package io.risktrack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.FilterState;
import io.risktrack.filter.Risk;
import io.risktrack.filter.Step;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.motion.LinearMotion;
import io.risktrack.motion.Motion;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.LinearSensor;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.ejml.simple.SimpleMatrix;

/** Small models that several tests share. */
public final class Fixtures {
  public static final Motion PAIR =
      new LinearMotion(
          List.of("a", "b"),
          Matrices.of(row(0.9, 0.3), row(-0.1, 0.8)),
          Matrices.of(row(0.3, 0.1), row(0.1, 0.2)));

  public static final Gaussian START =
      new Gaussian(Matrices.column(1, -1), SimpleMatrix.diag(2, 1));

  private Fixtures() {}

  public static double[] row(double... values) {
    return values;
  }

  /** A sensor of one value. */
  public static Instrument linear(double noise, double... row) {
    return Instrument.plain(
        "s",
        new LinearSensor(List.of("z"), Matrices.of(row), Matrices.column(noise), 0),
        row.length);
  }

  public static Instrument planar(PlanarSensor.Kind kind, double... sigma) {
    return Instrument.plain(kind.name(), PlanarSensor.of(kind, sigma), 4);
  }

  public static FirstMeasurement first(double speed, FirstMeasurement.Range range) {
    return new FirstMeasurement(row(0, 0, speed, speed), range);
  }

  public static Risk risk(double theta, SimpleMatrix weight) {
    return new Risk(theta, theta, weight);
  }

  public static double[] normals(long seed, int count) {
    Random random = new Random(seed);
    return DoubleStream.generate(random::nextGaussian).limit(count).toArray();
  }

  /** One step for each value, dt apart. */
  public static List<Step> steps(Instrument instrument, double dt, double... values) {
    return Arrays.stream(values)
        .mapToObj(value -> Step.of(dt, Measurement.of(instrument, Place.ORIGIN, value)))
        .toList();
  }

  /** Each step's estimate. */
  public static List<Estimate> run(Filter filter, int dimension, List<Step> steps) {
    FilterState state = new FilterState();
    List<Estimate> estimates = new ArrayList<>();
    for (Step step : steps) {
      Estimate estimate = new Estimate(dimension);
      estimate.reset(step.measurements().size());
      if (state.isStarted()) {
        filter.advance(state, step, estimate);
      } else {
        assertThat(filter.start(state, step, 7, estimate)).isTrue();
      }
      estimates.add(estimate);
    }
    return estimates;
  }

  public static Estimate last(List<Estimate> estimates) {
    return estimates.get(estimates.size() - 1);
  }

  public static void assertSameMeans(
      List<Estimate> actual, List<Estimate> expected, double tolerance) {
    assertThat(actual).hasSameSizeAs(expected).isNotEmpty();
    for (int k = 0; k < actual.size(); k++) {
      assertThat(actual.get(k).mean())
          .as("step %d", k)
          .containsExactly(expected.get(k).mean(), within(tolerance));
    }
  }
}
