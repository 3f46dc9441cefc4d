package io.risktrack.filter.kernel;

import io.risktrack.filter.Constraint;
import io.risktrack.filter.EchoScreen;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.mixture.GaussianSum;
import io.risktrack.math.Gaussian;
import io.risktrack.sensor.Measurement;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A {@link GaussianSum} of one hypothesis in place. Its state is the log risk and the modes. */
final class InPlaceImm extends InPlaceFilter {
  private final Modes modes;
  private final CheapestEstimate cheapest;
  private final boolean constrained;
  private final double[] predicted = kernel.newGaussian();
  private final Supplier<Gaussian> prediction;

  InPlaceImm(Filter plain, StateSpace space, @Nullable Constraint constraint) {
    super(plain, space, constraint);
    modes = new Modes(kernel, updater, space);
    cheapest = new CheapestEstimate(kernel, modes);
    constrained = constraint != null;
    prediction =
        () -> {
          modes.merge(predicted);
          return kernel.unpack(predicted);
        };
  }

  /** A bearing with two sides would make two hypotheses. */
  @Override
  boolean takes(double[] belief, Step step) {
    boolean takes = belief.length == 1 + modes.size();
    for (int i = 0; i < step.measurements().size(); i++) {
      takes &= !step.measurements().get(i).isAmbiguous();
    }
    return takes;
  }

  @Override
  void estimate(double[] belief, Step step, Estimate estimate) {
    modes.predict(belief, 1, step.dt());
    List<Measurement> measurements = EchoScreen.apply(step, prediction).measurements();
    if (theta != 0) {
      modes.merge(predicted);
    }
    for (int i = 0; i < measurements.size(); i++) {
      modes.update(measurements.get(i), i, estimate.innovations());
    }
    modes.merge(own);
    double logRisk = belief[0];
    if (theta != 0) {
      updater.gather(measurements, predicted, estimate.innovations(), evidence);
      cheapest.find(weight, theta, own);
      logRisk += modes.tilt(weight, theta, own);
    }
    estimate.setRisk(theta, logRisk);
    if (constrained) {
      updater.gather(measurements, own, estimate.innovations(), evidence);
    }
  }

  @Override
  void store(double[] belief, double logRisk) {
    belief[0] = logRisk;
    modes.store(belief, 1);
  }
}
