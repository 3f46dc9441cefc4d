package io.risktrack.filter;

import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.gaussian.Lineariser;
import io.risktrack.gaussian.Tangent;
import io.risktrack.gaussian.Update;
import io.risktrack.sensor.Measurement;
import java.util.List;

/** What {@link Update} and {@link Tilt} do to one Gaussian, in place. */
public final class Updater {
  private final GaussianKernel kernel;
  private final Lineariser lineariser;

  private final double[] trial;
  private double distance;
  private double determinant;

  public Updater(GaussianKernel kernel) {
    this.kernel = kernel;
    this.lineariser = new Lineariser(kernel.dimension());

    this.trial = kernel.newGaussian();
  }

  /**
   * The squared Mahalanobis distance of the last innovation, under the noise that the model states.
   */
  public double distance() {
    return distance;
  }

  /**
   * That of the last innovation's covariance under the same noise, or det(I − θPW) after a tilt.
   */
  public double determinant() {
    return determinant;
  }

  /**
   * Linearises a measurement at a Gaussian's mean, and applies it. See {@link Update#withTails}.
   */
  public void update(double[] g, Measurement measurement, Tangent tangent) {
    lineariser.linearise(measurement, g, tangent);
    distance = kernel.update(g, tangent, measurement.instrument());
    determinant = kernel.determinant();
  }

  /** {@link Step#evidence} at a Gaussian, which stays as it is. */
  public void gather(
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

  /**
   * {@link Tilt#apply} into another Gaussian, and returns {@link Tilt#excess}. A breakdown declines
   * the step.
   */
  public double tilt(double[] g, double[] into, Evidence weight, double theta, double[] estimate) {
    double excess = tiltAll(g, into, weight, theta, estimate);
    double found = determinant;
    // The determinant is at most each 1 − λ. Only a small one needs the test of the largest λ.
    if (!(found > 1 - Tilt.LIMIT)) {
      tiltAll(g, trial, weight, theta / Tilt.LIMIT, estimate);
      if (!(found > 0 && determinant > 0)) {
        kernel.decline();
      }
      determinant = found;
    }
    return excess;
  }

  private double tiltAll(
      double[] g, double[] into, Evidence weight, double theta, double[] estimate) {
    GaussianKernel.copy(g, into);
    double excess = 0;
    determinant = 1;
    for (int i = 0; i < weight.size(); i++) {
      excess += kernel.tilt(into, weight.tangent(i), theta, estimate);
      determinant *= kernel.determinant();
    }
    return excess;
  }
}
