package io.risktrack.filter.kernel;

import io.risktrack.filter.Hypothesis;
import io.risktrack.filter.Innovations;
import io.risktrack.filter.StateSpace;
import io.risktrack.math.LogWeights;
import io.risktrack.math.ModeChances;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The weighted Gaussians of an interacting multiple model: one {@link Hypothesis}, in place. */
final class Modes {
  /** A weight below this has lost digits that a later measurement of the step might need. */
  private static final double FAINTEST = 1e-280;

  private final GaussianKernel kernel;
  private final Updater updater;
  private final Propagator[] motions;
  private final ModeChances chances;
  private final Tangent tangent;
  private final double[] weights;
  private final double[][] gaussians;
  private final double[] earlierWeights;
  private final double[][] earlier;

  /** Each mode's likelihood is exp(exponent) / √determinant. */
  private final double[] exponents;

  private final double[] determinants;
  private final double[] distances;

  Modes(GaussianKernel kernel, Updater updater, StateSpace space) {
    int count = space.motion().modes().size();
    this.kernel = kernel;
    this.updater = updater;
    this.motions =
        IntStream.range(0, count)
            .mapToObj(mode -> new Propagator(kernel, space.mode(mode)))
            .toArray(Propagator[]::new);
    this.chances = new ModeChances(space.motion().dwell());
    this.tangent = new Tangent(kernel.dimension());
    this.weights = new double[count];
    this.gaussians = new double[count][kernel.size()];
    this.earlierWeights = new double[count];
    this.earlier = new double[count][kernel.size()];
    this.exponents = new double[count];
    this.determinants = new double[count];
    this.distances = new double[count];
  }

  int count() {
    return weights.length;
  }

  /** How many numbers the modes take: for each, a log weight and a Gaussian. */
  int size() {
    return count() * (1 + kernel.size());
  }

  double weight(int mode) {
    return weights[mode];
  }

  double[] gaussian(int mode) {
    return gaussians[mode];
  }

  /** Reads the modes from an index of a state, mixes them into each mode, and moves by it. */
  void predict(double[] state, int at, double dt) {
    int count = count();
    for (int mode = 0, next = at; mode < count; mode++, next += 1 + kernel.size()) {
      earlierWeights[mode] = count == 1 ? 1 : StrictMath.exp(state[next]);
      System.arraycopy(state, next + 1, earlier[mode], 0, kernel.size());
    }
    double[] transition = chances.after(dt);
    for (int to = 0; to < count; to++) {
      for (int from = 0; from < count; from++) {
        exponents[from] = earlierWeights[from] * transition[from * count + to];
      }
      weights[to] = mix(earlier, exponents, gaussians[to]);
      motions[to].predict(gaussians[to], dt);
    }
  }

  void store(double[] state, int at) {
    for (int mode = 0, next = at; mode < count(); mode++, next += 1 + kernel.size()) {
      state[next] = count() == 1 ? 0 : StrictMath.log(weights[mode]);
      System.arraycopy(gaussians[mode], 0, state, next + 1, kernel.size());
    }
  }

  /** Sets a Gaussian to the moments of all modes. */
  void merge(double[] into) {
    mix(gaussians, weights, into);
  }

  /** Returns the sum of the shares. */
  private double mix(double[][] parts, double[] shares, double[] into) {
    double total = shares[0];
    if (parts.length == 1) {
      Updater.copy(parts[0], into);
    }
    for (int i = 1; i < parts.length; i++) {
      total += shares[i];
      kernel.blend(into, i == 1 ? parts[0] : into, parts[i], total == 0 ? 0 : shares[i] / total);
    }
    return total;
  }

  /**
   * Applies a measurement to each mode at its own mean. It is an outlier only if it is one to them
   * all.
   */
  void update(Measurement measurement, int index, Innovations innovations) {
    Instrument instrument = measurement.instrument();
    for (int mode = 0; mode < count(); mode++) {
      if (instrument.hasGate()) {
        earlierWeights[mode] = weights[mode];
        Updater.copy(gaussians[mode], earlier[mode]);
      }
      updater.update(gaussians[mode], measurement, tangent);
      note(mode, instrument, tangent);
    }
    innovations.setLogLikelihood(index, reweigh());
    int likeliest = LogWeights.indexOfMax(weights);
    double distance = distances[likeliest];
    if (distance > instrument.gate() * instrument.gate()) {
      distance = Arrays.stream(distances).min().orElseThrow();
    }
    if (!innovations.admit(index, instrument, distance, determinants[likeliest])) {
      for (int mode = 0; mode < count(); mode++) {
        weights[mode] = earlierWeights[mode];
        Updater.copy(earlier[mode], gaussians[mode]);
      }
    }
  }

  /** Applies another filter's evidence to each mode, and returns its log likelihood. */
  double apply(Evidence evidence) {
    double logLikelihood = 0;
    for (int i = 0; i < evidence.size(); i++) {
      for (int mode = 0; mode < count(); mode++) {
        updater.apply(gaussians[mode], evidence.tangent(i));
        note(mode, evidence.instrument(i), evidence.tangent(i));
      }
      logLikelihood += reweigh();
    }
    return logLikelihood;
  }

  /**
   * Weights each mode by the cost of an estimate's error, and returns the logarithm of the expected
   * cost.
   */
  double tilt(Evidence weight, double theta, double[] estimate) {
    for (int mode = 0; mode < count(); mode++) {
      exponents[mode] = updater.tilt(gaussians[mode], weight, theta, estimate);
      determinants[mode] = updater.determinant();
    }
    return reweigh();
  }

  private void note(int mode, Instrument instrument, Tangent applied) {
    distances[mode] = updater.distance();
    determinants[mode] = updater.determinant();
    exponents[mode] = instrument.logDensity(updater.distance(), applied.size());
  }

  /** Bayes's rule. Returns the logarithm of the mean likelihood. */
  private double reweigh() {
    int best = LogWeights.indexOfMax(exponents);
    double total = 0;
    for (int mode = 0; mode < count(); mode++) {
      weights[mode] *=
          (mode == best ? 1 : StrictMath.exp(exponents[mode] - exponents[best]))
              / Math.sqrt(determinants[mode]);
      total += weights[mode];
      if (!(weights[mode] > FAINTEST)) {
        kernel.decline();
      }
    }
    for (int mode = 0; mode < count(); mode++) {
      weights[mode] /= total;
    }
    return exponents[best] + StrictMath.log(total);
  }
}
