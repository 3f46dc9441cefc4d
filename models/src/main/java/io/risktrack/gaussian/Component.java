package io.risktrack.gaussian;

import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import java.util.List;

/** A Gaussian and the logarithm of its weight. */
public record Component(double logWeight, Gaussian belief) {
  public static double[] logWeights(List<Component> components) {
    return components.stream().mapToDouble(Component::logWeight).toArray();
  }

  /** One component with the weight, mean and covariance of them all. */
  public static Component merge(List<Component> components) {
    double[] logs = logWeights(components);
    List<Gaussian> parts = components.stream().map(Component::belief).toList();
    return new Component(LogWeights.sum(logs), Gaussian.moments(LogWeights.weights(logs), parts));
  }

  public Component times(double logFactor) {
    return new Component(logWeight + logFactor, belief);
  }
}
