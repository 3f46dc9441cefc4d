package io.risktrack.filter.kalman;

import io.risktrack.filter.Constraint;
import io.risktrack.filter.ContinuousFilter;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.FilterState;
import io.risktrack.filter.ShiryaevRoberts;
import io.risktrack.filter.Step;
import io.risktrack.filter.Tilt;
import io.risktrack.math.NumericalFailure;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.PlanarSensor;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Riccati filter and its game for constant velocity and planar sensors, unrolled, which is over
 * twice as fast as the kernel for any size. The sensors' weight then touches only the place, so
 * every inverse is 2 × 2. First steps and unusual measurements go to the general filter.
 */
final class PlanarFilter implements Filter {
  private static final int LOG_RISK = PlanarGaussian.SIZE;
  private static final int COST = PlanarGaussian.SIZE;

  /**
   * Where a calibrated game has its test's statistic, and after a log weight its neutral filter.
   */
  private static final int STATISTIC = COST + 1;

  private static final int NEUTRAL = STATISTIC + ShiryaevRoberts.SIZE + 1;

  private final Filter general;
  private final double density;
  private final double theta;
  private final @Nullable Constraint constraint;
  private final boolean calibrated;
  private final int gameLength;
  private final PlanarLinearisation tangent = new PlanarLinearisation();
  private final double[] neutral = new double[PlanarGaussian.SIZE];

  /** W and T, each as the upper triangle of a 2 × 2 matrix. */
  private final double[] weight = new double[3];

  private final double[] tilt = new double[3];

  PlanarFilter(Filter general, double density, double theta, @Nullable Constraint constraint) {
    this.general = general;
    this.density = density;
    this.theta = theta;
    this.constraint = constraint;
    this.calibrated = constraint != null && constraint.calibrated();
    this.gameLength =
        constraint == null
            ? 0
            : !calibrated ? STATISTIC : theta == 0 ? NEUTRAL - 1 : NEUTRAL + PlanarGaussian.SIZE;
  }

  @Override
  public String layout() {
    return general.layout();
  }

  @Override
  public boolean start(FilterState state, Step step, long seed, Estimate estimate) {
    return general.start(state, step, seed, estimate);
  }

  @Override
  public void advance(FilterState state, Step step, Estimate estimate) {
    double[] belief = state.belief();
    double[] game = state.game();
    List<Measurement> measurements = step.measurements();
    if (game.length != gameLength || !arePlanar(measurements)) {
      general.advance(state, step, estimate);
      return;
    }
    PlanarGaussian.predict(belief, density, step.dt());
    if (constraint != null) {
      PlanarGaussian.predict(game, density, step.dt());
    }
    boolean shadowed = game.length > NEUTRAL;
    if (shadowed) {
      System.arraycopy(game, NEUTRAL, neutral, 0, neutral.length);
      PlanarGaussian.predict(neutral, density, step.dt());
    }
    double logRatio = 0;
    Arrays.fill(weight, 0);
    for (int i = 0; i < measurements.size(); i++) {
      Measurement measurement = measurements.get(i);
      Instrument instrument = measurement.instrument();
      tangent.set(
          belief, (PlanarSensor) instrument.sensor(), measurement.at(), measurement.values());
      double distance = tangent.distance(belief);
      if (estimate.innovations().admit(i, instrument, distance, tangent.determinant())) {
        if (calibrated) {
          logRatio += tangent.logRatio(game, shadowed ? neutral : belief);
        }
        if (shadowed) {
          tangent.update(neutral);
        }
        tangent.update(belief);
        tangent.addInformation(weight);
        if (constraint != null) {
          game[COST] -= tangent.update(game) / (2 * constraint.mu());
        }
      }
    }
    System.arraycopy(belief, 0, estimate.mean(), 0, 4);
    PlanarGaussian.covariance(belief, estimate.fillCovariance());
    applyRisk(belief, estimate);
    if (constraint != null) {
      applyConstraint(constraint, game, logRatio, estimate);
    }
    if (shadowed) {
      System.arraycopy(neutral, 0, game, NEUTRAL, neutral.length);
    }
  }

  private static boolean arePlanar(List<Measurement> measurements) {
    for (int i = 0; i < measurements.size(); i++) {
      Measurement measurement = measurements.get(i);
      Instrument instrument = measurement.instrument();
      if (!(instrument.sensor() instanceof PlanarSensor)
          || instrument.hasTails()
          || measurement.isAmbiguous()) {
        return false;
      }
    }
    return true;
  }

  private void applyRisk(double[] belief, Estimate estimate) {
    double determinant = theta == 0 ? 1 : findTilt(belief, theta);
    if (determinant == 0) {
      estimate.setBreakdown(Tilt.BREAKDOWN);
    } else if (theta != 0) {
      PlanarGaussian.tilt(belief, tilt[0], tilt[1], tilt[2], 0, 0);
      belief[LOG_RISK] -= StrictMath.log(determinant) / 2;
    }
    estimate.setRisk(determinant == 0 ? 0 : theta, belief[LOG_RISK]);
  }

  private void applyConstraint(
      Constraint constraint, double[] game, double logRatio, Estimate estimate) {
    if (findTilt(game, constraint.mu()) == 0) {
      throw new NumericalFailure("the worst-case cost lost its precision");
    }
    double[] mean = estimate.mean();
    double dx = mean[0] - game[0];
    double dy = mean[1] - game[1];
    double excess =
        (tilt[0] * dx * dx + 2 * tilt[1] * dx * dy + tilt[2] * dy * dy) / (2 * constraint.mu());
    double alarm =
        calibrated
            ? ShiryaevRoberts.update(game, STATISTIC, logRatio, constraint.credit())
            : ContinuousFilter.NO_ALARM;
    double withdrawn = Math.max(0, alarm - game[COST] - excess);
    double share = ContinuousFilter.judge(constraint, game[COST] + withdrawn, excess, estimate);
    for (int i = 0; share != 1 && i < 4; i++) {
      mean[i] = game[i] + share * (mean[i] - game[i]);
    }
    PlanarGaussian.tilt(game, tilt[0], tilt[1], tilt[2], -share * dx, -share * dy);
    game[COST] = constraint.carried(estimate.worstCaseCost() - withdrawn);
  }

  /** Sets T = θW (I − θPW)⁻¹, and returns det(I − θPW), or 0 at a breakdown. */
  private double findTilt(double[] g, double level) {
    double a = level * weight[0];
    double b = level * weight[1];
    double c = level * weight[2];
    double weightDeterminant = a * c - b * b;
    double trace =
        a * g[PlanarGaussian.XX] + 2 * b * g[PlanarGaussian.XY] + c * g[PlanarGaussian.YY];
    double product =
        weightDeterminant
            * (g[PlanarGaussian.XX] * g[PlanarGaussian.YY]
                - g[PlanarGaussian.XY] * g[PlanarGaussian.XY]);
    // Both eigenvalues of θPW are below the limit if their mean is, and the limit is outside them.
    if (trace >= 2 * Tilt.LIMIT || Tilt.LIMIT * (Tilt.LIMIT - trace) + product <= 0) {
      return 0;
    }
    double determinant = 1 - trace + product;
    double reciprocal = 1 / determinant;
    tilt[0] = (a - weightDeterminant * g[PlanarGaussian.YY]) * reciprocal;
    tilt[1] = (b + weightDeterminant * g[PlanarGaussian.XY]) * reciprocal;
    tilt[2] = (c - weightDeterminant * g[PlanarGaussian.XX]) * reciprocal;
    return determinant;
  }
}
