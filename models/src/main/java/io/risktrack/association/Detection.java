package io.risktrack.association;

import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import java.util.Optional;

/**
 * A measurement of no known target, by a {@link PlanarSensor}.
 *
 * @param time in microseconds
 * @param sensor the name of the very sensor, where one instrument stands for many
 * @param payload whatever the caller wants back when the detection joins a track
 */
public record Detection<T>(long time, String sensor, Measurement measurement, T payload) {
  PlanarSensor planar() {
    return (PlanarSensor) measurement.instrument().sensor();
  }

  double bearing() {
    return measurement.values()[0];
  }

  Optional<Place> place() {
    return planar().locate(measurement.values(), measurement.at());
  }
}
