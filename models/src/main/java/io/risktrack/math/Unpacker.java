package io.risktrack.math;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;

/** Reads what a {@link Packer} laid out. */
public final class Unpacker {
  private final double[] values;
  private int position;

  public Unpacker(double[] values) {
    this.values = values;
  }

  public boolean hasMore() {
    return position < values.length;
  }

  public double number() {
    return values[position++];
  }

  public int count() {
    return (int) number();
  }

  public long bits() {
    return (long) number() << 32 | (long) number();
  }

  public double[] array(int size) {
    position += size;
    return Arrays.copyOfRange(values, position - size, position);
  }

  public SimpleMatrix matrix(int rows, int columns) {
    return SimpleMatrix.wrap(DMatrixRMaj.wrap(rows, columns, array(rows * columns)));
  }

  public Gaussian gaussian(int dimension) {
    SimpleMatrix mean = matrix(dimension, 1);
    SimpleMatrix covariance = Matrices.zeros(dimension);
    for (int i = 0; i < dimension; i++) {
      for (int j = i; j < dimension; j++) {
        covariance.set(i, j, number());
        covariance.set(j, i, covariance.get(i, j));
      }
    }
    return new Gaussian(mean, covariance);
  }
}
