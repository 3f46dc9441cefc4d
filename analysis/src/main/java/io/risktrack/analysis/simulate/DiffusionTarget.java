package io.risktrack.analysis.simulate;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.motion.Diffusion;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.IntegratedSensor;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import org.ejml.simple.SimpleMatrix;

/** Moves a diffusion by Euler's method, on steps far shorter than the samples'. */
final class DiffusionTarget extends SimulatedTarget {
  private static final int SUBSTEPS = 20;
  private static final double NUDGE = 1e-7;

  private final Diffusion motion;
  private final IntegratedSensor sensor;
  private final Sampler sampler;
  private double[] coefficients;
  private SimpleMatrix integral;

  DiffusionTarget(Diffusion motion, IntegratedSensor sensor, Prior prior, Sampler sampler) {
    this.motion = motion;
    this.sensor = sensor;
    this.sampler = sampler;
    coefficients = motion.potential().coefficients();
    integral = new SimpleMatrix(sensor.fields().size(), 1);
    Gaussian start =
        motion
            .potential()
            .moments(coefficients, ((Prior.Mixture) prior).moments(), motion.epsilon());
    state = sampler.around(start.centre(), start.covariance());
  }

  @Override
  void advance(double dt) {
    double step = dt / SUBSTEPS;
    double scale = Math.sqrt(motion.epsilon() * step);
    for (int i = 0; i < SUBSTEPS; i++) {
      SimpleMatrix x = Matrices.column(state);
      // A narrow Gaussian times e^φ has its mean moved by the variance times the gradient of φ.
      Gaussian narrow = new Gaussian(x, SimpleMatrix.identity(state.length).scale(NUDGE));
      SimpleMatrix gradient =
          motion
              .potential()
              .moments(coefficients, narrow, motion.epsilon())
              .mean()
              .minus(x)
              .divide(NUDGE);
      SimpleMatrix push =
          motion
              .diffusion()
              .transpose()
              .mult(gradient)
              .scale(step)
              .plus(scale, sampler.normals(motion.diffusion().getNumCols()));
      SimpleMatrix own =
          Matrices.cholesky(sensor.noise()).mult(sampler.normals(integral.getNumRows()));
      integral =
          integral
              .plus(step, sensor.matrix().mult(x))
              .plus(sensor.coupling().mult(push))
              .plus(scale, own);
      state =
          Matrices.elements(
              x.plus(step, motion.drift().mult(x)).plus(motion.diffusion().mult(push)));
      coefficients =
          Matrices.elements(
              Matrices.column(coefficients)
                  .plus(step, Matrices.column(motion.potential().rates(coefficients, motion))));
    }
  }

  @Override
  double[] measure(Sensor unused, Place at, Sampler ignored) {
    return Matrices.elements(integral);
  }
}
