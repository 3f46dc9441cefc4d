package io.risktrack.analysis.simulate;

import io.risktrack.filter.StateSpace;
import io.risktrack.math.Matrices;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.CoordinatedTurn;
import io.risktrack.motion.Switching;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Axes;
import java.util.Objects;
import java.util.stream.IntStream;

/** Moves a state by its modes of motion, and may put one hard turn in its way. */
final class KinematicTarget extends SimulatedTarget {
  private static final double TURN_SECONDS = 12;

  /** The acceleration, in m/s², with which a confined target turns back. */
  private static final double HOMING = 0.05;

  private final Switching motion;
  private final Sampler sampler;
  private final int[] plane;
  private final Place centre;
  private final double rim;
  private int mode;
  private double elapsed;
  private double turnStart = Double.POSITIVE_INFINITY;
  private double turnRate;

  KinematicTarget(StateSpace space, Scenario scenario, Place centre, Sampler sampler) {
    this.centre = centre;
    this.rim =
        scenario.course() == Scenario.Course.CONFINED && space.prior() instanceof FirstMeasurement
            ? scenario.radius()
            : Double.POSITIVE_INFINITY;
    this.motion = space.motion();
    this.sampler = sampler;
    this.plane = ConstantVelocity.STATE.stream().mapToInt(motion.state()::indexOf).toArray();
    mode =
        sampler.pick(
            IntStream.range(0, motion.modes().size()).mapToDouble(motion::share).toArray());
    if (!(space.prior() instanceof FirstMeasurement first)) {
      state = sampler.from(space.prior());
      return;
    }
    boolean crossing = scenario.course() == Scenario.Course.CROSSING;
    double bearing = sampler.uniform(0, 360);
    Place place =
        centre.toward(
            bearing, scenario.radius() * Math.sqrt(sampler.uniform(crossing ? 0.3 : 0, 1)));
    double course = crossing ? bearing + 180 + sampler.uniform(-25, 25) : sampler.uniform(0, 360);
    Place velocity =
        Place.ORIGIN.toward(course, first.spread()[plane[2]] * sampler.uniform(0.6, 1.2));
    state = new double[motion.state().size()];
    set(new double[] {place.x(), place.y(), velocity.x(), velocity.y()});
    Axes axes = Axes.of(motion.state());
    if (axes.dimensions() == 3) {
      double[] height =
          Objects.requireNonNullElse(
              first.height(), new double[] {0.3 * scenario.radius(), 0.6 * scenario.radius()});
      state[axes.position()[2]] = sampler.uniform(height[0], height[1]);
    }
    if (axes.tone() >= 0) {
      state[axes.tone()] = sampler.uniform(100, 1000);
    }
    if (sampler.chance(scenario.manoeuvres())) {
      turnStart = sampler.uniform(0.35, 0.65) * scenario.steps() * scenario.interval();
      turnRate = sampler.uniform(90, 150) / TURN_SECONDS * (sampler.chance(0.5) ? 1 : -1);
    }
  }

  private void set(double[] kinematic) {
    IntStream.range(0, plane.length).forEach(i -> state[plane[i]] = kinematic[i]);
  }

  @Override
  void advance(double dt) {
    if (rim < Double.POSITIVE_INFINITY) {
      turnBack(dt);
    }
    mode =
        motion.modes().size() == 1
            ? 0
            : sampler.pick(Matrices.elements(motion.transition(dt).getRow(mode)));
    double turning =
        Math.min(elapsed + dt, turnStart + TURN_SECONDS) - Math.max(elapsed, turnStart);
    elapsed += dt;
    if (turning > 0) {
      double[] before = {
        state[plane[0]], state[plane[1]], state[plane[2]], state[plane[3]], turnRate * turning / dt
      };
      int up = motion.state().indexOf("vz");
      if (up >= 0) {
        state[motion.state().indexOf("z")] += dt * state[up];
      }
      set(new CoordinatedTurn(0, 0).advance(before, dt));
    } else {
      state =
          sampler.around(
              motion.modes().get(mode).advance(state, dt), motion.modes().get(mode).noise(dt));
    }
  }

  private void turnBack(double dt) {
    double east = state[plane[0]] - centre.x();
    double north = state[plane[1]] - centre.y();
    double range = Math.sqrt(east * east + north * north);
    if (range > rim) {
      state[plane[2]] -= HOMING * dt * east / range;
      state[plane[3]] -= HOMING * dt * north / range;
    }
  }

  @Override
  Place place() {
    return plane[0] < 0 || plane[1] < 0
        ? Place.ORIGIN
        : new Place(state[plane[0]], state[plane[1]]);
  }
}
