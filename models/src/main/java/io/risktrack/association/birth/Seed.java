package io.risktrack.association.birth;

import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.PastScan;
import io.risktrack.association.model.Side;
import io.risktrack.association.state.Witness;
import io.risktrack.initiation.Crossing;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The fewest unexplained detections that fix a place: two bearings, or three arrivals.
 *
 * @param rays one for each of its stations
 */
record Seed<T>(Place place, List<Ray<T>> rays) {
  /**
   * One side of a detection.
   *
   * @param direction from its station, if it is a bearing
   */
  record Ray<T>(
      Witness<T> witness, PastScan<T> scan, Leftover<T> leftover, Side<T> side, Place direction) {
    Ray(Witness<T> witness, PastScan<T> scan, Leftover<T> leftover, Side<T> side) {
      this(witness, scan, leftover, side, Crossing.direction(side.measurement()));
    }

    Place at() {
      return side.detection().at();
    }

    /** Whether one call could have given both, by how far apart their stations are. */
    boolean mayShareCall(Ray<T> other) {
      return Math.abs(side.after(other.side.detection().time()))
          <= Vectors.length(Vectors.plus(at(), -1, other.at()))
                  / Math.min(side.waveSpeed(), other.side.waveSpeed())
              + witness.model().gate() * (side.timeSigma() + other.side.timeSigma());
    }
  }

  /** Where two bearings cross. */
  static <T> List<Seed<T>> of(Ray<T> one, Ray<T> other) {
    Crossing crossing =
        Crossing.of(one.at(), one.direction, other.at(), other.direction).orElse(null);
    return crossing == null ? List.of() : within(List.of(one, other), List.of(crossing.place()));
  }

  /**
   * Where the hyperbolas of three arrivals cross, which may be in two places. For each range from
   * the first station the place is linear, which leaves a quadratic in that range (Fang 1990).
   */
  static <T> List<Seed<T>> of(Ray<T> first, Ray<T> second, Ray<T> third) {
    Place a = Vectors.plus(second.at(), -1, first.at());
    Place b = Vectors.plus(third.at(), -1, first.at());
    long time = first.side.detection().time();
    double p = (second.side.after(time) - first.side.after(time)) * first.side.waveSpeed();
    double q = (third.side.after(time) - first.side.after(time)) * first.side.waveSpeed();
    Place base =
        solve(
            a,
            b,
            (a.x() * a.x() + a.y() * a.y() - p * p) / 2,
            (b.x() * b.x() + b.y() * b.y() - q * q) / 2);
    Place slope = solve(a, b, -p, -q);
    double square = Vectors.dot(slope, slope) - 1;
    double half = Vectors.dot(base, slope);
    double root = Math.sqrt(half * half - square * Vectors.dot(base, base));
    return within(
        List.of(first, second, third),
        DoubleStream.of((root - half) / square, (-root - half) / square)
            .filter(range -> range > 0 && range + p > 0 && range + q > 0)
            .mapToObj(range -> Vectors.plus(Vectors.plus(first.at(), 1, base), range, slope))
            .toList());
  }

  /** The vector of the plane whose dot products with two others are these. */
  private static Place solve(Place a, Place b, double withA, double withB) {
    double turn = a.x() * b.y() - a.y() * b.x();
    return new Place(
        (withA * b.y() - withB * a.y()) / turn, (withB * a.x() - withA * b.x()) / turn);
  }

  private static <T> List<Seed<T>> within(List<Ray<T>> rays, List<Place> places) {
    List<Seed<T>> seeds = new ArrayList<>(1);
    for (Place place : places) {
      boolean reached = true;
      for (Ray<T> ray : rays) {
        reached &= place.distance(ray.at()) <= ray.witness.reach();
      }
      if (reached) {
        seeds.add(new Seed<>(place, rays));
      }
    }
    return seeds;
  }
}
