package io.risktrack.gaussian;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Linearisation;
import org.ejml.simple.SimpleMatrix;

/**
 * The Kalman update of a belief by one linear measurement.
 *
 * @param covariance C, the covariance of the innovation
 * @param distance e′C⁻¹e
 */
public record Update(
    Gaussian belief,
    Linearisation measurement,
    SimpleMatrix innovation,
    SimpleMatrix covariance,
    double distance) {
  /** How many times {@link #withTails} estimates the scale. */
  public static final int TAIL_ROUNDS = 5;

  public static Update of(Gaussian belief, Linearisation measurement) {
    SimpleMatrix innovation = measurement.residualAt(belief.mean());
    SimpleMatrix covariance =
        Matrices.sandwich(measurement.jacobian(), belief.covariance()).plus(measurement.noise());
    double distance = innovation.dot(Matrices.solve(covariance, innovation));
    return new Update(belief, measurement, innovation, covariance, distance);
  }

  public SimpleMatrix gain() {
    return Matrices.solve(covariance, measurement.jacobian().mult(belief.covariance())).transpose();
  }

  /** The updated belief, in Joseph's form, which stays positive however precise the sensor. */
  public Gaussian posterior() {
    SimpleMatrix gain = gain();
    SimpleMatrix kept =
        SimpleMatrix.identity(belief.dimension()).minus(gain.mult(measurement.jacobian()));
    return new Gaussian(
        belief.mean().plus(gain.mult(innovation)),
        Matrices.sandwich(kept, belief.covariance())
            .plus(Matrices.sandwich(gain, measurement.noise())));
  }

  /** The log density of the innovation, up to a constant of the instrument. */
  public double logLikelihood(Instrument instrument) {
    return instrument.logDensity(distance, innovation.getNumRows())
        - StrictMath.log(covariance.determinant()) / 2;
  }

  /**
   * The update under the instrument's Student-t noise, if it has any. Such noise is Gaussian with
   * an unknown scale, so this alternates between the scale and the residual that it leaves.
   */
  public Update withTails(Instrument instrument) {
    Update update = this;
    double widening = 1;
    for (int round = 0; instrument.hasTails() && round < TAIL_ROUNDS; round++) {
      double next =
          instrument.widening(
              round == 0 ? distance : update.misfit(measurement.noise()), innovation.getNumRows());
      if (next == widening) {
        break;
      }
      widening = next;
      update =
          widening == 1
              ? this
              : of(belief, measurement.withNoise(measurement.noise().scale(widening)));
    }
    return update;
  }

  /** The squared residual that this update leaves, in units of some noise. */
  private double misfit(SimpleMatrix noise) {
    SimpleMatrix left = measurement.noise().mult(Matrices.solve(covariance, innovation));
    return left.dot(Matrices.solve(noise, left));
  }
}
