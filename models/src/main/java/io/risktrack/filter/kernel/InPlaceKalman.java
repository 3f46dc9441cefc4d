package io.risktrack.filter.kernel;

import io.risktrack.filter.Constraint;
import io.risktrack.filter.EchoScreen;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.FilterState;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.gaussian.Propagator;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The Riccati filter in place. Its state is a Gaussian and the log risk. */
final class InPlaceKalman extends InPlaceFilter {
  private final Propagator motion;
  private final double[] tilted = kernel.newGaussian();
  private final double[] ungated = kernel.newGaussian();

  InPlaceKalman(Filter plain, StateSpace space, @Nullable Constraint constraint) {
    super(plain, space, constraint);
    motion = new Propagator(kernel, space.mode(0));
  }

  @Override
  void estimate(double[] belief, Step step, Estimate estimate) {
    GaussianKernel.copy(belief, own);
    motion.predict(own, step.dt());
    List<Measurement> measurements = EchoScreen.apply(step, unpacked).measurements();
    evidence.clear();
    for (int i = 0; i < measurements.size(); i++) {
      Instrument instrument = measurements.get(i).instrument();
      if (instrument.hasGate()) {
        GaussianKernel.copy(own, ungated);
      }
      updater.update(own, measurements.get(i), evidence.spare());
      if (estimate.innovations().admit(i, instrument, updater.distance(), updater.determinant())) {
        evidence.keep(instrument);
      } else {
        GaussianKernel.copy(ungated, own);
      }
    }
    double logRisk = belief[own.length];
    if (theta != 0) {
      updater.tilt(own, tilted, weight, theta, own);
      logRisk -= StrictMath.log(updater.determinant()) / 2;
    }
    estimate.setRisk(theta, logRisk);
  }

  @Override
  void store(FilterState state, double logRisk) {
    double[] belief = state.belief();
    System.arraycopy(theta == 0 ? own : tilted, 0, belief, 0, own.length);
    belief[own.length] = logRisk;
  }
}
