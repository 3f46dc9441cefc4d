package io.risktrack.cli.simulate;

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
abstract class Mover {
  double[] state = {};

  abstract void advance(double dt);

  /** The covariance of a sensor's noise now. */
  SimpleMatrix noise(Sensor sensor) {
    return sensor.noise();
  }

  /** What a sensor reports of the state, noise and all. */
  double[] measure(Sensor sensor, Place at, Dice dice) {
    return dice.around(sensor.observe(state, at), noise(sensor));
  }

  /** The name of a chain's state. */
  @Nullable String label() {
    return null;
  }

  static Mover of(Model model, Scenario scenario, Dice dice) {
    if (model.dynamics() instanceof MarkovChain chain) {
      return new ChainMover(
          chain, (Prior.Probabilities) requireNonNull(model.parts().prior()), dice);
    } else if (model.dynamics() instanceof GaussianProcess process) {
      return new ProcessMover(process, scenario.interval(), dice);
    } else if (model.dynamics() instanceof Diffusion diffusion) {
      return new DiffusionMover(
          diffusion,
          (IntegratedSensor) model.stations().instruments().get(0).sensor(),
          requireNonNull(model.parts().prior()),
          dice);
    }
    return new StepMover(
        model
            .parts()
            .space()
            .orElseThrow(() -> new InputException("This kind of motion cannot be simulated")),
        scenario,
        dice);
  }
}
