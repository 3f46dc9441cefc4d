package io.risktrack.formats.model;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Matrices;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.Dynamics;
import io.risktrack.motion.Lifted;
import io.risktrack.sensor.LinearSensor;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.DifferenceSensor;
import io.risktrack.sensor.spatial.Earth;
import io.risktrack.sensor.spatial.Quantity;
import io.risktrack.sensor.spatial.Space;
import io.risktrack.sensor.spatial.SpatialSensor;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** The sensors that see where a target is. Each measures the values that its `sigma` names. */
final class GeometricTypes implements Plugin {

  @Override
  public void register(Types types) {
    add(
        types,
        "position",
        List.of(),
        (sensor, dynamics) ->
            read(
                sensor,
                dynamics,
                PlanarSensor.Kind.POSITION,
                List.of(Quantity.X, Quantity.Y),
                List.of(Quantity.Z, Quantity.SPEED, Quantity.COURSE)));
    add(
        types,
        "bearing",
        List.of("wave_speed"),
        (sensor, dynamics) ->
            read(
                sensor,
                dynamics,
                PlanarSensor.Kind.BEARING,
                List.of(Quantity.BEARING),
                List.of(Quantity.ELEVATION, Quantity.FREQUENCY)));
    add(
        types,
        "range-bearing",
        List.of("range_optional"),
        (sensor, dynamics) ->
            read(
                sensor,
                dynamics,
                PlanarSensor.Kind.RANGE_BEARING,
                List.of(Quantity.BEARING, Quantity.RANGE),
                List.of(Quantity.ELEVATION, Quantity.RANGE_RATE)));
    add(
        types,
        "range",
        List.of(),
        (sensor, dynamics) -> read(sensor, dynamics, null, List.of(Quantity.RANGE), List.of()));
    add(types, "range-difference", List.of("wave_speed"), GeometricTypes::difference);
    add(types, "arrival", List.of("wave_speed", "window"), GeometricTypes::arrival);
  }

  private static void add(Types types, String name, List<String> keys, Types.SensorType type) {
    types.sensor(name, Stream.concat(Stream.of("sigma"), keys.stream()).toList(), type);
  }

  /** Whether a sensor is of a tone, for which the state needs a component. */
  static boolean hearsTone(Setting sensor) {
    return sensor.isMap()
        && sensor.get("type").isPresent()
        && sensor.get("type").text().equals("bearing")
        && sensor.get("sigma").isMap()
        && sensor.get("sigma").get(Row.FREQUENCY).isPresent();
  }

  /** The plane's own kind serves if the state is flat and no optional value is named. */
  private static Sensor read(
      Setting sensor,
      Dynamics dynamics,
      PlanarSensor.@Nullable Kind kind,
      List<Quantity> required,
      List<Quantity> optional) {
    Setting sigma =
        sensor.need(
            "sigma", kind == PlanarSensor.Kind.RANGE_BEARING ? "{bearing: 1, range: 15}" : "1");
    List<String> state = dynamics.state();
    Axes axes = Axes.of(state);
    if (sigma.isMap()) {
      sigma.allow(
          Stream.concat(required.stream(), optional.stream()).map(Quantity::field).toList());
    }
    // A lone number has always meant x and y, so it covers z only where the motion says that z is a
    // height.
    boolean tall = Lifted.isIn(dynamics);
    List<Quantity> quantities =
        Stream.concat(
                required.stream(),
                optional.stream()
                    .filter(
                        quantity ->
                            sigma.isMap()
                                ? sigma.get(quantity.field()).isPresent()
                                : tall && quantity == Quantity.Z))
            .toList();
    double[] sigmas =
        SensorTypes.sigmas(sigma, quantities.stream().map(Quantity::field).toList(), false);
    if (quantities.equals(List.of(Quantity.BEARING)) && state.contains(Row.BEARING)) {
      return new LinearSensor(
          List.of(Row.BEARING),
          SimpleMatrix.identity(state.size()).getRow(state.indexOf(Row.BEARING)),
          Matrices.column(sigmas[0] * sigmas[0]),
          360);
    }
    requirePlane(sensor, state);
    if (kind != null && !tall && quantities.equals(required)) {
      return new PlanarSensor(kind, sigmas, state.indexOf(Row.X), state.indexOf(Row.Y));
    }
    for (Quantity quantity : quantities) {
      sigma.require(
          axes.dimensions() == 3 || (quantity != Quantity.Z && quantity != Quantity.ELEVATION),
          "has \""
              + quantity.field()
              + "\", which needs a height in the state. Give the motion dimensions: 3");
      sigma.require(
          quantity.isPositional() || state.containsAll(ConstantVelocity.STATE),
          "has \"" + quantity.field() + "\", which needs vx and vy in the state");
    }
    sigma.require(
        quantities.contains(Quantity.SPEED) == quantities.contains(Quantity.COURSE),
        "must have both speed and course, or neither");
    return SpatialSensor.of(
        space(sensor, state, quantities.contains(Quantity.FREQUENCY)), quantities, sigmas);
  }

  private static Sensor difference(Setting sensor, Dynamics dynamics) {
    double sigma =
        SensorTypes.sigmas(sensor.need("sigma", "0.3"), List.of(DifferenceSensor.FIELD), false)[0];
    return DifferenceSensor.of(
        space(sensor, dynamics.state(), false), Place.ORIGIN, sigma / Math.sqrt(2), false);
  }

  private static Sensor arrival(Setting sensor, Dynamics dynamics) {
    double seconds =
        SensorTypes.sigmas(sensor.need("sigma", "0.001"), List.of(Columns.TIME), false)[0];
    Space space = space(sensor, dynamics.state(), true);
    sensor
        .get("bias")
        .require(
            !sensor.get("bias").isPresent(),
            "is not for arrivals. For a clock that is known to be out, give offset: {time:"
                + " SECONDS}");
    return DifferenceSensor.of(
        space,
        Place.ORIGIN,
        seconds * space.waveSpeed(),
        dynamics.state().containsAll(ConstantVelocity.STATE));
  }

  private static Space space(Setting sensor, List<String> state, boolean waves) {
    requirePlane(sensor, state);
    return new Space(
        Axes.of(state),
        Earth.FLAT,
        waves
            ? sensor.need("wave_speed", "1500").positive()
            : sensor.get("wave_speed").positive(Double.NaN));
  }

  private static void requirePlane(Setting sensor, List<String> state) {
    sensor.require(
        state.contains(Row.X) && state.contains(Row.Y),
        "needs components named x and y in the state. For other states, use type: linear");
  }
}
