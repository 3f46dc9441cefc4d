package io.risktrack.sensor.modifier;

import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** A sensor that changes one thing about another, and leaves the rest to it. */
public interface Modifier extends Sensor {
  Sensor sensor();

  /** The same change to another sensor. */
  Sensor around(Sensor other);

  /** A sensor with a change made beneath all of its modifiers. */
  static Sensor beneath(Sensor sensor, UnaryOperator<Sensor> change) {
    return sensor instanceof Modifier modifier
        ? modifier.around(beneath(modifier.sensor(), change))
        : change.apply(sensor);
  }

  /** A sensor without its modifiers. */
  static Sensor bare(Sensor sensor) {
    return sensor instanceof Modifier modifier ? bare(modifier.sensor()) : sensor;
  }

  @Override
  default List<String> fields() {
    return sensor().fields();
  }

  @Override
  default SimpleMatrix noise() {
    return sensor().noise();
  }

  @Override
  default double covariance(int row, int column) {
    return sensor().covariance(row, column);
  }

  @Override
  default double period(int field) {
    return sensor().period(field);
  }

  @Override
  default int slot(int field) {
    return sensor().slot(field);
  }

  @Override
  default Locus locus() {
    return sensor().locus();
  }

  @Override
  default Optional<Place> locate(double[] values, Place at) {
    return sensor().locate(values, at);
  }

  @Override
  default Place along(double[] values, Place at, double range) {
    return sensor().along(values, at, range);
  }

  @Override
  default List<Place> receivers() {
    return sensor().receivers();
  }

  @Override
  default double @Nullable [] pivot(double[] state, double[] values, double[] residual, Place at) {
    return sensor().pivot(state, values, residual, at);
  }

  @Override
  default double[] difference(double[] values, double[] from) {
    return sensor().difference(values, from);
  }
}
