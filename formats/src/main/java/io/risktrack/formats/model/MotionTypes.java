package io.risktrack.formats.model;

import io.risktrack.math.Polynomial;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.CoordinatedTurn;
import io.risktrack.motion.Extended;
import io.risktrack.motion.LinearMotion;
import io.risktrack.motion.Motion;
import io.risktrack.motion.PolynomialMotion;
import io.risktrack.motion.Switching;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The motions that move a continuous state a step at a time. */
final class MotionTypes implements Plugin {
  /** A mode that does not turn forgets the turn rate quickly, and keeps this much doubt of it. */
  private static final Extended.Drift IDLE_TURN = new Extended.Drift("turn_rate", 2, 1);

  @Override
  public void register(Types types) {
    types.motion(
        "constant-velocity",
        List.of("noise"),
        (motion, state) ->
            implied(new ConstantVelocity(motion.need("noise", "0.1").atLeastZero()), state));
    types.motion(
        "coordinated-turn",
        List.of("noise", "turn_noise"),
        (motion, state) ->
            implied(
                new CoordinatedTurn(
                    motion.need("noise", "0.1").atLeastZero(),
                    motion.get("turn_noise").atLeastZero(0.1)),
                state));
    types.motion(
        "switching", List.of("modes", "dwell"), (motion, state) -> switching(motion, state, types));
    types.motion("linear", List.of("transition", "noise"), MotionTypes::linear);
    types.motion("polynomial", List.of("coefficients", "noise"), MotionTypes::polynomial);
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
    for (Setting mode : listed.isMap() ? listed.entries().values() : listed.items()) {
      if (!(types.readMotion(mode, state) instanceof Motion step)) {
        throw mode.error(
            "cannot be a mode. Use constant-velocity, coordinated-turn, linear or polynomial");
      }
      modes.add(step);
    }
    if (modes.stream().anyMatch(CoordinatedTurn.class::isInstance)) {
      modes.replaceAll(
          mode -> mode instanceof ConstantVelocity ? Extended.of(mode, List.of(IDLE_TURN)) : mode);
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
