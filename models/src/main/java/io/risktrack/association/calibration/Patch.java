package io.risktrack.association.calibration;

import io.risktrack.association.offset.Offset;
import io.risktrack.math.Matrices;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;

/**
 * Some closely linked offsets, solved together while all others are held. Overlapping patches solve
 * a field in time that is proportional to its size, by Schwarz's method. A small field is one
 * patch, and so is solved exactly.
 */
final class Patch {
  /** This takes in the sensors that hear a target, and two rings of their neighbours. */
  private static final int LARGEST = 80;

  /** A patch speaks for an offset if it holds this share of the strength of that offset's links. */
  private static final double INSIDE = 0.9;

  private final Map<Offset, Integer> members = new LinkedHashMap<>();
  private final DMatrixRMaj covariance;

  /** Updates every mean and variance, and returns the patch that speaks for each offset. */
  static Map<Offset, Patch> solve(List<Offset> offsets) {
    Map<Offset, Patch> patches = new HashMap<>();
    for (Offset seed : offsets) {
      if (!patches.containsKey(seed)) {
        Patch patch = new Patch(seed);
        patch.members.forEach(
            (offset, i) -> {
              if (!patches.containsKey(offset)
                  && (offset.equals(seed) || patch.surrounds(offset))) {
                patches.put(offset, patch);
                offset.variance = patch.covariance.get(i, i);
              }
            });
      }
    }
    return patches;
  }

  private Patch(Offset seed) {
    grow(seed);
    int size = members.size();
    covariance = new DMatrixRMaj(size, size);
    double[] evidence = new double[size];
    members.forEach(
        (offset, i) -> {
          evidence[i] = offset.evidence + offset.priorMean / offset.priorVariance;
          offset.links.forEach(
              (other, link) -> {
                Integer j = members.get(other);
                if (j == null) {
                  evidence[i] -= link * other.mean;
                } else {
                  covariance.set(i, j, link);
                }
              });
          covariance.set(i, i, offset.precision());
        });
    if (CommonOps_DDRM.invertSPD(covariance, covariance)) {
      SimpleMatrix means = SimpleMatrix.wrap(covariance).mult(Matrices.column(evidence));
      members.forEach((offset, i) -> offset.mean = means.get(i));
    } else {
      // Rounding has swamped a prior that is very wide beside the noise. All stays as it was.
      covariance.zero();
      members.forEach((offset, i) -> covariance.set(i, i, offset.variance));
    }
  }

  /** Breadth first, and the most strongly linked of each ring first. */
  private void grow(Offset seed) {
    for (List<Offset> ring = List.of(seed); !ring.isEmpty(); ) {
      ring.forEach(offset -> members.put(offset, members.size()));
      Map<Offset, Double> next = new LinkedHashMap<>();
      for (Offset offset : members.size() < LARGEST ? ring : List.<Offset>of()) {
        double precision = offset.precision();
        offset.links.forEach(
            (other, link) -> {
              if (!members.containsKey(other)) {
                next.merge(other, link * link / precision, Double::sum);
              }
            });
      }
      next.replaceAll((offset, strength) -> strength / offset.precision());
      ring =
          next.entrySet().stream()
              .sorted(Map.Entry.<Offset, Double>comparingByValue().reversed())
              .limit(LARGEST - members.size())
              .map(Map.Entry::getKey)
              .toList();
    }
  }

  private boolean surrounds(Offset offset) {
    double all = 0;
    double inside = 0;
    for (Map.Entry<Offset, Double> link : offset.links.entrySet()) {
      Offset other = link.getKey();
      double strength =
          other.equals(offset) ? 0 : Math.abs(link.getValue()) * Math.sqrt(other.priorVariance);
      all += strength;
      inside += members.containsKey(other) ? strength : 0;
    }
    return inside >= INSIDE * all;
  }

  /** The covariance of two offsets. One that is outside the patch is taken to be independent. */
  double covariance(Offset one, Offset other) {
    Integer i = members.get(one);
    Integer j = members.get(other);
    return i != null && j != null ? covariance.get(i, j) : independent(one, other);
  }

  static double independent(Offset one, Offset other) {
    return one.equals(other) ? one.variance : 0;
  }
}
