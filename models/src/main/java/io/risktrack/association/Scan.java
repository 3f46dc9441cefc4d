package io.risktrack.association;

import io.risktrack.filter.kalman.PlanarGaussian;
import io.risktrack.sensor.PlanarSensor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** One sensor's scan, and how well each of its detections fits a track. */
final class Scan<T> {
  final List<Detection<T>> detections;

  /** An index into the area's outlooks. */
  final int sensor;

  final Outlook<T> outlook;
  final AssociationOptions.Coverage coverage;
  final long time;

  /** What a miss takes from a track's score. */
  final double missCost;

  private final Geometry geometry;
  private final Area<T> area;
  private final long firstSerial;
  private final double hitBonus;
  private final Geometry.Finder finder;
  private final double[] predicted = new double[PlanarGaussian.SIZE];
  private final double[] shifted = new double[PlanarGaussian.SIZE];

  /** The detections are in order of time. The area takes note of them. */
  Scan(
      AssociationOptions options,
      Geometry geometry,
      Area<T> area,
      int sensor,
      List<Detection<T>> detections) {
    this.geometry = geometry;
    this.area = area;
    this.detections = detections;
    this.sensor = sensor;
    this.outlook = area.outlooks.get(sensor);
    this.coverage = options.coverageOf(detections.get(0).measurement().instrument());
    long first = detections.get(0).time();
    this.time = first + (detections.get(detections.size() - 1).time() - first) / 2;
    this.firstSerial = area.lastSerial + 1;
    area.lastSerial += detections.size();
    outlook.see(detections);
    this.missCost = -StrictMath.log(1 - coverage.detection());
    this.hitBonus =
        StrictMath.log(coverage.detection() / outlook.density(detections.get(0).planar()));
    this.finder = geometry.index(detections, (time - first) / 1e6);
  }

  boolean isOfBearings() {
    return detections.get(0).planar().kind() == PlanarSensor.Kind.BEARING;
  }

  Area.Held<T> held(int detection) {
    return new Area.Held<>(firstSerial + detection, detections.get(detection).payload());
  }

  /** Each free detection that would do more for the track's score than a miss, and by how much. */
  List<Assignment.Edge> edges(Candidate<T> track, IntPredicate free) {
    List<Assignment.Edge> edges = new ArrayList<>(2);
    finder.near(
        geometry.predict(track, time, predicted),
        i -> {
          if (free.test(i)) {
            Detection<T> detection = detections.get(i);
            double[] belief =
                detection.time() == time
                    ? predicted
                    : geometry.predict(track, detection.time(), shifted);
            double gain = hitBonus + geometry.logDensity(belief, detection) + missCost;
            if (gain > 0) {
              edges.add(new Assignment.Edge(i, -gain));
            }
          }
        });
    return edges;
  }

  /** Whether the sensor should have seen a track. */
  boolean covers(Candidate<T> track) {
    if (area.inBearingSpace) {
      return true;
    }
    Detection<T> any = detections.get(0);
    double range =
        any.measurement().at().distance(Geometry.placeOf(geometry.predict(track, time, predicted)));
    boolean learnt =
        any.planar().kind() == PlanarSensor.Kind.RANGE_BEARING
            && Double.isInfinite(coverage.farthest());
    return !(range < coverage.nearest()
        || range > (learnt ? outlook.farthest() : coverage.farthest()));
  }
}
