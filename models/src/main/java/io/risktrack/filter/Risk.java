package io.risktrack.filter;

import io.risktrack.math.Matrices;
import io.risktrack.sensor.Linearisation;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The cost E exp(θ/2 Σ |x − x̂|²_W) that estimates minimise.
 *
 * @param theta above 0 is risk-averse, 0 the ordinary filter, below 0 risk-preferring
 * @param thetaNow the particle filter's θ for the present step's error
 * @param weight W over the target's own components, or null for Σ H′R⁻¹H over each step
 */
public record Risk(double theta, double thetaNow, @Nullable SimpleMatrix weight) {
  public static final Risk NEUTRAL = of(0);

  /** A risk with the sensors' own weight. */
  public static Risk of(double theta) {
    return new Risk(theta, theta, null);
  }

  /** W for a step with these measurements, over a state of this size. */
  public SimpleMatrix weightFor(List<Linearisation> evidence, int dimension) {
    if (weight != null) {
      return Matrices.resize(weight, dimension, dimension);
    }
    SimpleMatrix total = Matrices.zeros(dimension);
    for (Linearisation measurement : evidence) {
      total = total.plus(measurement.information());
    }
    return total;
  }
}
