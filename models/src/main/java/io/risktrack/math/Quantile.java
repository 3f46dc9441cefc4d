package io.risktrack.math;

import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** The quantiles of a sample, with no interpolation. */
public final class Quantile {
  private Quantile() {}

  /** Empty if fewer than {@code least} of the values are finite. */
  public static OptionalDouble of(DoubleStream values, double share, int least) {
    double[] sorted = values.filter(Double::isFinite).sorted().toArray();
    return sorted.length < least
        ? OptionalDouble.empty()
        : OptionalDouble.of(sorted[(int) (share * sorted.length)]);
  }
}
