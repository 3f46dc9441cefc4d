package io.risktrack.filter.kalman;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Measurement;

/** How a Gaussian is carried through a motion or a sensor that is not linear. */
public enum Approximation {
  /** By the Jacobian at the mean: the extended Kalman filter. */
  TANGENT {
    @Override
    public Gaussian predict(Gaussian belief, Motion motion, double dt) {
      return motion.predict(belief, dt);
    }

    @Override
    public Linearisation linearise(Gaussian belief, Measurement measurement) {
      return measurement.linearise(belief.mean());
    }
  },

  /** By Stirling's second-order differences, which are exact for a quadratic's moments. */
  CENTRAL_DIFFERENCE {
    @Override
    public Gaussian predict(Gaussian belief, Motion motion, double dt) {
      CentralDifference image = CentralDifference.of(belief, x -> motion.advance(x, dt));
      return new Gaussian(
          image.mean(),
          Matrices.outer(image.slopes()).plus(image.curvature()).plus(motion.noise(dt)));
    }

    @Override
    public Linearisation linearise(Gaussian belief, Measurement measurement) {
      Instrument instrument = measurement.instrument();
      double[] centre = belief.centre();
      double[] here = instrument.observe(centre, measurement.at());
      CentralDifference image =
          CentralDifference.of(
              belief,
              x -> instrument.sensor().difference(instrument.observe(x, measurement.at()), here));
      Linearisation tangent = measurement.linearise(belief.mean());
      if (!tangent.point().isIdentical(belief.mean(), 0)) {
        // Differences about the mean are as far astray as the tangent there.
        return tangent;
      }
      return new Linearisation(
          belief.mean(),
          tangent.residual().minus(image.mean()),
          image.jacobian(tangent.jacobian()),
          tangent.noise().plus(image.curvature()));
    }
  };

  public abstract Gaussian predict(Gaussian belief, Motion motion, double dt);

  public abstract Linearisation linearise(Gaussian belief, Measurement measurement);
}
