package io.risktrack.cli.simulate;

import io.risktrack.filter.StateSpace;
import io.risktrack.math.Matrices;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.CoordinatedTurn;
import io.risktrack.motion.Switching;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.sensor.Place;
import java.util.stream.IntStream;

/** Moves a state by its modes of motion, and may put one hard turn in its way. */
final class StepMover extends Mover {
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
            bearing, scenario.radius() * Math.sqrt(dice.uniform(scenario.crossing() ? 0.3 : 0, 1)));
    double course =
        scenario.crossing() ? bearing + 180 + dice.uniform(-25, 25) : dice.uniform(0, 360);
    Place velocity = Place.ORIGIN.toward(course, first.spread()[plane[2]] * dice.uniform(0.6, 1.2));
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
        state[plane[0]], state[plane[1]], state[plane[2]], state[plane[3]], turnRate * turning / dt
      };
      set(new CoordinatedTurn(0, 0).advance(before, dt));
    } else {
      state =
          dice.around(
              motion.modes().get(mode).advance(state, dt), motion.modes().get(mode).noise(dt));
    }
  }
}
