package io.risktrack.filter;

import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.report.Differences;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.DifferenceSensor;
import java.util.function.Supplier;

/**
 * Prepares differences that share a reference, such as a ping's arrivals, for a Gaussian update. It
 * finds the place that they and the prediction agree on, takes the tangent there, and widens the
 * noise of each receiver that disagrees, as one that heard an echo does.
 */
public final class EchoScreen {
  private static final int ROUNDS = 16;

  private EchoScreen() {}

  /** The step itself if it has no such differences. The prediction is asked for only if it has. */
  public static Step apply(Step step, Supplier<Gaussian> prediction) {
    for (int i = 0; i < step.measurements().size(); i++) {
      if (Differences.joint(step.measurements().get(i)) != null) {
        Gaussian belief = prediction.get();
        return new Step(
            step.dt(), step.measurements().stream().map(each -> screen(each, belief)).toList());
      }
    }
    return step;
  }

  /**
   * At first an error counts as an outlier only beyond the prediction's own. That slack then
   * shrinks away.
   */
  private static Measurement screen(Measurement measurement, Gaussian belief) {
    DifferenceSensor sensor = Differences.joint(measurement);
    if (sensor == null) {
      return measurement;
    }
    Axes axes = sensor.space().axes();
    double slack = axes.placeVariance(belief, axes.dimensions());
    double[] state = belief.centre();
    double last = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++, slack /= 8) {
      Update update =
          Update.of(
              belief, Differences.screened(measurement, state, slack).linearise(belief.mean()));
      state = Matrices.elements(belief.mean().plus(update.gain().mult(update.innovation())));
      if (slack < sensor.variances()[0] && Math.abs(update.distance() - last) < 0.01) {
        break;
      }
      last = update.distance();
    }
    return Differences.screened(measurement, state, 0);
  }
}
