package io.risktrack.analysis.simulate;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Model;
import io.risktrack.motion.Diffusion;
import io.risktrack.motion.GaussianProcess;
import io.risktrack.motion.MarkovChain;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.IntegratedSensor;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** One simulated target's true state, as its model's motion moves it. */
abstract class SimulatedTarget {
  double[] state = {};

  abstract void advance(double dt);

  /** The covariance of a sensor's noise now. */
  SimpleMatrix noise(Sensor sensor) {
    return sensor.noise();
  }

  /** What a sensor reports of the state, noise and all. */
  double[] measure(Sensor sensor, Place at, Sampler sampler) {
    return sampler.around(sensor.observe(state, at), noise(sensor));
  }

  /** Where it is in the plane, if its state says so. */
  Place place() {
    return Place.ORIGIN;
  }

  /** The name of a chain's state. */
  @Nullable String label() {
    return null;
  }

  static SimulatedTarget of(Model model, Scenario scenario, Place centre, Sampler sampler) {
    if (model.dynamics() instanceof MarkovChain chain) {
      return new ChainTarget(
          chain, (Prior.Probabilities) requireNonNull(model.parts().prior()), sampler);
    } else if (model.dynamics() instanceof GaussianProcess process) {
      return new GaussianProcessTarget(process, scenario.interval(), sampler);
    } else if (model.dynamics() instanceof Diffusion diffusion) {
      return new DiffusionTarget(
          diffusion,
          IntegratedSensor.sole(model.stations().instruments()).orElseThrow(),
          requireNonNull(model.parts().prior()),
          sampler);
    }
    return new KinematicTarget(
        model
            .parts()
            .space()
            .orElseThrow(() -> new InputException("This kind of motion cannot be simulated")),
        scenario,
        centre,
        sampler);
  }
}
