package io.risktrack.association;

import io.risktrack.math.Angles;
import io.risktrack.math.Matrices;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.Lifted;
import io.risktrack.sensor.LinearSensor;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.Earth;
import io.risktrack.sensor.spatial.Quantity;
import io.risktrack.sensor.spatial.Space;
import io.risktrack.sensor.spatial.SpatialSensor;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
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

  /**
   * The position that these values fix or, for a {@link Locus#LINE}, the line's direction, for each
   * metre in the plane.
   */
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

  /** How many components a position has. */
  default int dimensions() {
    return locus() == Locus.ANGLE
        ? 1
        : sensor() instanceof SpatialSensor spatial ? spatial.space().axes().dimensions() : 2;
  }

  /**
   * The geometry of a sensor in any dimension. Association uses those of its values that depend on
   * the place alone, which come first.
   */
  static SensorGeometry spatial(SpatialSensor given, Earth earth) {
    int dimensions = given.space().axes().dimensions();
    List<Quantity> quantities = given.quantities().stream().filter(Quantity::isPositional).toList();
    Space space =
        new Space(
                Axes.of(
                    dimensions == 2
                        ? ConstantVelocity.STATE
                        : new Lifted(new ConstantVelocity(0), 0).state()),
                Earth.FLAT,
                Double.NaN)
            .on(earth);
    SpatialSensor sensor =
        SpatialSensor.of(
            space,
            quantities,
            IntStream.range(0, quantities.size()).mapToDouble(given::sigma).toArray());
    if (!sensor.has(Quantity.X) && !sensor.has(Quantity.RANGE)) {
      return of(
          sensor,
          Locus.LINE,
          (values, at) -> {
            double elevation = sensor.value(values, Quantity.ELEVATION, 0);
            return Arrays.copyOf(
                new double[] {
                  Angles.sin(values[0]),
                  Angles.cos(values[0]),
                  Angles.sin(elevation) / Angles.cos(elevation)
                },
                dimensions);
          });
    }
    return of(
        sensor,
        Locus.POINT,
        (values, at) -> {
          Place place =
              sensor.has(Quantity.X)
                  ? sensor.locate(values, at).orElseThrow()
                  : sensor.along(values, at, Math.max(values[1], sensor.sigma(1)));
          return Arrays.copyOf(new double[] {place.x(), place.y(), place.z()}, dimensions);
        });
  }

  /** The geometry of a lone observer, whose tracks are a bearing and its rate. */
  static SensorGeometry bearingSpace(Sensor given) {
    SimpleMatrix bearing = new SimpleMatrix(new double[][] {{1, 0}});
    return of(
        new LinearSensor(
            given.fields().subList(0, 1), bearing, Matrices.resize(given.noise(), 1, 1), 360),
        Locus.ANGLE,
        (values, at) -> new double[] {values[0]});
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
