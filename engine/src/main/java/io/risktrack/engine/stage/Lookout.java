package io.risktrack.engine.stage;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.risktrack.formats.output.Solution;
import io.risktrack.formats.record.Row;
import io.risktrack.gaussian.Component;
import io.risktrack.math.Angles;
import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A sensor's place and velocity at one step, from which a belief is turned into a sonar analyst's
 * terms. The intervals come from a fixed sample of the belief, so they have the same digits in
 * every run.
 *
 * @param velocity null if it is not yet known
 */
record Lookout(Place place, @Nullable Place velocity) {
  private static final int SAMPLES = 512;
  private static final List<String> PLANE = List.of(Row.X, Row.Y, "vx", "vy");

  /** Points of a standard normal in four dimensions. */
  private static final double[][] NORMALS = normals();

  private static double[][] normals() {
    Random random = new Random(0);
    double[][] normals = new double[SAMPLES][PLANE.size()];
    for (int k = 0; k < SAMPLES; k += 2) {
      for (int i = 0; i < PLANE.size(); i++) {
        normals[k][i] = random.nextGaussian();
        normals[k + 1][i] = -normals[k][i];
      }
    }
    return normals;
  }

  /**
   * Looks at a belief over a model's state.
   *
   * @param convergence the degrees that make a direction at a place a true one
   */
  Solution.View view(
      List<Component> belief, List<String> state, ToDoubleFunction<Place> convergence) {
    double[][] points = sample(belief, PLANE.stream().mapToInt(state::indexOf).toArray());
    double here = convergence.applyAsDouble(place);
    double[] middle = points[SAMPLES / 2];
    double there = convergence.applyAsDouble(new Place(middle[0], middle[1]));
    List<Solution.Interval> intervals = new ArrayList<>();
    intervals.add(interval(points, p -> distance(p, 0)));
    intervals.add(arc(points, p -> here + Angles.bearing(p[0] - place.x(), p[1] - place.y())));
    intervals.add(interval(points, p -> Math.sqrt(p[2] * p[2] + p[3] * p[3])));
    intervals.add(arc(points, p -> there + Angles.bearing(p[2], p[3])));
    if (velocity != null) {
      intervals.add(interval(points, p -> distance(p, untilClosest(p))));
      intervals.add(interval(points, this::untilClosest));
    }
    return new Solution.View(intervals);
  }

  /** Each component gets its share of the points, by systematic sampling. */
  private static double[][] sample(List<Component> belief, int[] plane) {
    double[] weights = LogWeights.weights(Component.logWeights(belief));
    double[][] points = new double[SAMPLES][plane.length];
    double reached = 0;
    int next = 0;
    for (int i = 0; i < weights.length; i++) {
      reached += weights[i];
      int end = (int) Math.round(reached * SAMPLES);
      if (end > next) {
        Gaussian part = belief.get(i).belief();
        SimpleMatrix root = Matrices.root(block(part.covariance(), plane));
        for (; next < end; next++) {
          for (int row = 0; row < plane.length; row++) {
            points[next][row] = part.mean().get(plane[row]);
            for (int column = 0; column < root.getNumCols(); column++) {
              points[next][row] += root.get(row, column) * NORMALS[next][column];
            }
          }
        }
      }
    }
    return points;
  }

  private static SimpleMatrix block(SimpleMatrix covariance, int[] plane) {
    SimpleMatrix block = Matrices.zeros(plane.length);
    for (int i = 0; i < block.getNumElements(); i++) {
      block.set(i, covariance.get(plane[i / plane.length], plane[i % plane.length]));
    }
    return block;
  }

  /** The range of a point after some seconds, if both hold their course and speed. */
  private double distance(double[] point, double seconds) {
    Place own = requireNonNullElse(velocity, Place.ORIGIN);
    double east = point[0] - place.x() + seconds * (point[2] - own.x());
    double north = point[1] - place.y() + seconds * (point[3] - own.y());
    return Math.sqrt(east * east + north * north);
  }

  private double untilClosest(double[] point) {
    Place own = requireNonNull(velocity);
    double east = point[2] - own.x();
    double north = point[3] - own.y();
    double closing = (place.x() - point[0]) * east + (place.y() - point[1]) * north;
    return closing > 0 ? closing / (east * east + north * north) : 0;
  }

  private static Solution.Interval interval(double[][] points, ToDoubleFunction<double[]> value) {
    return pointsOf(Arrays.stream(points).mapToDouble(value).sorted().toArray(), 0);
  }

  /** Angles are put in order from the widest gap among them. */
  private static Solution.Interval arc(double[][] points, ToDoubleFunction<double[]> angle) {
    double[] sorted =
        Arrays.stream(points).mapToDouble(angle).map(Angles::compass).sorted().toArray();
    double[] gaps = new double[SAMPLES];
    Arrays.setAll(gaps, k -> Angles.compass(sorted[k] - sorted[Math.floorMod(k - 1, SAMPLES)]));
    return pointsOf(sorted, LogWeights.indexOfMax(gaps));
  }

  private static Solution.Interval pointsOf(double[] sorted, int first) {
    IntToDoubleFunction at = percent -> sorted[(first + percent * SAMPLES / 100) % SAMPLES];
    return new Solution.Interval(at.applyAsDouble(5), at.applyAsDouble(50), at.applyAsDouble(95));
  }
}
