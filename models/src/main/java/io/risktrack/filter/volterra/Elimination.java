package io.risktrack.filter.volterra;

import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The factors L D L′ of the pivots' joint covariance, kept up as pivots come and go. This is the
 * paper's Riccati–Volterra equation as an elimination. Each operation costs the square of the
 * number of pivots.
 */
final class Elimination {
  final List<Pivot> pivots = new ArrayList<>();

  /** For each pivot its row of L, then its element of D, then its innovation. */
  private final List<double[]> rows = new ArrayList<>();

  static Elimination read(Unpacker stored, int processes) {
    Elimination elimination = new Elimination();
    for (int i = 0; stored.hasMore(); i++) {
      elimination.pivots.add(Pivot.read(stored, processes));
      elimination.rows.add(stored.array(i + 2));
    }
    return elimination;
  }

  Packer write(Packer packer) {
    for (int i = 0; i < size(); i++) {
      pivots.get(i).write(packer);
      packer.add(rows.get(i));
    }
    return packer;
  }

  int size() {
    return pivots.size();
  }

  double variance(int pivot) {
    return rows.get(pivot)[pivot];
  }

  double innovation(int pivot) {
    return rows.get(pivot)[pivot + 1];
  }

  /** Turns a scalar's covariances with the pivots into those with their innovations. */
  double[] reduce(double[] covariances) {
    for (int i = 0; i < covariances.length; i++) {
      double[] row = rows.get(i);
      double sum = covariances[i];
      for (int j = 0; j < i; j++) {
        sum -= row[j] * covariances[j];
      }
      covariances[i] = sum;
    }
    return covariances;
  }

  /** The conditional mean of a scalar, from its reduced covariances. */
  double mean(double[] reduced) {
    double mean = 0;
    for (int i = 0; i < reduced.length; i++) {
      mean += reduced[i] / variance(i) * innovation(i);
    }
    return mean;
  }

  /** The part of two scalars' covariance that the pivots explain. */
  double explained(double[] reduced, double[] other) {
    double explained = 0;
    for (int i = 0; i < reduced.length; i++) {
      explained += reduced[i] / variance(i) * other[i];
    }
    return explained;
  }

  /** Conditions on a pivot, unless the earlier ones already determine it. */
  void add(Pivot pivot, double[] covariances, double variance) {
    double[] reduced = reduce(covariances);
    double[] row = new double[size() + 2];
    for (int i = 0; i < size(); i++) {
      row[i] = reduced[i] / variance(i);
    }
    row[size()] = variance - explained(reduced, reduced);
    row[size() + 1] = pivot.value() - mean(reduced);
    if (Math.abs(row[size()]) > 1e-12 * Math.abs(variance)) {
      pivots.add(pivot);
      rows.add(row);
    }
  }

  /** Forgets a pivot. Its column moves into the later rows as an update of rank one. */
  void remove(int index) {
    double weight = variance(index);
    double innovation = innovation(index);
    pivots.remove(index);
    rows.remove(index);
    double[] spike = new double[size()];
    double[] gain = new double[size()];
    for (int i = index; i < size(); i++) {
      double[] old = rows.get(i);
      double[] row = Arrays.copyOf(old, i + 2);
      double rest = old[index];
      for (int j = index; j < i; j++) {
        rest -= spike[j] * old[j + 1];
        row[j] = old[j + 1] + gain[j] * rest;
      }
      row[i] = old[i + 1] + weight * rest * rest;
      row[i + 1] = old[i + 2] + rest * innovation;
      spike[i] = rest;
      gain[i] = weight * rest / row[i];
      innovation -= gain[i] * row[i + 1];
      weight *= old[i + 1] / row[i];
      rows.set(i, row);
    }
  }
}
