package io.risktrack.formats.model;

import io.risktrack.filter.Constraint;
import io.risktrack.formats.record.Row;
import io.risktrack.motion.Dynamics;
import io.risktrack.motion.MarkovChain;
import io.risktrack.motion.Motion;
import io.risktrack.motion.Switching;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.track.Alert;
import io.risktrack.track.ChangePolicy;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A model's constraint and its alerts about sensors, which share one budget of false alerts.
 *
 * @param sensorRate see {@link TrackPolicy#sensorAlerts}
 */
record AlertSettings(@Nullable Constraint constraint, double sensorRate) {
  /** The part of the budget that goes to alerts about sensors, where there can be any. */
  private static final double SENSORS_SHARE = 0.2;

  static AlertSettings read(Setting file, Dynamics dynamics, Stations stations) {
    Setting constraint =
        file.get("constraint").allow("mode", "false_alerts", "mu", "credit", "measurement_weight");
    Constraint.Mode mode =
        Constraint.Mode.valueOf(
            constraint
                .get("mode")
                .choice(List.of("watch", "mixed", "minimax"))
                .toUpperCase(Locale.ROOT));
    Optional<String> byHand =
        mode == Constraint.Mode.MINIMAX
            ? Optional.of("mode: minimax")
            : Stream.of("mu", "credit", "measurement_weight")
                .filter(key -> constraint.get(key).isPresent())
                .findFirst();
    Setting asked = constraint.get("false_alerts");
    asked.require(
        !asked.isPresent() || byHand.isEmpty(),
        "cannot go with "
            + byHand.orElse("")
            + ", since the whole constraint follows from the rate. Remove one of them");
    double rate = asked.positive(Constraint.USUAL_RATE);
    asked.require(
        rate <= Constraint.HIGHEST_RATE,
        "is the alerts for each step, and can be met only up to 0.01. For more, give mu and credit,"
            + " or run: risktrack tune --alert-rate");
    asked.require(rate >= Constraint.LOWEST_RATE, "must be at least 1e-300");
    boolean calibrated = constraint.isPresent() && byHand.isEmpty();

    boolean comparable = dynamics instanceof Motion || dynamics instanceof Switching;
    Setting sensors = file.get("alerts").get("sensors");
    boolean wanted = sensors.flag(calibrated && comparable);
    sensors.require(
        !wanted || comparable,
        "needs a continuous state with white noise, so not a markov-chain, gaussian-process or"
            + " diffusion. Remove it");
    double sensorRate = wanted && stations.areSeveral() ? SENSORS_SHARE * rate : 0;
    if (calibrated) {
      return new AlertSettings(Constraint.forRate(mode, rate - sensorRate, dynamics), sensorRate);
    }
    return new AlertSettings(
        constraint.isPresent() ? byHand(constraint, mode, dynamics, stations) : null, sensorRate);
  }

  /** Null unless the state has a place and a velocity. */
  static @Nullable ChangePolicy change(Parts parts) {
    List<String> state = parts.dynamics().state();
    Constraint constraint = parts.constraint();
    if (parts.space().isEmpty() || !state.containsAll(List.of(Row.X, Row.Y, "vx", "vy"))) {
      return null;
    }
    Axes axes = Axes.of(state);
    int east = axes.velocity()[0];
    Setting least = parts.file().get("alerts").get("min_change").allow("velocity", "place");
    return new ChangePolicy(
        axes,
        parts.space().orElseThrow().motion().modes().stream()
            .mapToDouble(mode -> mode.noise(1).get(east, east))
            .min()
            .orElseThrow(),
        least.isPresent()
            ? new Alert.Change(
                least.get("velocity").atLeastZero(Double.POSITIVE_INFINITY),
                least.get("place").atLeastZero(Double.POSITIVE_INFINITY))
            : null,
        constraint != null && constraint.calibrated());
  }

  /** Refuses a least change that could have no effect. */
  static void checkChange(Parts parts) {
    Setting least = parts.file().get("alerts").get("min_change");
    ChangePolicy change = change(parts);
    least.require(
        !least.isPresent() || (change != null && parts.constraint() != null),
        "needs a constraint, and a continuous state with x, y, vx and vy");
    least.require(
        !least.isPresent() || !least.entries().isEmpty(),
        "needs a velocity or a place, as in: min_change: {velocity: 1.5, place: 100}");
  }

  boolean isCalibrated() {
    return constraint != null && constraint.calibrated();
  }

  private static Constraint byHand(
      Setting constraint, Constraint.Mode mode, Dynamics dynamics, Stations stations) {
    Setting credit = constraint.get("credit");
    Setting weight = constraint.get("measurement_weight");
    weight.require(
        !weight.isPresent() || dynamics instanceof MarkovChain,
        "is only for a markov-chain. A continuous state's residuals are priced by the sensor's"
            + " noise: remove it");
    SimpleMatrix price = null;
    for (Station station : weight.isPresent() ? stations.all() : List.<Station>of()) {
      price = weight.covariance(station.fields().size(), false);
    }
    return new Constraint(
        mode,
        constraint.get("mu").positive(0.9),
        credit.isPresent() && credit.text().equals("unlimited")
            ? Double.POSITIVE_INFINITY
            : credit.atLeastZero(20),
        price);
  }
}
