package io.risktrack.formats.model;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Polynomial;
import io.risktrack.motion.Dynamics;
import io.risktrack.motion.MarkovChain;
import io.risktrack.sensor.LinearSensor;
import io.risktrack.sensor.PolynomialSensor;
import io.risktrack.sensor.Sensor;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.ejml.simple.SimpleMatrix;

/** The sensors whose values are a function that the model spells out. */
final class SensorTypes implements Plugin {
  @Override
  public void register(Types types) {

    types.sensor(
        "linear",
        List.of("fields", "matrix", "noise", "noise_kernel", "correlation"),
        SensorTypes::linear);
    types.sensor("polynomial", List.of("fields", "coefficients", "noise"), SensorTypes::polynomial);
  }

  static List<String> fields(Setting sensor) {
    Setting fields = sensor.need("fields", "[voltage]");
    for (String field : fields.names()) {
      Columns.Column column = Columns.STANDARD.resolve(field);
      fields.require(
          column.isOptional()
              || (column.kind() != Columns.Kind.TIME && column.kind() != Columns.Kind.TEXT),
          "cannot have \""
              + field
              + "\", which records use for their "
              + Columns.fieldOf(field)
              + ". Choose another name");
    }
    return fields.names();
  }

  /** One standard deviation for each field, by name. A lone number serves fields of one unit. */
  static double[] sigmas(Setting sigma, List<String> fields, boolean zeroAllowed) {
    ToDoubleFunction<Setting> value = zeroAllowed ? Setting::atLeastZero : Setting::positive;
    String example =
        fields.stream()
            .map(field -> field + (field.equals(Row.BEARING) ? ": 1" : ": 15"))
            .collect(Collectors.joining(", ", "sigma: {", "}"));
    if (!sigma.isMap()) {
      sigma.require(
          !sigma.isList() && (fields.size() == 1 || !fields.contains(Row.BEARING)),
          "must name its fields, as in: " + example);
      return fields.stream().mapToDouble(field -> value.applyAsDouble(sigma)).toArray();
    }
    sigma.allow(fields);
    for (String field : fields) {
      sigma.require(
          zeroAllowed || sigma.get(field).isPresent(),
          "has no \"%s\". This sensor needs %s, as in: %s"
              .formatted(
                  field,
                  fields.size() == 1 ? "it" : fields.size() == 2 ? "both" : "them all",
                  example));
    }
    return fields.stream()
        .map(sigma::get)
        .mapToDouble(given -> given.isPresent() ? value.applyAsDouble(given) : 0)
        .toArray();
  }

  private static Sensor linear(Setting sensor, Dynamics dynamics) {
    List<String> fields = fields(sensor);
    SimpleMatrix matrix =
        sensor.need("matrix", "[[1, 0]]").matrix(fields.size(), dynamics.state().size());
    double wrap =
        dynamics instanceof MarkovChain chain ? chain.circumference() * matrix.elementMaxAbs() : 0;
    return SignalTypes.colour(
        new LinearSensor(fields, matrix, noise(sensor, fields.size()), wrap), sensor, dynamics);
  }

  private static Sensor polynomial(Setting sensor, Dynamics dynamics) {
    List<String> fields = fields(sensor);
    sensor.require(
        fields.size() == 1 && dynamics.state().size() == 1,
        "is a polynomial, so it needs one field and a state of one component");
    return new PolynomialSensor(
        fields,
        new Polynomial(sensor.need("coefficients", "[0, 1, 0.3]").numbers()),
        noise(sensor, 1));
  }

  private static SimpleMatrix noise(Setting sensor, int fields) {
    boolean implied =
        !sensor.get("noise").isPresent()
            && (sensor.get("noise_kernel").isPresent() || sensor.get("noise_by_state").isPresent());
    return implied
        ? SimpleMatrix.identity(fields)
        : sensor.need("noise", "[[0.5]]").covariance(fields, true);
  }
}
