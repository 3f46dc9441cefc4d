package io.risktrack.filter.volterra;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.FilterState;
import io.risktrack.filter.Innovations;
import io.risktrack.filter.Risk;
import io.risktrack.filter.Step;
import io.risktrack.filter.Tilt;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import io.risktrack.motion.GaussianProcess;
import io.risktrack.motion.Kernel;
import io.risktrack.sensor.ColouredSensor;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Sensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The risk-sensitive filter for a Gaussian signal that need not be Markov (Kleptsyna, Le Breton and
 * Viot, Theorems 1 and 4). It is exact while a track is no longer than the window; after that it
 * forgets the oldest step. Its state is the step count, time and log risk, then the {@link
 * Elimination}.
 */
public final class VolterraFilter implements Filter {
  /** However many measurements the window's steps have, the state holds about this many scalars. */
  public static final int MOST_PIVOTS = 2048;

  private final GaussianProcess signal;
  private final List<String> names;
  private final List<Sensor> sensors;
  private final Risk risk;
  private final int window;

  /** The instruments are all of the model's, and are linear. */
  public VolterraFilter(
      GaussianProcess signal, List<Instrument> instruments, Risk risk, int window) {
    List<Instrument> sorted =
        instruments.stream().sorted(Comparator.comparing(Instrument::name)).toList();
    this.signal = signal;
    this.names = sorted.stream().map(Instrument::name).toList();
    this.sensors = sorted.stream().map(Instrument::sensor).toList();
    this.risk = risk;
    this.window = window;
  }

  /**
   * The stored factors belong to one set of kernels and noises, so those are part of the layout.
   */
  @Override
  public String layout() {
    DoubleStream.Builder samples = DoubleStream.builder();
    for (int lag = 0; lag < 4; lag++) {
      for (int sensor = 0; sensor < sensors.size(); sensor++) {
        double[] row = Matrices.elements(signal.mixing().getRow(0));
        Pivot first = new Pivot(0, 0, sensor, 0, 0, row, 0);
        samples.add(covariance(new Pivot(lag, lag, sensor, 0, 0, row, 0), first));
      }
    }
    return "volterra of %s by %s with kernels %08x"
        .formatted(signal.state(), names, Arrays.hashCode(samples.build().toArray()));
  }

  @Override
  public boolean start(FilterState state, Step step, long seed, Estimate estimate) {
    finish(state, new Elimination(), new Now(0, 0), 0, step, estimate);
    return true;
  }

  @Override
  public void advance(FilterState state, Step step, Estimate estimate) {
    Unpacker stored = new Unpacker(state.belief());
    Now now = new Now(stored.number() + 1, stored.number() + step.dt());
    double logRisk = stored.number();
    Elimination past = Elimination.read(stored, signal.kernels().size());
    while (past.size() > 0
        && (past.pivots.get(0).step() <= now.step - window || past.size() > MOST_PIVOTS)) {
      // Last first: a step's tilt has a finite cost only together with that step's measurements.
      double oldest = past.pivots.get(0).step();
      for (int i = (int) past.pivots.stream().takeWhile(p -> p.step() == oldest).count();
          i > 0;
          i--) {
        past.remove(i - 1);
      }
    }
    finish(state, past, now, logRisk, step, estimate);
  }

  private record Now(double step, double time) {}

  private void finish(
      FilterState state, Elimination past, Now now, double logRisk, Step step, Estimate estimate) {
    List<Linearisation> evidence = new ArrayList<>();
    for (int k = 0; k < step.measurements().size(); k++) {
      Measurement measurement = step.measurements().get(k);
      Linearisation tangent = measurement.linearise(signal.mean());
      int before = past.size();
      for (int field = 0; field < measurement.values().length; field++) {
        int sensor = names.indexOf(measurement.instrument().name());
        double[] row = row(tangent.jacobian(), field);
        add(
            past,
            new Pivot(now.step, now.time, sensor, k, field, row, tangent.residual().get(field)),
            0);
      }
      if (admit(past, before, measurement.instrument(), k, estimate.innovations())) {
        evidence.add(tangent.withNoise(noiseNow(measurement)));
      }
    }
    Gaussian centred = belief(past, now);
    estimate.setBelief(new Gaussian(centred.mean().plus(signal.mean()), centred.covariance()));
    SimpleMatrix weight = risk.weightFor(evidence, centred.dimension());
    Tilt.forStep(centred.covariance(), risk.theta(), weight, logRisk, estimate);
    SimpleMatrix factor = Matrices.root(weight.scale(Math.abs(estimate.theta()))).transpose();
    for (int i = 0; i < factor.getNumRows(); i++) {
      double value = factor.getRow(i).mult(centred.mean()).get(0);
      add(
          past,
          new Pivot(now.step, now.time, Pivot.TILT, 0, i, row(factor, i), value),
          -Math.signum(risk.theta()));
    }
    state.setBelief(
        past.write(new Packer().add(now.step).add(now.time).add(estimate.logRisk())).toArray());
  }

  /** Takes back the pivots from {@code first} on, if their measurement fails its gate. */
  private static boolean admit(
      Elimination past, int first, Instrument instrument, int index, Innovations innovations) {
    double distance = 0;
    double determinant = 1;
    for (int i = first; i < past.size(); i++) {
      distance += past.innovation(i) * past.innovation(i) / past.variance(i);
      determinant *= past.variance(i);
    }
    boolean admitted = innovations.admit(index, instrument, distance, determinant);
    while (!admitted && past.size() > first) {
      past.remove(past.size() - 1);
    }
    return admitted;
  }

  private static SimpleMatrix noiseNow(Measurement measurement) {
    Sensor sensor = measurement.instrument().sensor();
    Kernel colour = ColouredSensor.of(sensor).colour();
    return colour == null ? sensor.noise() : sensor.noise().scale(colour.covariance(0, 0));
  }

  private double[] row(SimpleMatrix overState, int index) {
    return Matrices.elements(overState.getRow(index).mult(signal.mixing()));
  }

  private void add(Elimination past, Pivot pivot, double ownVariance) {
    past.add(pivot, covariances(past, pivot), covariance(pivot, pivot) + ownVariance);
  }

  /** The signal now, less its mean, given the pivots. */
  private Gaussian belief(Elimination past, Now now) {
    int size = signal.state().size();
    SimpleMatrix mean = new SimpleMatrix(size, 1);
    SimpleMatrix covariance = Matrices.zeros(size);
    Pivot[] components = new Pivot[size];
    double[][] reduced = new double[size][];
    for (int i = 0; i < size; i++) {
      components[i] =
          new Pivot(now.step, now.time, Pivot.TILT, 0, 0, row(SimpleMatrix.identity(size), i), 0);
      reduced[i] = past.reduce(covariances(past, components[i]));
      mean.set(i, past.mean(reduced[i]));
      for (int j = 0; j <= i; j++) {
        covariance.set(
            i,
            j,
            covariance(components[i], components[j]) - past.explained(reduced[i], reduced[j]));
        covariance.set(j, i, covariance.get(i, j));
      }
    }
    return new Gaussian(mean, covariance);
  }

  private double[] covariances(Elimination past, Pivot pivot) {
    return past.pivots.stream().mapToDouble(other -> covariance(pivot, other)).toArray();
  }

  private double covariance(Pivot one, Pivot other) {
    int steps = (int) Math.abs(one.step() - other.step());
    double seconds = Math.abs(one.time() - other.time());
    double sum = feed(one, other) + feed(other, one);
    for (int i = 0; i < one.row().length; i++) {
      sum += one.row()[i] * other.row()[i] * signal.kernels().get(i).covariance(steps, seconds);
    }
    if (one.sensor() == Pivot.TILT || one.sensor() != other.sensor()) {
      return sum;
    }
    Sensor sensor = sensors.get(one.sensor());
    double noise = sensor.noise().get(one.field(), other.field());
    Kernel colour = ColouredSensor.of(sensor).colour();
    if (colour != null) {
      return sum + noise * colour.covariance(steps, seconds);
    }
    return steps == 0 && one.measurement() == other.measurement() ? sum + noise : sum;
  }

  /** The covariance of one pivot's signal with another's noise. */
  private double feed(Pivot signalOf, Pivot noiseOf) {
    ColouredSensor.Correlation correlation =
        noiseOf.sensor() == Pivot.TILT
            ? null
            : ColouredSensor.of(sensors.get(noiseOf.sensor())).correlation();
    if (correlation == null) {
      return 0;
    }
    double sum = 0;
    for (int i = 0; i < signalOf.row().length; i++) {
      sum += signalOf.row()[i] * correlation.matrix().get(i, noiseOf.field());
    }
    return sum * correlation.factor((int) (signalOf.step() - noiseOf.step()));
  }
}
