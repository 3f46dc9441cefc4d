package io.risktrack.filter.mixture;

import io.risktrack.math.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Gauss–Legendre nodes for exp(ρ′x − ½ x′Lx) over a box about the origin. Fixed nodes would miss a
 * narrow posterior, so each axis in turn gets its nodes on the stretch where, given the axes before
 * it, the density can come near its top.
 */
final class BoxQuadrature {
  private static final int MOST_NODES = 40_000;
  private static final int MOST_PER_AXIS = 40;
  private static final int SEARCH_STEPS = 40;
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** The rule of each order, which costs more to find than to use. */
  private static final Map<Integer, Matrices.Spectrum> RULES = new ConcurrentHashMap<>();

  private final double[] half;
  private final double[][] curvature;
  private final double[] slope;
  private final double depth;
  private final Matrices.Spectrum rule;
  private final double[] point;
  private final List<double[]> points = new ArrayList<>();
  private final List<Double> logWeights = new ArrayList<>();

  private BoxQuadrature(double[] half, SufficientStatistics statistics) {
    this.half = half;
    long axes = Math.max(1, Arrays.stream(half).filter(h -> h > 0).count());
    int order = (int) Math.min(MOST_PER_AXIS, StrictMath.pow(MOST_NODES, 1.0 / axes));
    // A tilt can make L indefinite. The search uses its convex part, and allows for the rest.
    SimpleMatrix scale = SimpleMatrix.diag(half);
    Matrices.Spectrum spectrum =
        Matrices.spectrum(Matrices.sandwich(scale, statistics.curvature()));
    this.curvature = spectrum.map(value -> Math.max(value, 0)).toArray2();
    this.slope = Matrices.elements(scale.mult(statistics.slope()));
    this.depth = 0.6 * order + Math.max(0, -spectrum.smallest()) * axes / 2;
    this.rule = RULES.computeIfAbsent(order, BoxQuadrature::legendre);
    this.point = new double[half.length];
  }

  /** The box reaches {@code half} to each side on each axis; that may be 0. */
  static QuadratureNodes nodes(double[] half, SufficientStatistics statistics) {
    BoxQuadrature quadrature = new BoxQuadrature(half, statistics);
    quadrature.place(0, 0);
    return new QuadratureNodes(
        quadrature.points.toArray(double[][]::new),
        quadrature.logWeights.stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** Golub and Welsch: the nodes are eigenvalues, the weights squares of the first components. */
  private static Matrices.Spectrum legendre(int order) {
    SimpleMatrix jacobi = Matrices.zeros(order);
    for (int k = 1; k < order; k++) {
      jacobi.set(k, k - 1, k / Math.sqrt(4.0 * k * k - 1));
      jacobi.set(k - 1, k, jacobi.get(k, k - 1));
    }
    return Matrices.spectrum(jacobi);
  }

  /** Coordinates run from −1 to 1 until a node is complete. */
  private void place(int axis, double logWeight) {
    if (axis == half.length) {
      points.add(IntStream.range(0, axis).mapToDouble(i -> point[i] * half[i]).toArray());
      logWeights.add(logWeight);
    } else if (half[axis] == 0) {
      place(axis + 1, logWeight);
    } else {
      double peak = peak(axis);
      double floor = profile(axis, peak) - depth;
      double from = edge(axis, peak, -1, floor);
      double to = edge(axis, peak, 1, floor);
      for (int k = 0; k < rule.values().length; k++) {
        point[axis] = (from + to) / 2 + rule.values()[k] * (to - from) / 2;
        double share = rule.vectors().get(0, k);
        place(axis + 1, logWeight + StrictMath.log(share * share * (to - from)));
      }
    }
  }

  /** The highest log density with this axis at a value, the earlier ones fixed, the later free. */
  private double profile(int axis, double value) {
    point[axis] = value;
    double own = value * (pull(axis) - curvature[axis][axis] * value / 2);
    return axis + 1 == half.length ? own : own + profile(axis + 1, peak(axis + 1));
  }

  private double pull(int axis) {
    double pull = slope[axis];
    for (int j = 0; j < axis; j++) {
      pull -= curvature[axis][j] * point[j];
    }
    return pull;
  }

  private double peak(int axis) {
    if (half[axis] == 0) {
      return 0;
    }
    if (axis + 1 == half.length) {
      return Math.max(-1, Math.min(pull(axis) / (curvature[axis][axis] + 1e-300), 1));
    }
    double far = -1;
    double near = 1;
    double best = far + GOLDEN * (near - far);
    double highest = profile(axis, best);
    for (int i = 0; i < SEARCH_STEPS; i++) {
      double probe = near + GOLDEN * (far - near);
      double height = profile(axis, probe);
      if (height > highest) {
        near = best;
        best = probe;
        highest = height;
      } else {
        far = near;
        near = probe;
      }
    }
    return best;
  }

  private double edge(int axis, double peak, double wall, double floor) {
    double inside = peak;
    double outside = wall;
    for (int i = 0; i < SEARCH_STEPS && (i > 0 || profile(axis, wall) < floor); i++) {
      double middle = (inside + outside) / 2;
      if (profile(axis, middle) < floor) {
        outside = middle;
      } else {
        inside = middle;
      }
    }
    return outside;
  }
}
