package io.risktrack.formats.model;

import io.risktrack.math.Polynomial;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.CoordinatedTurn;
import io.risktrack.motion.DampedVelocity;
import io.risktrack.motion.Dynamics;
import io.risktrack.motion.Extended;
import io.risktrack.motion.Lifted;
import io.risktrack.motion.LinearMotion;
import io.risktrack.motion.Motion;
import io.risktrack.motion.PolynomialMotion;
import io.risktrack.motion.Switching;
import io.risktrack.sensor.spatial.Axes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** The motions that move a continuous state a step at a time. */
final class MotionTypes implements Plugin {
  /** A mode that does not turn forgets the turn rate quickly, and keeps this much doubt of it. */
  private static final Extended.Drift IDLE_TURN = new Extended.Drift("turn_rate", 2, 1);

  @Override
  public void register(Types types) {
    types.motion(
        "constant-velocity",
        kinematic("noise", "persistence"),
        (motion, state) -> implied(lifted(straight(motion), motion, motion), state));
    types.motion(
        "coordinated-turn",
        kinematic("noise", "turn_noise"),
        (motion, state) ->
            implied(
                lifted(
                    new CoordinatedTurn(
                        motion.need("noise", "0.1").atLeastZero(),
                        motion.get("turn_noise").atLeastZero(0.1)),
                    motion,
                    motion),
                state));
    types.motion(
        "switching",
        kinematic("modes", "dwell"),
        (motion, state) -> switching(motion, state, types));
    types.motion("linear", List.of("transition", "noise"), MotionTypes::linear);
    types.motion("polynomial", List.of("coefficients", "noise"), MotionTypes::polynomial);
  }

  private static List<String> kinematic(String... keys) {
    return Stream.concat(
            Stream.of(keys), Stream.of("dimensions", "vertical_noise", "frequency_noise"))
        .toList();
  }

  private static Motion straight(Setting motion) {
    double noise = motion.need("noise", "0.1").atLeastZero();
    return motion.get("persistence").isPresent()
        ? new DampedVelocity(noise, motion.get("persistence").positive())
        : new ConstantVelocity(noise);
  }

  private static boolean isTall(Setting motion) {
    return motion.get("dimensions").count(2, 3, 2) == 3;
  }

  /** Adds a height if the model's motion has one. The mode is that motion, or one of its modes. */
  private static Motion lifted(Motion plane, Setting motion, Setting mode) {
    Setting vertical =
        mode.get("vertical_noise").isPresent()
            ? mode.get("vertical_noise")
            : motion.get("vertical_noise");
    if (!isTall(motion)) {
      vertical.require(
          !vertical.isPresent() || !motion.path().equals("motion"), "needs dimensions: 3");
      return plane;
    }
    mode.require(
        Collections.indexOfSubList(plane.state(), ConstantVelocity.STATE) == 0,
        "cannot have a height, since its state does not begin with x, y, vx and vy");
    return new Lifted(
        plane,
        vertical.atLeastZero(
            plane instanceof DampedVelocity damped ? damped.density() : plane.noise(1).get(2, 2)));
  }

  /** Adds the frequency that the target sends, which wanders by `frequency_noise`. */
  static Dynamics withTone(Dynamics dynamics, Setting motion) {
    List<Extended.Drift> tone =
        List.of(Extended.Drift.walk(Axes.TONE, motion.get("frequency_noise").atLeastZero(0)));
    if (dynamics.state().contains(Axes.TONE)) {
      return dynamics;
    }
    if (dynamics instanceof Switching switching) {
      return switching.with(tone);
    }
    if (dynamics instanceof Motion own) {
      return Extended.of(own, tone);
    }
    throw motion.error("cannot carry a tone. Use constant-velocity, coordinated-turn or switching");
  }

  /** The names of a state that its motion does not imply. */
  static List<String> names(Setting state) {
    state.require(
        state.isPresent(),
        "is missing. This motion needs the names of its components, as in: state: [position,"
            + " speed]");
    return state.names();
  }

  private static Motion implied(Motion motion, Setting state) {
    state.require(
        !state.isPresent() || state.names().equals(motion.state()),
        "must be " + motion.state() + " for this motion. It can be left out");
    return motion;
  }

  private static Motion linear(Setting motion, Setting state) {
    List<String> names = names(state);
    return new LinearMotion(
        names,
        motion.need("transition", "[[1, 1], [0, 1]]").matrix(names.size(), names.size()),
        motion.need("noise", "[[0.1, 0], [0, 0.1]]").covariance(names.size(), false));
  }

  private static Motion polynomial(Setting motion, Setting state) {
    state.require(names(state).size() == 1, "must have one component for a polynomial motion");
    return new PolynomialMotion(
        names(state),
        new Polynomial(motion.need("coefficients", "[0, 1.05, 0, -0.05]").numbers()),
        motion.need("noise", "[[0.1]]").covariance(1, false));
  }

  private static Switching switching(Setting motion, Setting state, Types types) {
    Setting listed =
        motion.need(
            "modes",
            "[{type: constant-velocity, noise: 0.003}, {type: constant-velocity, noise: 0.5}]");
    List<Motion> modes = new ArrayList<>();
    List<Setting> given = List.copyOf(listed.isMap() ? listed.entries().values() : listed.items());
    for (Setting mode : given) {
      mode.get("vertical_noise")
          .require(
              isTall(motion) || !mode.get("vertical_noise").isPresent(),
              "needs dimensions: 3 beside \"modes\"");
      for (String key : List.of("dimensions", "frequency_noise")) {
        mode.get(key).require(!mode.get(key).isPresent(), "is given once, beside \"modes\"");
      }
      if (!(types.readMotion(mode, isTall(motion) ? motion.get("state") : state)
          instanceof Motion step)) {
        throw mode.error(
            "cannot be a mode. Use constant-velocity, coordinated-turn, linear or polynomial");
      }
      modes.add(step);
    }
    if (modes.stream().anyMatch(CoordinatedTurn.class::isInstance)) {
      modes.replaceAll(
          mode ->
              mode instanceof ConstantVelocity || mode instanceof DampedVelocity
                  ? Extended.of(mode, List.of(IDLE_TURN))
                  : mode);
    }
    for (int i = 0; isTall(motion) && i < modes.size(); i++) {
      modes.set(i, implied(lifted(modes.get(i), motion, given.get(i)), state));
    }
    listed.require(
        modes.stream().map(Motion::state).distinct().count() == 1,
        "must be one or more motions of the same state");
    Setting dwell = motion.need("dwell", "60");
    List<Setting> stays =
        dwell.isList()
            ? dwell.items(modes.size(), "mode")
            : Collections.nCopies(modes.size(), dwell);
    return new Switching(modes, stays.stream().mapToDouble(Setting::positive).toArray());
  }
}
