package io.risktrack.association;

import io.risktrack.math.Angles;
import io.risktrack.sensor.LinearSensor;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.sensor.Sensor;
import java.util.function.BiFunction;
import org.ejml.simple.SimpleMatrix;

/**
 * All that association asks of a kind of sensor. Its {@link Sensor} predicts and linearises, on a
 * state of position and then velocity. The other methods say how its detections start tracks.
 */
public interface SensorGeometry {
  /** What one detection tells of a target's position. */
  enum Locus {
    /** It fixes the position, so it can start a track. */
    POINT,
    /**
     * It puts the target on a line from the sensor, so it takes several sensors to start a track.
     */
    LINE,
    /** It is the position itself, in a space of angles where distances have no meaning. */
    ANGLE
  }

  Sensor sensor();

  Locus locus();

  /** The position that these values fix or, for a {@link Locus#LINE}, the line's unit direction. */
  double[] locate(double[] values, Place at);

  /** The geometry of a sensor of position, bearing, or range and bearing, in the plane. */
  static SensorGeometry planar(PlanarSensor given) {
    PlanarSensor sensor = PlanarSensor.of(given.kind(), given.sigma());
    return switch (given.kind()) {
      case POSITION -> of(sensor, Locus.POINT, (values, at) -> values);
      case BEARING ->
          of(
              sensor,
              Locus.LINE,
              (values, at) -> new double[] {Angles.sin(values[0]), Angles.cos(values[0])});
      case RANGE_BEARING ->
          of(
              sensor,
              Locus.POINT,
              (values, at) -> {
                // At the sensor's own place the bearing has no derivative.
                Place place = at.toward(values[0], Math.max(values[1], sensor.sigma()[1]));
                return new double[] {place.x(), place.y()};
              });
    };
  }

  /** The geometry of a lone observer, whose tracks are a bearing and its rate. */
  static SensorGeometry bearingSpace(PlanarSensor given) {
    SimpleMatrix bearing = new SimpleMatrix(new double[][] {{1, 0}});
    return of(
        new LinearSensor(given.fields(), bearing, given.noise(), 360),
        Locus.ANGLE,
        (values, at) -> values);
  }

  private static SensorGeometry of(
      Sensor sensor, Locus locus, BiFunction<double[], Place, double[]> locator) {
    record Simple(Sensor sensor, Locus locus, BiFunction<double[], Place, double[]> locator)
        implements SensorGeometry {
      @Override
      public double[] locate(double[] values, Place at) {
        return locator.apply(values, at);
      }
    }
    return new Simple(sensor, locus, locator);
  }
}
