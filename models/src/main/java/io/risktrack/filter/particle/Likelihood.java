package io.risktrack.filter.particle;

import io.risktrack.filter.Innovations;
import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** A measurement's residual and log likelihood at every particle of a cloud. */
final class Likelihood {
  private final WeightedSamples cloud;
  private final double[] logs;
  private final double[] otherSide;
  private final double[] whitened;
  private double[][] residuals = {};

  /** The measurement whose residuals are in the columns, until the cloud moves. */
  private @Nullable Measurement current;

  Likelihood(WeightedSamples cloud) {
    this.cloud = cloud;
    logs = new double[cloud.size()];
    otherSide = new double[cloud.size()];
    whitened = new double[cloud.size()];
  }

  /** Must be called whenever the particles have moved. */
  void invalidate() {
    current = null;
  }

  /** Holds the measurement, on its nearer side, against the cloud's spread of predictions. */
  boolean admit(Measurement measurement, int index, Innovations innovations) {
    double nearest = Double.NaN;
    double determinant = 1;
    for (Measurement side : measurement.sides()) {
      findResiduals(side);
      Gaussian spread =
          cloud.moments(residuals, side.values().length, cloud.weights(), 0, cloud.size());
      SimpleMatrix covariance = spread.covariance().plus(side.instrument().sensor().noise());
      double distance = spread.mean().dot(Matrices.solve(covariance, spread.mean()));
      if (!(distance >= nearest)) {
        nearest = distance;
        determinant = covariance.determinant();
      }
    }
    return innovations.admit(index, measurement.instrument(), nearest, determinant);
  }

  /** The log likelihood at each particle, valid until the next call. A perfect fit has 0. */
  double[] of(Measurement measurement) {
    List<Measurement> sides = measurement.sides();
    evaluate(sides.get(0), logs);
    if (measurement.isAmbiguous()) {
      evaluate(sides.get(1), otherSide);
      Arrays.setAll(logs, k -> LogWeights.sum(logs[k], otherSide[k]));
    }
    return logs;
  }

  /** What the cloud expects in a measurement's place, on both of its sides. */
  Measurement expected(Measurement measurement) {
    List<Measurement> sides = measurement.sides();
    if (measurement.isAmbiguous()) {
      findResiduals(sides.get(1));
      System.arraycopy(residuals[0], 0, otherSide, 0, otherSide.length);
    }
    findResiduals(sides.get(0));
    double[] weights = cloud.weights();
    double[] miss = new double[measurement.values().length];
    for (int i = 0; i < miss.length; i++) {
      for (int k = 0; k < weights.length; k++) {
        double residual = residuals[i][k];
        boolean mirrored =
            i == 0 && sides.size() > 1 && Math.abs(otherSide[k]) < Math.abs(residual);
        miss[i] += weights[k] * (mirrored ? -otherSide[k] : residual);
      }
    }
    double[] values = measurement.values().clone();
    Arrays.setAll(values, i -> values[i] - miss[i]);
    return new Measurement(
        measurement.instrument(), measurement.at(), values, measurement.mirror() + miss[0]);
  }

  private void evaluate(Measurement side, double[] out) {
    findResiduals(side);
    Instrument instrument = side.instrument();
    SimpleMatrix whitener = Matrices.inverse(Matrices.cholesky(instrument.sensor().noise()));
    Arrays.fill(out, instrument.hasTails() ? 1 : 0);
    for (int i = 0; i < whitener.getNumRows(); i++) {
      ColumnMath.combine(whitened, whitener, i, residuals);
      ColumnMath.addSquare(out, instrument.hasTails() ? 1 / instrument.tails() : -0.5, whitened, 0);
    }
    if (instrument.hasTails()) {
      cloud.kernels.log(out);
      ColumnMath.affine(out, -(instrument.tails() + whitener.getNumRows()) / 2, out, 0);
    }
  }

  @SuppressWarnings("ReferenceEquality") // It is the very same measurement or it is recomputed.
  private void findResiduals(Measurement side) {
    if (side == current) {
      return;
    }
    current = side;
    double[] values = side.values();
    if (residuals.length < values.length) {
      residuals = new double[values.length][cloud.size()];
    }
    Instrument instrument = side.instrument();
    int[] plane = instrument.sensor().plane();
    if (plane != null) {
      findPlanarResiduals(side, cloud.columns[plane[0]], cloud.columns[plane[1]]);
      for (int i = 0; instrument.bias() != Instrument.UNBIASED && i < values.length; i++) {
        ColumnMath.add(residuals[i], -1, cloud.columns[instrument.bias() + i]);
      }
      return;
    }
    double[] point = new double[cloud.columns.length];
    for (int k = 0; k < cloud.size(); k++) {
      cloud.read(k, point);
      double[] residual = side.residual(point);
      for (int i = 0; i < residual.length; i++) {
        residuals[i][k] = residual[i];
      }
    }
  }

  private void findPlanarResiduals(Measurement side, double[] x, double[] y) {
    double[] values = side.values();
    Place at = side.at();
    if (side.instrument().sensor().period(0) == 0) {
      ColumnMath.affine(residuals[0], -1, x, values[0]);
      ColumnMath.affine(residuals[1], -1, y, values[1]);
      return;
    }
    cloud.kernels.bearingResiduals(values[0], x, y, at, residuals[0]);
    for (int k = 0; values.length > 1 && k < x.length; k++) {
      residuals[1][k] =
          values[1]
              - Math.sqrt((x[k] - at.x()) * (x[k] - at.x()) + (y[k] - at.y()) * (y[k] - at.y()));
    }
  }
}
