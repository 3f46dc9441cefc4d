package io.risktrack.filter.kernel;

import io.risktrack.filter.Innovations;
import io.risktrack.filter.Step;
import io.risktrack.filter.Tilt;
import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.gaussian.Lineariser;
import io.risktrack.gaussian.Tangent;
import io.risktrack.gaussian.Update;
import io.risktrack.sensor.Measurement;
import java.util.List;

/** What {@link Update} and {@link Tilt} do to one Gaussian, in place. */
final class Updater {
  private final GaussianKernel kernel;
  private final Lineariser lineariser;
  private final double[] before;
  private final double[] trial;
  private double distance;
  private double determinant;

  Updater(GaussianKernel kernel) {
    this.kernel = kernel;
    this.lineariser = new Lineariser(kernel.dimension());
    this.before = kernel.newGaussian();
    this.trial = kernel.newGaussian();
  }

  /**
   * The squared Mahalanobis distance of the last innovation, under the noise that the model states.
   */
  double distance() {
    return distance;
  }

  /**
   * That of the last innovation's covariance under the same noise, or det(I − θPW) after a tilt.
   */
  double determinant() {
    return determinant;
  }

  /**
   * Linearises a measurement at a Gaussian's mean, and applies it. See {@link Update#withTails}.
   */
  void update(double[] g, Measurement measurement, Tangent tangent) {
    lineariser.linearise(measurement, g, tangent);
    distance = kernel.update(g, tangent, measurement.instrument());
    determinant = kernel.determinant();
  }

  /** {@link Step#evidence} at a Gaussian, which stays as it is. */
  void gather(
      List<Measurement> measurements, double[] g, Innovations innovations, Evidence evidence) {
    evidence.clear();
    for (int i = 0; i < measurements.size(); i++) {
      Measurement measurement = measurements.get(i);
      if (innovations.isOutlier(i)) {
        continue;
      } else if (measurement.instrument().hasTails()) {
        GaussianKernel.copy(g, trial);
        update(trial, measurement, evidence.spare());
      } else {
        lineariser.linearise(measurement, g, evidence.spare());
      }
      evidence.keep(measurement.instrument());
    }
  }

  /**
   * Applies a tangent that was made for another Gaussian. Returns the squared distance under its
   * widened noise.
   */
  double apply(double[] g, Tangent tangent) {
    if (tangent.widening() != 1) {
      GaussianKernel.copy(g, trial);
      distance = kernel.update(trial, tangent, 1);
      determinant = kernel.determinant();
      return kernel.update(g, tangent, tangent.widening());
    }
    distance = kernel.update(g, tangent, 1);
    determinant = kernel.determinant();
    return distance;
  }

  /** {@link Tilt#apply}, and returns {@link Tilt#excess}. A breakdown declines the step. */
  double tilt(double[] g, Evidence weight, double theta, double[] estimate) {
    GaussianKernel.copy(g, before);
    double excess = tiltAll(g, weight, theta, estimate);
    double found = determinant;
    // The determinant is at most each 1 − λ. Only a small one needs the test of the largest λ.
    if (!(found > 1 - Tilt.LIMIT)) {
      tiltAll(before, weight, theta / Tilt.LIMIT, estimate);
      if (!(found > 0 && determinant > 0)) {
        kernel.decline();
      }
      determinant = found;
    }
    return excess;
  }

  private double tiltAll(double[] g, Evidence weight, double theta, double[] estimate) {
    double excess = 0;
    determinant = 1;
    for (int i = 0; i < weight.size(); i++) {
      excess += kernel.tilt(g, weight.tangent(i), theta, estimate);
      determinant *= kernel.determinant();
    }
    return excess;
  }
}
