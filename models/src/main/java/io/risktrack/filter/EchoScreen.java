package io.risktrack.filter;

import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.spatial.Axes;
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
  public static Step apply(Step step, Axes axes, Supplier<Gaussian> prediction) {
    for (Measurement measurement : step.measurements()) {
      if (measurement.isJoint()) {
        Gaussian belief = prediction.get();
        return new Step(
            step.dt(),
            step.measurements().stream()
                .map(each -> each.isJoint() ? screen(each, axes, belief) : each)
                .toList());
      }
    }
    return step;
  }

  /**
   * At first an error counts as an outlier only beyond the prediction's own. That slack then
   * shrinks away.
   */
  private static Measurement screen(Measurement measurement, Axes axes, Gaussian belief) {
    double slack = axes.placeVariance(belief, axes.dimensions());
    double[] state = belief.centre();
    double last = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++, slack /= 8) {
      Update update =
          Update.of(belief, measurement.screened(state, slack).linearise(belief.mean()));
      state = Matrices.elements(belief.mean().plus(update.gain().mult(update.innovation())));
      // Any two differences share the variance of their reference.
      if (slack < measurement.instrument().sensor().covariance(0, 1)
          && Math.abs(update.distance() - last) < 0.01) {
        break;
      }
      last = update.distance();
    }
    return measurement.screened(state, 0);
  }
}
