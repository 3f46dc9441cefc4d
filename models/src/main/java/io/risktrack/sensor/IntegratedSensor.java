package io.risktrack.sensor;

import io.risktrack.math.Matrices;
import io.risktrack.motion.Diffusion;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/**
 * dy = (H x + α G′ ∇φ) dt + α dw + N^½ db, where w is the noise that drives the state. Records
 * carry the running integral y.
 *
 * @param matrix H
 * @param coupling α
 * @param noise N
 */
public record IntegratedSensor(
    List<String> fields, SimpleMatrix matrix, SimpleMatrix coupling, SimpleMatrix noise)
    implements Sensor {
  /**
   * A sensor that sees dy = H x dt + α dx + N^½ db (Charalambous, Dey and Elliott, equation 29).
   */
  public static IntegratedSensor ofIncrements(
      List<String> fields,
      SimpleMatrix matrix,
      SimpleMatrix increment,
      SimpleMatrix noise,
      Diffusion motion) {
    return new IntegratedSensor(
        fields,
        matrix.plus(increment.mult(motion.drift())),
        increment.mult(motion.diffusion()),
        noise);
  }

  /** The sensor of a model whose only instrument is of this kind. */
  public static Optional<IntegratedSensor> sole(List<Instrument> instruments) {
    return instruments.size() == 1 && instruments.get(0).sensor() instanceof IntegratedSensor sensor
        ? Optional.of(sensor)
        : Optional.empty();
  }

  /** The linear part of the rate at which y grows. */
  @Override
  public double[] observe(double[] state, Place at) {
    return Matrices.elements(matrix.mult(Matrices.column(state)));
  }

  /** C = α α′ + N. */
  public SimpleMatrix totalNoise() {
    return Matrices.outer(coupling).plus(noise);
  }
}
