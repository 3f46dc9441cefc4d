package io.risktrack.gaussian;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * How a Gaussian sum is kept small.
 *
 * @param negligible the weight, as a share of the heaviest, below which a hypothesis is dropped
 * @param alike the divergence below which two hypotheses become one
 * @param most how many hypotheses are kept
 */
public record Reduction(double negligible, double alike, int most) {
  /** For banks and ambiguous bearings, where the sum is an approximation to begin with. */
  public static final Reduction PRACTICAL = new Reduction(1e-6, 0.3, 64);

  /** Drops and merges only what rounding would hide. */
  public static final Reduction EXACT = new Reduction(1e-100, 1e-12, Integer.MAX_VALUE);

  /** How many of the heaviest hypotheses the others may be merged into. */
  public static final int ANCHORS = 4;

  public List<Hypothesis> apply(List<Hypothesis> hypotheses) {
    if (hypotheses.size() == 1) {
      return hypotheses;
    }
    record Weighed(Hypothesis hypothesis, double logWeight) {}
    List<Weighed> sorted =
        hypotheses.stream()
            .map(each -> new Weighed(each, each.logWeight()))
            .sorted(Comparator.comparingDouble(Weighed::logWeight).reversed())
            .toList();
    double floor = sorted.get(0).logWeight + StrictMath.log(negligible);
    List<Hypothesis> kept = new ArrayList<>();
    List<Anchor> anchors = new ArrayList<>();
    for (Weighed next : sorted) {
      Hypothesis hypothesis = next.hypothesis;
      if (next.logWeight < floor || kept.size() == most) {
        break;
      }
      Gaussian whole = Component.merge(hypothesis.modes()).belief();
      int twin = 0;
      while (twin < anchors.size() && !(anchors.get(twin).divergence(whole) < alike)) {
        twin++;
      }
      if (twin < anchors.size()) {
        kept.set(twin, kept.get(twin).merge(hypothesis));
      } else {
        kept.add(hypothesis);
        if (anchors.size() < ANCHORS) {
          anchors.add(Anchor.of(whole));
        }
      }
    }
    return kept;
  }

  /** Whether a hypothesis with these moments would be merged into a heavier one. */
  public boolean isAlike(Gaussian anchor, Gaussian other) {
    return Anchor.of(anchor).divergence(other) < alike;
  }

  /**
   * A variance counts as at least this, so that a direction with no spread counts any difference as
   * large.
   */
  public static double leastVariance(double largest) {
    return 1e-14 * largest + 1e-100;
  }

  private record Anchor(Gaussian belief, SimpleMatrix precision) {
    static Anchor of(Gaussian belief) {
      Matrices.Spectrum spectrum = Matrices.spectrum(belief.covariance());
      double floor = leastVariance(spectrum.largest());
      return new Anchor(belief, spectrum.map(value -> 1 / Math.max(value, floor)));
    }

    /** Twice the Kullback–Leibler divergence, to second order in the difference. */
    double divergence(Gaussian other) {
      double apart = Matrices.quadratic(other.mean().minus(belief.mean()), precision);
      SimpleMatrix shape = precision.mult(other.covariance().minus(belief.covariance()));
      return apart + shape.mult(shape).trace() / 2;
    }
  }
}
