package io.risktrack.bench;

import io.risktrack.math.Gaussian;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import org.ejml.simple.SimpleMatrix;
import org.hipparchus.filtering.kalman.KalmanFilter;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.extended.ExtendedKalmanFilter;
import org.hipparchus.filtering.kalman.extended.NonLinearEvolution;
import org.hipparchus.filtering.kalman.extended.NonLinearProcess;
import org.hipparchus.filtering.kalman.linear.LinearEvolution;
import org.hipparchus.filtering.kalman.linear.LinearKalmanFilter;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposer;
import org.hipparchus.linear.MatrixDecomposer;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * A model's first mode as one of Hipparchus's Kalman filters, with no risk, constraint or tails.
 * Its steps are a second apart, so the motion's matrices are made once.
 */
final class HipparchusFilter {
  private final KalmanFilter<Fix> filter;

  /** One of our measurements, with its numbers in Hipparchus's types. */
  record Fix(Measurement own, RealVector getValue, RealMatrix getCovariance)
      implements org.hipparchus.filtering.kalman.Measurement {
    Fix(Measurement own) {
      this(own, new ArrayRealVector(own.values()), real(own.instrument().sensor().noise()));
    }

    @Override
    public double getTime() {
      return 0;
    }
  }

  /** It is the linear filter if the sensor is linear, and otherwise the extended one. */
  HipparchusFilter(Motion motion, Gaussian start, Instrument instrument) {
    RealMatrix transition = real(motion.jacobian(start.centre(), 1));
    RealMatrix noise = real(motion.noise(1));
    ProcessEstimate first =
        new ProcessEstimate(0, new ArrayRealVector(start.centre()), real(start.covariance()));
    // Its test of symmetry is relative, so rounding fails it at an element that should be 0.
    MatrixDecomposer decomposer = new CholeskyDecomposer(2, 1e-15);
    if (instrument.sensor().isLinear()) {
      LinearEvolution evolution =
          new LinearEvolution(
              transition,
              null,
              null,
              noise,
              real(instrument.jacobian(start.centre(), Place.ORIGIN)));
      filter = new LinearKalmanFilter<>(decomposer, fix -> evolution, first);
      return;
    }
    filter =
        new ExtendedKalmanFilter<>(
            decomposer,
            new NonLinearProcess<>() {
              @Override
              public NonLinearEvolution getEvolution(double time, RealVector state, Fix fix) {
                RealVector next = transition.operate(state);
                return new NonLinearEvolution(
                    0,
                    next,
                    transition,
                    noise,
                    real(fix.own.instrument().jacobian(next.toArray(), fix.own.at())));
              }

              @Override
              public RealVector getInnovation(
                  Fix fix, NonLinearEvolution evolution, RealMatrix covariance) {
                return new ArrayRealVector(
                    fix.own.residual(evolution.getCurrentState().toArray()), false);
              }
            },
            first);
  }

  ProcessEstimate step(Fix fix) {
    return filter.estimationStep(fix);
  }

  private static RealMatrix real(SimpleMatrix matrix) {
    return new Array2DRowRealMatrix(matrix.toArray2(), false);
  }
}
