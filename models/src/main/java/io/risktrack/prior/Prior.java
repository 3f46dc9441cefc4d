package io.risktrack.prior;

import io.risktrack.math.Gaussian;
import java.util.List;

/** What is known of the state at a track's first measurement. */
public sealed interface Prior
    permits FirstMeasurement, Prior.Mixture, Prior.Points, Prior.Uniform, Prior.Probabilities {
  /** A mixture of Gaussians, whose weights sum to 1. A single Gaussian is the usual case. */
  record Mixture(double[] weights, List<Gaussian> parts) implements Prior {
    public static Mixture of(Gaussian gaussian) {
      return new Mixture(new double[] {1}, List.of(gaussian));
    }

    public Gaussian moments() {
      return Gaussian.moments(weights, parts);
    }
  }

  /** One of several known states. The weights sum to 1. */
  record Points(double[] weights, double[][] points) implements Prior {}

  /** Anywhere in a box. */
  record Uniform(double[] lower, double[] upper) implements Prior {}

  /** The chance of each state of a Markov chain. */
  record Probabilities(double[] values) implements Prior {}
}
