package io.risktrack.filter.particle;

import io.risktrack.math.Angles;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Seeds;
import io.risktrack.sensor.Place;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The kernels one element at a time. The functions are power series in plain arithmetic, good to
 * about 10⁻¹², because the Vector API's own change their last bits when they are compiled.
 */
final class ScalarKernels implements Kernels {
  static final double LN2 = StrictMath.log(2);
  static final double LEAST_EXPONENT = -700;

  /** A sum is made of this many partial sums, whatever the width of the processor's vectors. */
  static final int LANES = 16;

  /** Adding this rounds to a whole number, which is then in the low bits. */
  static final double ROUNDER = 0x1.8p52;

  static final long ONE = Double.doubleToLongBits(1);
  static final long ROOT_HALF = Double.doubleToLongBits(Math.sqrt(0.5));
  static final long EXPONENT = 0xFFFL << 52;
  static final long FRACTION = 0xFFFFFFFFL << 20;
  static final double TAN_EIGHTH_TURN = Math.sqrt(2) - 1;
  static final double DEGREES = 180 / Math.PI;

  static final double[] EXP = series(11, k -> 1 / factorial(k));
  static final double[] ATANH = series(8, k -> 2.0 / (2 * k + 1));
  static final double[] ATAN = series(14, k -> DEGREES * (k % 2 == 0 ? 1 : -1) / (2 * k + 1));
  static final double[] SIN = series(9, k -> (k % 2 == 0 ? 1 : -1) / factorial(2 * k + 1));
  static final double[] COS = series(9, k -> (k % 2 == 0 ? 1 : -1) / factorial(2 * k));

  private static double[] series(int terms, IntToDoubleFunction coefficient) {
    return IntStream.range(0, terms).mapToDouble(coefficient).toArray();
  }

  private static double factorial(int n) {
    return n < 2 ? 1 : n * factorial(n - 1);
  }

  private static double horner(double[] series, double x) {
    double sum = series[series.length - 1];
    for (int k = series.length - 2; k >= 0; k--) {
      sum = sum * x + series[k];
    }
    return sum;
  }

  @Override
  public void normals(long key, double[] first, double[] second) {
    normals(key, first, second, 0);
  }

  /** Box and Muller's method, on the two halves of one SplitMix64 number. */
  static void normals(long key, double[] first, double[] second, int from) {
    for (int i = from; i < first.length; i++) {
      long bits = Seeds.mix(key + i * Seeds.GAMMA);
      double uniform = 2 - Double.longBitsToDouble(((bits >>> 12) & FRACTION) | ONE);
      double angle = (Double.longBitsToDouble(((bits << 20) & FRACTION) | ONE) - 1.5) * Math.PI;
      double radius = Math.sqrt(log(uniform) * -2);
      double sin = horner(SIN, angle * angle) * angle;
      double cos = horner(COS, angle * angle);
      first[i] = (cos * cos - sin * sin) * radius;
      second[i] = sin * cos * 2 * radius;
    }
  }

  @Override
  public void exp(double[] in, double shift, double[] out) {
    exp(in, shift, out, 0);
  }

  static void exp(double[] in, double shift, double[] out, int from) {
    for (int i = from; i < in.length; i++) {
      double x = in[i] - shift;
      double rounded = x * (1 / LN2) + ROUNDER;
      double power = Double.longBitsToDouble((Double.doubleToRawLongBits(rounded) << 52) + ONE);
      out[i] = x < LEAST_EXPONENT ? 0 : horner(EXP, x - (rounded - ROUNDER) * LN2) * power;
    }
  }

  @Override
  public void log(double[] values) {
    log(values, 0);
  }

  static void log(double[] values, int from) {
    for (int i = from; i < values.length; i++) {
      values[i] = log(values[i]);
    }
  }

  private static double log(double x) {
    long bits = Double.doubleToRawLongBits(x);
    long power = (bits - ROOT_HALF) & EXPONENT;
    double fraction = Double.longBitsToDouble(bits - power);
    double ratio = (fraction - 1) / (fraction + 1);
    return horner(ATANH, ratio * ratio) * ratio + (double) (power >> 52) * LN2;
  }

  @Override
  public void bearingResiduals(double bearing, double[] x, double[] y, Place at, double[] out) {
    bearingResiduals(bearing, x, y, at, out, 0);
  }

  /** Turns each displacement by the measured bearing first, so the result needs no wrapping. */
  static void bearingResiduals(
      double bearing, double[] x, double[] y, Place at, double[] out, int from) {
    double sin = Angles.sin(bearing);
    double cos = Angles.cos(bearing);
    for (int i = from; i < x.length; i++) {
      double east = x[i] - at.x();
      double north = y[i] - at.y();
      double across = north * sin - east * cos;
      double along = east * sin + north * cos;
      boolean steep = Math.abs(across) > Math.abs(along);
      double small = Math.abs(steep ? along : across);
      double large = Math.abs(steep ? across : along) + Double.MIN_NORMAL;
      boolean wide = small > large * TAN_EIGHTH_TURN;
      double ratio = wide ? (small - large) / (small + large) : small / large;
      double angle = horner(ATAN, ratio * ratio) * ratio;
      angle = wide ? angle + 45 : angle;
      angle = steep ? 90 - angle : angle;
      angle = along < 0 ? 180 - angle : angle;
      out[i] = across < 0 ? -angle : angle;
    }
  }

  @Override
  public double dot(double[] a, double[] b, int from, int to) {
    double[] buffers = new double[LANES];
    int i = from;
    for (; i + LANES <= to; i += LANES) {
      for (int buffer = 0; buffer < LANES; buffer++) {
        buffers[buffer] += a[i + buffer] * b[i + buffer];
      }
    }
    return finishDot(buffers, a, b, i, to);
  }

  static double finishDot(double[] buffers, double[] a, double[] b, int from, int to) {
    double sum = 0;
    for (int buffer = 0; buffer < LANES; buffer += 4) {
      sum += (buffers[buffer] + buffers[buffer + 1]) + (buffers[buffer + 2] + buffers[buffer + 3]);
    }
    for (int i = from; i < to; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  @Override
  public double max(double[] values) {
    return LogWeights.max(values);
  }
}
