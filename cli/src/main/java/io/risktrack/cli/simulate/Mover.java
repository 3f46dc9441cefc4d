package io.risktrack.cli.simulate;

import static java.util.Objects.requireNonNull;

import io.risktrack.filter.StateSpace;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Model;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.CoordinatedTurn;
import io.risktrack.motion.Diffusion;
import io.risktrack.motion.GaussianProcess;
import io.risktrack.motion.Kernel;
import io.risktrack.motion.MarkovChain;
import io.risktrack.motion.Switching;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.ColouredSensor;
import io.risktrack.sensor.IntegratedSensor;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.StateNoiseSensor;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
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

  private static final class StepMover extends Mover {
    private static final double TURN_SECONDS = 12;

    private final Switching motion;
    private final Dice dice;
    private final int[] plane;
    private int mode;
    private double elapsed;
    private double turnStart = Double.POSITIVE_INFINITY;
    private double turnRate;

    StepMover(StateSpace space, Scenario scenario, Dice dice) {
      this.motion = space.motion();
      this.dice = dice;
      this.plane = ConstantVelocity.STATE.stream().mapToInt(motion.state()::indexOf).toArray();
      mode =
          dice.pick(IntStream.range(0, motion.modes().size()).mapToDouble(motion::share).toArray());
      if (!(space.prior() instanceof FirstMeasurement first)) {
        state = dice.from(space.prior());
        return;
      }
      double bearing = dice.uniform(0, 360);
      Place place =
          Place.ORIGIN.toward(
              bearing,
              scenario.radius() * Math.sqrt(dice.uniform(scenario.crossing() ? 0.3 : 0, 1)));
      double course =
          scenario.crossing() ? bearing + 180 + dice.uniform(-25, 25) : dice.uniform(0, 360);
      Place velocity =
          Place.ORIGIN.toward(course, first.spread()[plane[2]] * dice.uniform(0.6, 1.2));
      state = new double[motion.state().size()];
      set(new double[] {place.x(), place.y(), velocity.x(), velocity.y()});
      if (dice.chance(scenario.manoeuvres())) {
        turnStart = dice.uniform(0.35, 0.65) * scenario.steps() * scenario.interval();
        turnRate = dice.uniform(90, 150) / TURN_SECONDS * (dice.chance(0.5) ? 1 : -1);
      }
    }

    private void set(double[] kinematic) {
      IntStream.range(0, plane.length).forEach(i -> state[plane[i]] = kinematic[i]);
    }

    @Override
    void advance(double dt) {
      mode =
          motion.modes().size() == 1
              ? 0
              : dice.pick(Matrices.elements(motion.transition(dt).getRow(mode)));
      double turning =
          Math.min(elapsed + dt, turnStart + TURN_SECONDS) - Math.max(elapsed, turnStart);
      elapsed += dt;
      if (turning > 0) {
        double[] before = {
          state[plane[0]],
          state[plane[1]],
          state[plane[2]],
          state[plane[3]],
          turnRate * turning / dt
        };
        set(new CoordinatedTurn(0, 0).advance(before, dt));
      } else {
        state =
            dice.around(
                motion.modes().get(mode).advance(state, dt), motion.modes().get(mode).noise(dt));
      }
    }
  }

  private static final class ChainMover extends Mover {
    private final MarkovChain chain;
    private final Dice dice;
    private int cell;

    ChainMover(MarkovChain chain, Prior.Probabilities prior, Dice dice) {
      this.chain = chain;
      this.dice = dice;
      cell = dice.pick(prior.values());
      state = chain.values()[cell];
    }

    @Override
    void advance(double dt) {
      for (long i = Math.min(chain.transitions(dt), 100_000); i > 0; i--) {
        double[] chances = new double[chain.size()];
        for (int to = 0; to < chances.length; to++) {
          MarkovChain.Arrivals arrivals = chain.arrivals().get(to);
          for (int k = 0; k < arrivals.sources().length; k++) {
            chances[to] +=
                arrivals.sources()[k] == cell ? StrictMath.exp(arrivals.logChances()[k]) : 0;
          }
        }
        cell = dice.pick(chances);
      }
      state = chain.values()[cell];
    }

    @Override
    SimpleMatrix noise(Sensor sensor) {
      return sensor instanceof StateNoiseSensor varying
          ? varying.noises().get(cell)
          : sensor.noise();
    }

    @Override
    String label() {
      return chain.labels().get(cell);
    }
  }

  private static final class ProcessMover extends Mover {
    private final GaussianProcess signal;
    private final double interval;
    private final Dice dice;
    private final List<Stationary> processes;
    private final IdentityHashMap<Sensor, List<Stationary>> noises = new IdentityHashMap<>();

    ProcessMover(GaussianProcess signal, double interval, Dice dice) {
      this.signal = signal;
      this.interval = interval;
      this.dice = dice;
      this.processes =
          signal.kernels().stream().map(kernel -> new Stationary(kernel, interval)).toList();
      advance(interval);
    }

    private SimpleMatrix next(List<Stationary> all) {
      return Matrices.column(all.stream().mapToDouble(process -> process.next(dice)).toArray());
    }

    @Override
    void advance(double dt) {
      state = Matrices.elements(signal.mean().plus(signal.mixing().mult(next(processes))));
    }

    @Override
    double[] measure(Sensor sensor, Place at, Dice unused) {
      if (!(sensor instanceof ColouredSensor coloured)) {
        return super.measure(sensor, at, dice);
      }
      Kernel colour = coloured.colour();
      if (colour == null || coloured.correlation() != null) {
        throw new InputException("Noise that is correlated with the signal cannot be simulated");
      }
      List<Stationary> own =
          noises.computeIfAbsent(
              sensor,
              key -> key.fields().stream().map(field -> new Stationary(colour, interval)).toList());
      return Matrices.elements(
          Matrices.column(sensor.observe(state, at))
              .plus(Matrices.cholesky(sensor.noise()).mult(next(own))));
    }
  }

  /** Euler's method, on steps far shorter than the samples'. */
  private static final class DiffusionMover extends Mover {
    private static final int SUBSTEPS = 20;
    private static final double NUDGE = 1e-7;

    private final Diffusion motion;
    private final IntegratedSensor sensor;
    private final Dice dice;
    private double[] coefficients;
    private SimpleMatrix integral;

    DiffusionMover(Diffusion motion, IntegratedSensor sensor, Prior prior, Dice dice) {
      this.motion = motion;
      this.sensor = sensor;
      this.dice = dice;
      coefficients = motion.potential().coefficients();
      integral = new SimpleMatrix(sensor.fields().size(), 1);
      Gaussian start =
          motion
              .potential()
              .moments(coefficients, ((Prior.Mixture) prior).moments(), motion.epsilon());
      state = dice.around(start.centre(), start.covariance());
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
                .plus(scale, dice.normals(motion.diffusion().getNumCols()));
        SimpleMatrix own =
            Matrices.cholesky(sensor.noise()).mult(dice.normals(integral.getNumRows()));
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
    double[] measure(Sensor unused, Place at, Dice ignored) {
      return Matrices.elements(integral);
    }
  }
}
