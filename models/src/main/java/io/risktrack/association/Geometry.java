package io.risktrack.association;

import io.risktrack.filter.kalman.PlanarGaussian;
import io.risktrack.filter.kalman.PlanarLinearisation;
import io.risktrack.math.Angles;
import io.risktrack.math.NumericalFailure;
import io.risktrack.math.Packer;
import io.risktrack.motion.Extended;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.prior.Start;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;

/**
 * Association's own small filter. Its beliefs are {@link PlanarGaussian} Gaussians: in the plane,
 * or in bearing space, where x is the bearing and y is unused.
 */
final class Geometry {
  /**
   * In bearing space the second value is a dummy with this error, which the density divides out.
   */
  private static final double UNUSED = 1e6;

  private final AssociationOptions options;
  private final boolean bearingSpace;
  private final FirstMeasurement prior;
  private final PlanarLinearisation tangent = new PlanarLinearisation();

  Geometry(AssociationOptions options) {
    this.options = options;
    this.bearingSpace = options.passive() == AssociationOptions.Passive.BEARING_SPACE;
    this.prior = new FirstMeasurement(new double[] {0, 0, options.speed(), options.speed()}, null);
  }

  /** A new belief from one detection that fixes a place, or from one bearing in bearing space. */
  double[] start(Detection<?> detection) {
    double[] sigma = detection.planar().sigma();
    double[] belief = new double[PlanarGaussian.SIZE];
    belief[PlanarGaussian.UU] = options.speed() * options.speed();
    belief[PlanarGaussian.VV] = belief[PlanarGaussian.UU];
    Place place =
        bearingSpace ? new Place(detection.bearing(), 0) : detection.place().orElseThrow();
    belief[PlanarGaussian.X] = place.x();
    belief[PlanarGaussian.Y] = place.y();
    boolean polar = !bearingSpace && detection.planar().kind() == PlanarSensor.Kind.RANGE_BEARING;
    double across =
        polar
            ? Math.toRadians(sigma[0]) * Math.max(detection.measurement().values()[1], sigma[1])
            : sigma[0];
    double along = sigma[sigma.length - 1];
    double sin = polar ? Angles.sin(detection.bearing()) : 0;
    double cos = polar ? Angles.cos(detection.bearing()) : 1;
    belief[PlanarGaussian.XX] = along * along * sin * sin + across * across * cos * cos;
    belief[PlanarGaussian.XY] = (along * along - across * across) * sin * cos;
    belief[PlanarGaussian.YY] = along * along * cos * cos + across * across * sin * sin;
    return belief;
  }

  /** A new belief where two bearings cross, if they do. */
  Optional<double[]> cross(Detection<?> one, Detection<?> other) {
    try {
      return Start.of(prior, Extended.steady(List.of()), List.of(plain(one), plain(other)), false)
          .map(start -> new Packer().add(start.belief().moments()).toArray());
    } catch (NumericalFailure degenerate) {
      return Optional.empty();
    }
  }

  private static Measurement plain(Detection<?> detection) {
    Instrument instrument =
        Instrument.plain(
            "", PlanarSensor.of(detection.planar().kind(), detection.planar().sigma()), 4);
    return Measurement.of(
        instrument, detection.measurement().at(), detection.measurement().values());
  }

  /** Puts a track's belief at a time into an array. A time before its own counts as its own. */
  double[] predict(Candidate<?> track, long time, double[] into) {
    System.arraycopy(track.belief, 0, into, 0, PlanarGaussian.SIZE);
    PlanarGaussian.predict(into, options.noise(), Math.max(0, time - track.time) / 1e6);
    return into;
  }

  /** The log density of a detection under a belief, or −∞ outside the gate. */
  double logDensity(double[] belief, Detection<?> detection) {
    linearise(belief, detection);
    double distance = tangent.distance(belief);
    if (!(distance <= options.gate() * options.gate())) {
      return Double.NEGATIVE_INFINITY;
    }
    double determinant = tangent.determinant() / (bearingSpace ? UNUSED * UNUSED : 1);
    int values = bearingSpace ? 1 : detection.measurement().values().length;
    return -(distance
            + StrictMath.log(determinant * (values == 1 ? 2 * Math.PI : 4 * Math.PI * Math.PI)))
        / 2;
  }

  void update(Candidate<?> track, Detection<?> detection) {
    advance(track, detection);
    tangent.update(track.belief);
  }

  /**
   * Updates a track with bearings that each have a chance of being its own, and returns their
   * expected innovation in sigmas. The more that they disagree, the less is learnt.
   */
  <T> double blend(Candidate<T> track, List<Detection<T>> bearings, double[] chances) {
    double mean = 0;
    double learnt = 0;
    for (int k = 0; k < chances.length; k++) {
      advance(track, bearings.get(k));
      double innovation =
          Math.copySign(Math.sqrt(tangent.distance(track.belief)), tangent.residual());
      mean += chances[k] * innovation;
      learnt += chances[k] * (1 - innovation * innovation);
    }
    tangent.updatePartly(track.belief, mean, Math.max(learnt + mean * mean, 1e-3));
    return mean;
  }

  private void advance(Candidate<?> track, Detection<?> detection) {
    predict(track, detection.time(), track.belief);
    track.time = Math.max(track.time, detection.time());
    linearise(track.belief, detection);
  }

  private void linearise(double[] belief, Detection<?> detection) {
    Measurement measurement = detection.measurement();
    if (bearingSpace) {
      belief[PlanarGaussian.X] =
          detection.bearing() + Angles.wrap(belief[PlanarGaussian.X] - detection.bearing(), 360);
      PlanarSensor direct =
          PlanarSensor.of(PlanarSensor.Kind.POSITION, detection.planar().sigma()[0], UNUSED);
      tangent.set(belief, direct, Place.ORIGIN, new double[] {detection.bearing(), 0});
    } else {
      tangent.set(belief, detection.planar(), measurement.at(), measurement.values());
    }
  }

  /** Finds the detections of one scan that may be within a belief's gate. */
  interface Finder {
    void near(double[] belief, IntConsumer found);
  }

  /** The duration is the time from the scan's middle to either of its ends. */
  <T> Finder index(List<Detection<T>> scan, double duration) {
    PlanarSensor sensor = scan.get(0).planar();
    Place from = scan.get(0).measurement().at();
    boolean angular = bearingSpace || sensor.kind() == PlanarSensor.Kind.BEARING;
    double[] x = new double[scan.size()];
    double[] y = new double[scan.size()];
    double moved = 0;
    for (int i = 0; i < x.length; i++) {
      Place place =
          angular
              ? new Place(Angles.compass(scan.get(i).bearing()), 0)
              : scan.get(i).place().orElseThrow();
      x[i] = place.x();
      y[i] = place.y();
      moved = Math.max(moved, from.distance(scan.get(i).measurement().at()));
    }
    PointIndex index = new PointIndex(x, y);
    double slack = moved;
    return (belief, found) -> {
      double speed =
          Math.abs(belief[PlanarGaussian.VX])
              + Math.abs(belief[PlanarGaussian.VY])
              + options.gate() * Math.sqrt(belief[PlanarGaussian.UU]);
      double variance =
          bearingSpace
              ? belief[PlanarGaussian.XX]
              : Math.max(belief[PlanarGaussian.XX], belief[PlanarGaussian.YY]);
      double east = belief[PlanarGaussian.X] - from.x();
      double north = belief[PlanarGaussian.Y] - from.y();
      double range = Math.sqrt(east * east + north * north);
      double[] sigma = sensor.sigma();
      if (!angular) {
        double error =
            Math.max(
                sigma[1],
                sensor.kind() == PlanarSensor.Kind.POSITION
                    ? sigma[0]
                    : Math.toRadians(sigma[0]) * range);
        double reach = options.gate() * Math.sqrt(variance + error * error) + speed * duration;
        index.near(belief[PlanarGaussian.X], belief[PlanarGaussian.Y], reach, reach, found);
        return;
      }
      double scale = bearingSpace ? 1 : Math.toDegrees(1 / range);
      double spread =
          Math.sqrt((bearingSpace ? 1 : 2) * variance * scale * scale + sigma[0] * sigma[0]);
      double reach =
          Math.min(
              179.9,
              options.gate() * spread + scale * (speed * duration + (bearingSpace ? 0 : slack)));
      double bearing =
          Angles.compass(bearingSpace ? belief[PlanarGaussian.X] : Angles.bearing(east, north));
      index.near(bearing, 0, reach, 0, found);
      index.near(bearing < 180 ? bearing + 360 : bearing - 360, 0, reach, 0, found);
    };
  }

  /** The squared Mahalanobis distance between the places of two independent beliefs. */
  static double separation(double[] one, double[] other) {
    double x = one[PlanarGaussian.X] - other[PlanarGaussian.X];
    double y = one[PlanarGaussian.Y] - other[PlanarGaussian.Y];
    double xx = one[PlanarGaussian.XX] + other[PlanarGaussian.XX];
    double xy = one[PlanarGaussian.XY] + other[PlanarGaussian.XY];
    double yy = one[PlanarGaussian.YY] + other[PlanarGaussian.YY];
    return (x * x * yy - 2 * x * y * xy + y * y * xx) / (xx * yy - xy * xy);
  }

  /** The same for their velocities, one axis at a time. */
  static double divergence(double[] one, double[] other) {
    double x = one[PlanarGaussian.VX] - other[PlanarGaussian.VX];
    double y = one[PlanarGaussian.VY] - other[PlanarGaussian.VY];
    return x * x / (one[PlanarGaussian.UU] + other[PlanarGaussian.UU])
        + y * y / (one[PlanarGaussian.VV] + other[PlanarGaussian.VV]);
  }

  static Place placeOf(double[] belief) {
    return new Place(belief[PlanarGaussian.X], belief[PlanarGaussian.Y]);
  }
}
