package io.risktrack.analysis.simulate;

import io.risktrack.formats.model.Model;
import io.risktrack.motion.MarkovChain;

/**
 * What to simulate, beyond what the model says.
 *
 * @param interval the seconds between each sensor's scans
 * @param radius the metres from the origin within which targets start, if the prior gives no place
 * @param manoeuvres the share of such targets that make one hard turn
 * @param crossing whether such targets start on the rim and head across the middle
 * @param detection the chance that a scan detects a target
 * @param clutter the mean number of false detections in a scan
 * @param outliers the share of measurements that are replaced by random ones
 * @param labelled whether measurements name their target
 * @param start the time of the first scan, in microseconds since 1970
 */
public record Scenario(
    int targets,
    int steps,
    double interval,
    double radius,
    double manoeuvres,
    boolean crossing,
    double detection,
    double clutter,
    double outliers,
    boolean labelled,
    long start,
    long seed) {
  /** Labelled targets that do just what the model expects. */
  public static Scenario calm(int targets, int steps, double interval, long seed) {
    return new Scenario(targets, steps, interval, 2000, 0, false, 1, 0, 0, true, 0, seed);
  }

  /** A second, or a chain's period. */
  public static double usualInterval(Model model) {
    return model.dynamics() instanceof MarkovChain chain && chain.period() > 0 ? chain.period() : 1;
  }

  public Scenario withManoeuvres(double share) {
    return new Scenario(
        targets, steps, interval, radius, share, crossing, detection, clutter, outliers, labelled,
        start, seed);
  }

  public Scenario withOutliers(double share) {
    return new Scenario(
        targets,
        steps,
        interval,
        radius,
        manoeuvres,
        crossing,
        detection,
        clutter,
        share,
        labelled,
        start,
        seed);
  }

  /** Raw detections of crossing targets, with 90% detection and as much clutter as targets. */
  public Scenario raw(double reach) {
    return new Scenario(
        targets,
        steps,
        interval,
        reach,
        manoeuvres,
        true,
        0.9,
        targets,
        outliers,
        false,
        start,
        seed);
  }
}
