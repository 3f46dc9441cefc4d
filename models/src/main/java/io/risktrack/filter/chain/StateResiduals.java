package io.risktrack.filter.chain;

import io.risktrack.filter.Innovations;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.motion.MarkovChain;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** A measurement's residual in each state of a chain. */
final class StateResiduals {
  private static final double LOG_TWO = StrictMath.log(2);

  private final Instrument instrument;
  private final double[][] residuals;
  private final List<Noise> noises;

  private record Noise(SimpleMatrix covariance, SimpleMatrix precision, double logScale) {
    static Noise of(SimpleMatrix covariance) {
      return new Noise(
          covariance, Matrices.inverse(covariance), StrictMath.log(covariance.determinant()) / 2);
    }
  }

  StateResiduals(MarkovChain chain, Measurement measurement) {
    instrument = measurement.instrument();
    residuals = new double[chain.size()][];
    Arrays.setAll(
        residuals, i -> measurement.nearestSide(chain.values()[i]).residual(chain.values()[i]));
    List<SimpleMatrix> byState = instrument.sensor().noiseByState();
    noises =
        byState.isEmpty()
            ? Collections.nCopies(chain.size(), Noise.of(instrument.sensor().noise()))
            : byState.stream().map(Noise::of).toList();
  }

  /** The log likelihood of a state, up to a constant. */
  double logLikelihood(int state) {
    Noise noise = noises.get(state);
    return instrument.logDensity(square(state, noise.precision), residuals[state].length)
        - noise.logScale;
  }

  /**
   * The logarithm of the measurement's likelihood under a warier prediction, over that under these
   * log probabilities. The warier one has their square roots for weights, and twice the noise.
   */
  double logRatio(double[] logs) {
    double[] halves = Arrays.stream(logs).map(log -> log / 2).toArray();
    double[] expected = new double[logs.length];
    double[] feared = new double[logs.length];
    int fields = residuals[0].length;
    for (int i = 0; i < logs.length; i++) {
      Noise noise = noises.get(i);
      double square = square(i, noise.precision);
      expected[i] = logs[i] + instrument.logDensity(square, fields) - noise.logScale;
      feared[i] = halves[i] + instrument.logDensity(square / 2, fields) - noise.logScale;
    }
    return LogWeights.sum(feared)
        - LogWeights.sum(halves)
        - fields * LOG_TWO / 2
        - (LogWeights.sum(expected) - LogWeights.sum(logs));
  }

  /** The game's price for the residual in a state: |residual|²_M, with M = ½R⁻¹ if it is null. */
  double price(int state, @Nullable SimpleMatrix weight) {
    return weight == null ? square(state, noises.get(state).precision) / 2 : square(state, weight);
  }

  /** Holds the measurement against the mean and covariance of its prediction. */
  boolean admit(double[] probabilities, int index, Innovations innovations) {
    int fields = residuals[0].length;
    SimpleMatrix mean = new SimpleMatrix(fields, 1);
    SimpleMatrix covariance = Matrices.zeros(fields);
    for (int a = 0; a < fields; a++) {
      for (int i = 0; i < residuals.length; i++) {
        mean.set(a, mean.get(a) + probabilities[i] * residuals[i][a]);
      }
      for (int b = 0; b <= a; b++) {
        double sum = 0;
        for (int i = 0; i < residuals.length; i++) {
          double spread = (residuals[i][a] - mean.get(a)) * (residuals[i][b] - mean.get(b));
          sum += probabilities[i] * (spread + noises.get(i).covariance.get(a, b));
        }
        covariance.set(a, b, sum);
        covariance.set(b, a, sum);
      }
    }
    double distance = mean.dot(Matrices.solve(covariance, mean));
    if (distance > instrument.gate() * instrument.gate()) {
      // A rare jump is far from the mean, yet no outlier if it lands on a state that can be
      // reached.
      for (int i = 0; i < residuals.length; i++) {
        distance =
            probabilities[i] > 1e-9
                ? Math.min(distance, square(i, noises.get(i).precision))
                : distance;
      }
    }
    return innovations.admit(index, instrument, distance, covariance.determinant());
  }

  private double square(int state, SimpleMatrix weight) {
    double[] residual = residuals[state];
    double sum = 0;
    for (int a = 0; a < residual.length; a++) {
      for (int b = 0; b < residual.length; b++) {
        sum += residual[a] * weight.get(a, b) * residual[b];
      }
    }
    return sum;
  }
}
