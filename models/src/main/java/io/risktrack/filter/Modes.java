package io.risktrack.filter;

import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.gaussian.Hypothesis;
import io.risktrack.gaussian.Imm;
import io.risktrack.gaussian.Tangent;
import io.risktrack.math.LogWeights;
import io.risktrack.motion.Switching;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import java.util.Arrays;

/**
 * The weighted Gaussians of a fixed number of {@link Hypothesis hypotheses}, in place. The modes of
 * each lie together.
 */
public final class Modes {
  /** A weight below this has lost digits that a later measurement of the step might need. */
  private static final double FAINTEST = 1e-280;

  private final GaussianKernel kernel;
  private final Updater updater;
  private final Switching motion;
  private final Imm imm;
  private final Evidence applied;
  private final double[] untilted;
  private final double[] risks;
  private final double[] weights;
  private final double[][] gaussians;
  private final double[] earlierWeights;
  private final double[][] earlier;

  /** Each mode's likelihood is exp(exponent) / √determinant. */
  private final double[] exponents;

  private final double[] determinants;
  private final double[] distances;

  public Modes(GaussianKernel kernel, Updater updater, StateSpace space, int hypotheses) {
    int count = hypotheses * space.motion().modes().size();
    this.kernel = kernel;
    this.updater = updater;
    this.motion = space.motion().with(space.biases());
    this.imm = new Imm(motion);
    this.applied = new Evidence(kernel.dimension());
    this.untilted = kernel.newGaussian();
    this.risks = new double[count];
    this.weights = new double[count];
    this.gaussians = new double[count][kernel.size()];
    this.earlierWeights = new double[count];
    this.earlier = new double[count][kernel.size()];
    this.exponents = new double[count];
    this.determinants = new double[count];
    this.distances = new double[count];
  }

  public int count() {
    return weights.length;
  }

  public int hypotheses() {
    return count() / imm.count();
  }

  /** How many numbers the modes take: for each, a log weight and a Gaussian. */
  public int size() {
    return count() * (1 + kernel.size());
  }

  public double weight(int mode) {
    return weights[mode];
  }

  public double[] gaussian(int mode) {
    return gaussians[mode];
  }

  /** Puts one Gaussian in every mode of a single hypothesis. */
  void start(double[] g) {
    for (int mode = 0; mode < count(); mode++) {
      weights[mode] = motion.share(mode);
      GaussianKernel.copy(g, gaussians[mode]);
    }
  }

  /** Reads the modes from an index of a state, mixes them into each mode, and moves by it. */
  public void predict(double[] state, int at, double dt) {
    int count = count();
    for (int mode = 0, next = at; mode < count; mode++, next += 1 + kernel.size()) {
      weights[mode] = count == 1 ? 1 : StrictMath.exp(state[next]);
      System.arraycopy(state, next + 1, gaussians[mode], 0, kernel.size());
    }
    for (int first = 0; first < count; first += imm.count()) {
      imm.predict(weights, gaussians, first, dt);
    }
  }

  public void store(double[] state, int at) {
    for (int mode = 0, next = at; mode < count(); mode++, next += 1 + kernel.size()) {
      state[next] = count() == 1 ? 0 : StrictMath.log(weights[mode]);
      System.arraycopy(gaussians[mode], 0, state, next + 1, kernel.size());
    }
  }

  /** Sets a Gaussian to the moments of all modes. */
  public void merge(double[] into) {
    kernel.merge(gaussians, 0, weights, 0, count(), into);
  }

  /** The same for the modes of one hypothesis. Returns its weight. */
  public double merge(int hypothesis, double[] into) {
    int first = hypothesis * imm.count();
    return kernel.merge(gaussians, first, weights, first, imm.count(), into);
  }

  /**
   * Becomes as many hypotheses of some modes as there is room for, in a given order. They may be
   * these modes.
   */
  public void take(Modes source, int[] order) {
    double total = 0;
    for (int mode = 0; mode < count(); mode++) {
      int from = order[mode / imm.count()] * imm.count() + mode % imm.count();
      earlierWeights[mode] = source.weights[from];
      GaussianKernel.copy(source.gaussians[from], earlier[mode]);
      total += earlierWeights[mode];
    }
    restore(total);
  }

  private void restore(double total) {
    for (int mode = 0; mode < count(); mode++) {
      weights[mode] = earlierWeights[mode] / total;
      GaussianKernel.copy(earlier[mode], gaussians[mode]);
    }
  }

  /**
   * Applies a measurement to each mode at its own mean. It is an outlier only if it is one to them
   * all. A theta then widens each mode along its own tangent, and the log of that cost is returned.
   */
  public double update(Measurement measurement, int index, Innovations innovations, double theta) {
    Instrument instrument = measurement.instrument();
    applied.clear();
    Tangent tangent = applied.spare();
    applied.keep(instrument);
    for (int mode = 0; mode < count(); mode++) {
      if (instrument.hasGate()) {
        earlierWeights[mode] = weights[mode];
        GaussianKernel.copy(gaussians[mode], earlier[mode]);
      }
      updater.update(gaussians[mode], measurement, tangent);
      note(mode, instrument, tangent);
      if (theta != 0) {
        widen(mode, applied, theta);
      }
    }
    innovations.setLogLikelihood(index, reweigh());
    int likeliest = LogWeights.indexOfMax(weights);
    double distance = distances[likeliest];
    if (distance > instrument.gate() * instrument.gate()) {
      distance = Arrays.stream(distances).min().orElseThrow();
    }
    if (!innovations.admit(index, instrument, distance, determinants[likeliest])) {
      restore(1);
      return 0;
    }
    return theta == 0 ? 0 : logRisk();
  }

  /** Tilts each mode about its own mean, and returns the logarithm of the expected cost. */
  public double widen(Evidence weight, double theta) {
    for (int mode = 0; mode < count(); mode++) {
      widen(mode, weight, theta);
    }
    return logRisk();
  }

  private void widen(int mode, Evidence weight, double theta) {
    GaussianKernel.copy(gaussians[mode], untilted);
    updater.tilt(untilted, gaussians[mode], weight, theta, untilted);
    risks[mode] = 1 / Math.sqrt(updater.determinant());
  }

  private double logRisk() {
    double risk = 0;
    for (int mode = 0; mode < count(); mode++) {
      risk += weights[mode] * risks[mode];
    }
    return StrictMath.log(risk);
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
  public double tilt(Evidence weight, double theta, double[] estimate) {
    for (int mode = 0; mode < count(); mode++) {
      double[] before = gaussians[mode];
      gaussians[mode] = earlier[mode];
      earlier[mode] = before;
      exponents[mode] = updater.tilt(before, gaussians[mode], weight, theta, estimate);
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
      if (!(weights[mode] > FAINTEST)) {
        kernel.decline();
        weights[mode] = Math.max(weights[mode], FAINTEST);
      }
      total += weights[mode];
    }
    for (int mode = 0; mode < count(); mode++) {
      weights[mode] /= total;
    }
    return exponents[best] + StrictMath.log(total);
  }
}
