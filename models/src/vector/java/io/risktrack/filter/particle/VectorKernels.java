package io.risktrack.filter.particle;

import static io.risktrack.filter.particle.ScalarKernels.ATAN;
import static io.risktrack.filter.particle.ScalarKernels.ATANH;
import static io.risktrack.filter.particle.ScalarKernels.COS;
import static io.risktrack.filter.particle.ScalarKernels.EXP;
import static io.risktrack.filter.particle.ScalarKernels.EXPONENT;
import static io.risktrack.filter.particle.ScalarKernels.FRACTION;
import static io.risktrack.filter.particle.ScalarKernels.LANES;
import static io.risktrack.filter.particle.ScalarKernels.LEAST_EXPONENT;
import static io.risktrack.filter.particle.ScalarKernels.LN2;
import static io.risktrack.filter.particle.ScalarKernels.ONE;
import static io.risktrack.filter.particle.ScalarKernels.ROOT_HALF;
import static io.risktrack.filter.particle.ScalarKernels.ROUNDER;
import static io.risktrack.filter.particle.ScalarKernels.SIN;
import static io.risktrack.filter.particle.ScalarKernels.TAN_EIGHTH_TURN;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.risktrack.math.Angles;
import io.risktrack.math.Seeds;
import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.stream.LongStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link ScalarKernels}, operation for operation, on the Vector API. No vector crosses a method
 * boundary or a loop with an unknown count, where the compiler would box it: so a power series is a
 * pass of its own over a scratch column. Use one instance for each thread.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Double> WIDE = DoubleVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Long> WIDE_BITS = LongVector.SPECIES_PREFERRED;

  private static final long[] STRIDES =
      LongStream.range(0, WIDE.length()).map(i -> i * Seeds.GAMMA).toArray();

  private final double[] buffers = new double[LANES];
  private double[] argument = {};
  private double[] sum = {};
  private double[] spare = {};

  VectorKernels() {
    if (WIDE.length() < 4 || 2 * WIDE.length() > LANES || WIDE_BITS.length() != WIDE.length()) {
      throw new UnsupportedOperationException("this processor's vectors do not suit");
    }
  }

  /** Sizes the scratch columns, and returns how many elements whole vectors cover. */
  private int prepare(int size) {
    if (argument.length < size) {
      argument = new double[size];
      sum = new double[size];
      spare = new double[size];
    }
    return WIDE.loopBound(size);
  }

  /** sum = series(argument). */
  private void horner(double[] series, int end) {
    Arrays.fill(sum, 0, end, series[series.length - 1]);
    int k = series.length - 2;
    for (; k >= 3; k -= 4) {
      double a = series[k];
      double b = series[k - 1];
      double c = series[k - 2];
      double d = series[k - 3];
      for (int i = 0; i < end; i += WIDE.length()) {
        DoubleVector x = DoubleVector.fromArray(WIDE, argument, i);
        DoubleVector.fromArray(WIDE, sum, i)
            .mul(x)
            .add(a)
            .mul(x)
            .add(b)
            .mul(x)
            .add(c)
            .mul(x)
            .add(d)
            .intoArray(sum, i);
      }
    }
    for (; k >= 0; k--) {
      double a = series[k];
      for (int i = 0; i < end; i++) {
        sum[i] = sum[i] * argument[i] + a;
      }
    }
  }

  @Override
  public void normals(long key, double[] first, double[] second) {
    int end = prepare(first.length);
    uniforms(key, first, second, end);
    log(first, end);
    for (int i = 0; i < end; i++) {
      first[i] = Math.sqrt(first[i] * -2);
      second[i] = (second[i] - 1.5) * Math.PI;
      argument[i] = second[i] * second[i];
    }
    horner(SIN, end);
    for (int i = 0; i < end; i++) {
      spare[i] = sum[i] * second[i];
    }
    horner(COS, end);
    turn(first, second, spare, sum, end);
    ScalarKernels.normals(key, first, second, end);
  }

  private static void uniforms(long key, double[] first, double[] second, int end) {
    for (int i = 0; i < end; i += WIDE.length()) {
      LongVector bits = LongVector.fromArray(WIDE_BITS, STRIDES, 0).add(key + i * Seeds.GAMMA);
      bits = bits.lanewise(XOR, bits.lanewise(LSHR, 30)).mul(Seeds.FIRST_MULTIPLIER);
      bits = bits.lanewise(XOR, bits.lanewise(LSHR, 27)).mul(Seeds.SECOND_MULTIPLIER);
      bits = bits.lanewise(XOR, bits.lanewise(LSHR, 31));
      bits.lanewise(LSHR, 12)
          .and(FRACTION)
          .or(ONE)
          .reinterpretAsDoubles()
          .neg()
          .add(2)
          .intoArray(first, i);
      bits.lanewise(LSHL, 20).and(FRACTION).or(ONE).reinterpretAsDoubles().intoArray(second, i);
    }
  }

  private static void turn(
      double[] first, double[] second, double[] sines, double[] cosines, int end) {
    for (int i = 0; i < end; i += WIDE.length()) {
      DoubleVector radius = DoubleVector.fromArray(WIDE, first, i);
      DoubleVector sin = DoubleVector.fromArray(WIDE, sines, i);
      DoubleVector cos = DoubleVector.fromArray(WIDE, cosines, i);
      cos.mul(cos).sub(sin.mul(sin)).mul(radius).intoArray(first, i);
      sin.mul(cos).mul(2).mul(radius).intoArray(second, i);
    }
  }

  @Override
  public void exp(double[] in, double shift, double[] out) {
    int end = prepare(in.length);
    for (int i = 0; i < end; i += WIDE.length()) {
      DoubleVector x = DoubleVector.fromArray(WIDE, in, i).sub(shift);
      DoubleVector rounded = x.mul(1 / LN2).add(ROUNDER);
      rounded
          .reinterpretAsLongs()
          .lanewise(LSHL, 52)
          .add(ONE)
          .reinterpretAsDoubles()
          .intoArray(spare, i);
      x.sub(rounded.sub(ROUNDER).mul(LN2)).intoArray(argument, i);
    }
    horner(EXP, end);
    scale(in, shift, out, end);
    ScalarKernels.exp(in, shift, out, end);
  }

  private void scale(double[] in, double shift, double[] out, int end) {
    for (int i = 0; i < end; i += WIDE.length()) {
      VectorMask<Double> vanishes =
          DoubleVector.fromArray(WIDE, in, i).sub(shift).lt(LEAST_EXPONENT);
      DoubleVector power = DoubleVector.fromArray(WIDE, spare, i);
      DoubleVector.fromArray(WIDE, sum, i).mul(power).blend(0.0, vanishes).intoArray(out, i);
    }
  }

  @Override
  public void log(double[] values) {
    int end = prepare(values.length);
    log(values, end);
    ScalarKernels.log(values, end);
  }

  private void log(double[] values, int end) {
    long rounder = Double.doubleToRawLongBits(ROUNDER);
    for (int i = 0; i < end; i += WIDE.length()) {
      LongVector bits = DoubleVector.fromArray(WIDE, values, i).reinterpretAsLongs();
      LongVector power = bits.sub(ROOT_HALF).and(EXPONENT);
      DoubleVector fraction = bits.sub(power).reinterpretAsDoubles();
      fraction.sub(1).div(fraction.add(1)).intoArray(spare, i);
      power.lanewise(ASHR, 52).add(rounder).reinterpretAsDoubles().intoArray(values, i);
    }
    square(end);
    horner(ATANH, end);
    for (int i = 0; i < end; i++) {
      values[i] = sum[i] * spare[i] + (values[i] - ROUNDER) * LN2;
    }
  }

  private void square(int end) {
    for (int i = 0; i < end; i++) {
      argument[i] = spare[i] * spare[i];
    }
  }

  @Override
  public void bearingResiduals(double bearing, double[] x, double[] y, Place at, double[] out) {
    int end = prepare(x.length);
    double sin = Angles.sin(bearing);
    double cos = Angles.cos(bearing);
    for (int i = 0; i < end; i++) {
      double east = x[i] - at.x();
      double north = y[i] - at.y();
      out[i] = north * sin - east * cos;
      sum[i] = east * sin + north * cos;
    }
    // Nearly always the whole cloud lies within 22.5° of the bearing, and needs no other octant.
    int ahead = ratios(out, sum, end);
    square(ahead);
    horner(ATAN, ahead);
    for (int i = 0; i < ahead; i++) {
      out[i] = sum[i] * spare[i];
    }
    ScalarKernels.bearingResiduals(bearing, x, y, at, out, ahead);
  }

  /** spare = across / along, up to the first vector with a point outside the forward cone. */
  private int ratios(double[] acrosses, double[] alongs, int end) {
    for (int i = 0; i < end; i += WIDE.length()) {
      DoubleVector across = DoubleVector.fromArray(WIDE, acrosses, i);
      DoubleVector along = DoubleVector.fromArray(WIDE, alongs, i).add(Double.MIN_NORMAL);
      if (!across.abs().lt(along.mul(TAN_EIGHTH_TURN)).allTrue()) {
        return i;
      }
      across.div(along).add(0.0).intoArray(spare, i);
    }
    return end;
  }

  @Override
  public double dot(double[] a, double[] b, int from, int to) {
    int end = to - (to - from) % LANES;
    for (int buffer = 0; buffer < LANES; buffer += 2 * WIDE.length()) {
      accumulate(a, b, from, end, buffer);
    }
    return ScalarKernels.finishDot(buffers, a, b, end, to);
  }

  /**
   * Sums two vectors' worth of the buffers, side by side so that neither waits on its additions.
   */
  private void accumulate(double[] a, double[] b, int from, int end, int buffer) {
    DoubleVector low = DoubleVector.zero(WIDE);
    DoubleVector high = DoubleVector.zero(WIDE);
    for (int i = from + buffer; i < end; i += LANES) {
      int j = i + WIDE.length();
      low = low.add(DoubleVector.fromArray(WIDE, a, i).mul(DoubleVector.fromArray(WIDE, b, i)));
      high = high.add(DoubleVector.fromArray(WIDE, a, j).mul(DoubleVector.fromArray(WIDE, b, j)));
    }
    low.intoArray(buffers, buffer);
    high.intoArray(buffers, buffer + WIDE.length());
  }

  @Override
  public double max(double[] values) {
    DoubleVector highest = DoubleVector.broadcast(WIDE, Double.NEGATIVE_INFINITY);
    int i = 0;
    for (; i < WIDE.loopBound(values.length); i += WIDE.length()) {
      highest = highest.max(DoubleVector.fromArray(WIDE, values, i));
    }
    double max = highest.reduceLanes(VectorOperators.MAX);
    for (; i < values.length; i++) {
      max = Math.max(max, values[i]);
    }
    return max;
  }
}
