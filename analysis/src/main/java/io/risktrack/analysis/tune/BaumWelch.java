package io.risktrack.analysis.tune;

import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Baum and Welch's method for a chain with Gaussian emissions, from one start. Where a state is
 * known, its count takes the place of the expected one.
 */
final class BaumWelch {
  private static final int MOST_ROUNDS = 300;

  /** Samples one transition apart, each with its true state or −1. */
  record Sequence(double[][] samples, int[] states) {}

  private final int size;
  private final boolean noiseByState;
  private final Gaussian[] emissions;
  private double[][] transition;
  private double correlation;

  BaumWelch(double[][] transition, Gaussian[] emissions, boolean noiseByState) {
    this.size = emissions.length;
    this.noiseByState = noiseByState;
    this.emissions = emissions.clone();
    this.transition = transition;
  }

  double[][] transition() {
    return transition;
  }

  Gaussian[] emissions() {
    return emissions;
  }

  /** That of each residual with the last. */
  double correlation() {
    return correlation;
  }

  /** Improves the numbers until they settle, and returns their log likelihood. */
  double converge(List<Sequence> sequences) {
    double before = Double.NEGATIVE_INFINITY;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Counts counts = new Counts();
      sequences.forEach(sequence -> counts.add(sequence.samples, sequence.states));
      counts.apply();
      if (counts.logLikelihood < before + 1e-3) {
        break;
      }
      before = counts.logLikelihood;
    }
    return before;
  }

  /** The expected counts and moments of one round. */
  private final class Counts {
    private final int fields = emissions[0].mean().getNumRows();
    private final double[][] moves = new double[size][size];
    private final double[] weights = new double[size];
    private final double[][] sums = new double[size][fields];
    private final double[][] squares = new double[size][fields * fields];
    private final double[][] precisions =
        Arrays.stream(emissions)
            .map(e -> Matrices.elements(Matrices.inverse(e.covariance())))
            .toArray(double[][]::new);
    private final double[][] means =
        Arrays.stream(emissions).map(Gaussian::centre).toArray(double[][]::new);
    private final double[] scales =
        Arrays.stream(emissions)
            .mapToDouble(e -> StrictMath.log(e.covariance().determinant()) / 2)
            .toArray();
    private double logLikelihood;
    private double lagged;
    private double power;

    /** The forward and backward passes, each scaled to sum to 1 at every step. */
    void add(double[][] samples, int[] states) {
      double[][] likelihood = new double[samples.length][];
      double[][] forward = new double[samples.length][size];
      for (int t = 0; t < samples.length; t++) {
        likelihood[t] = likelihood(samples[t], states[t]);
        for (int j = 0; j < size; j++) {
          for (int i = 0; i < size; i++) {
            forward[t][j] +=
                (t == 0 ? 1.0 / size / size : forward[t - 1][i] * transition[i][j] + 1e-200)
                    * likelihood[t][j];
          }
        }
        logLikelihood += StrictMath.log(normalise(forward[t]));
      }
      double[] backward = DoubleStream.generate(() -> 1).limit(size).toArray();
      double later = 0;
      for (int t = samples.length - 1; t >= 0; t--) {
        double[] posterior = new double[size];
        double[] pairs = new double[size * size];
        double[] earlier = new double[size];
        for (int j = 0; j < size; j++) {
          posterior[j] = forward[t][j] * backward[j];
          for (int i = 0; t > 0 && i < size; i++) {
            earlier[i] += (transition[i][j] + 1e-200) * likelihood[t][j] * backward[j];
            pairs[i * size + j] =
                forward[t - 1][i] * transition[i][j] * likelihood[t][j] * backward[j];
          }
        }
        normalise(posterior);
        normalise(pairs);
        normalise(earlier);
        backward = earlier;
        double residual = count(samples[t], posterior, pairs);
        lagged += residual * later;
        power += residual * residual;
        later = residual;
      }
    }

    private double[] likelihood(double[] sample, int state) {
      double[] logs = new double[size];
      for (int i = 0; i < size; i++) {
        logs[i] = state >= 0 && i != state ? Double.NEGATIVE_INFINITY : -scales[i];
        for (int a = 0; a < fields * fields; a++) {
          logs[i] -=
              (sample[a / fields] - means[i][a / fields])
                  * precisions[i][a]
                  * (sample[a % fields] - means[i][a % fields])
                  / 2;
        }
      }
      logLikelihood += LogWeights.sum(logs);
      return LogWeights.weights(logs);
    }

    /** Returns the first field's residual from its smoothed level. */
    private double count(double[] sample, double[] posterior, double[] pairs) {
      double residual = sample[0];
      for (int i = 0; i < size; i++) {
        weights[i] += posterior[i];
        residual -= posterior[i] * means[i][0];
        for (int j = 0; j < size; j++) {
          moves[i][j] += pairs[i * size + j];
        }
        for (int a = 0; a < fields * fields; a++) {
          double offset = posterior[i] * (sample[a / fields] - means[i][a / fields]);
          sums[i][a / fields] += offset / fields;
          squares[i][a] += offset * (sample[a % fields] - means[i][a % fields]);
        }
      }
      return residual;
    }

    void apply() {
      correlation = lagged / power;
      SimpleMatrix pooled = Matrices.zeros(fields);
      double[][] next = new double[size][size];
      for (int i = 0; i < size; i++) {
        // A state that was never visited keeps its numbers, and a move that was possible stays so.
        for (int j = 0; j < size; j++) {
          next[i][j] = transition[i][j] == 0 ? 0 : moves[i][j] + 0.01 * transition[i][j] + 1e-3;
        }
        normalise(next[i]);
        if (weights[i] > fields + 1) {
          SimpleMatrix shift = Matrices.column(sums[i]).divide(weights[i]);
          SimpleMatrix noise =
              Matrices.symmetric(new SimpleMatrix(fields, fields, true, squares[i]))
                  .divide(weights[i])
                  .minus(Matrices.outer(shift));
          emissions[i] =
              new Gaussian(
                  emissions[i].mean().plus(shift), noise.plus(1e-6, emissions[i].covariance()));
        }
        pooled = pooled.plus(weights[i] / Arrays.stream(weights).sum(), emissions[i].covariance());
      }
      for (int i = 0; !noiseByState && i < size; i++) {
        emissions[i] = new Gaussian(emissions[i].mean(), pooled);
      }
      transition = next;
    }
  }

  private static double normalise(double[] values) {
    double total = Double.MIN_NORMAL;
    for (double value : values) {
      total += value;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] /= total;
    }
    return total;
  }
}
