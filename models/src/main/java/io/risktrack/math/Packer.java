package io.risktrack.math;

import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/** Lays a filter's state out as one array, which {@link Unpacker} reads in the same order. */
public final class Packer {
  private double[] values = new double[32];
  private int size;

  /** One Gaussian by itself. */
  public static double[] of(Gaussian gaussian) {
    return new Packer().add(gaussian).toArray();
  }

  public Packer add(double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    values[size++] = value;
    return this;
  }

  public Packer add(double[] array) {
    if (size + array.length > values.length) {
      values = Arrays.copyOf(values, 2 * size + array.length);
    }
    System.arraycopy(array, 0, values, size, array.length);
    size += array.length;
    return this;
  }

  public Packer add(SimpleMatrix matrix) {
    return add(Matrices.elements(matrix));
  }

  /** Adds the mean, then the covariance's upper triangle row by row. */
  public Packer add(Gaussian gaussian) {
    add(gaussian.mean());
    for (int i = 0; i < gaussian.dimension(); i++) {
      for (int j = i; j < gaussian.dimension(); j++) {
        add(gaussian.covariance().get(i, j));
      }
    }
    return this;
  }

  /** Adds the two halves as numbers: not every pattern of 64 bits survives as a double. */
  public Packer addBits(long bits) {
    return add((double) (bits >> 32)).add((double) (bits & 0xFFFFFFFFL));
  }

  public double[] toArray() {
    return Arrays.copyOf(values, size);
  }
}
