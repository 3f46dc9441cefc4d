package io.risktrack.analysis.simulate;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.text.Times;
import io.risktrack.motion.MarkovChain;
import io.risktrack.sensor.Place;
import java.util.Objects;

/**
 * What to simulate, beyond what the model says.
 *
 * @param interval the seconds between each sensor's scans
 * @param radius the metres from the origin within which targets start, if the prior gives no place
 * @param manoeuvres the share of such targets that make one hard turn
 * @param course where such targets head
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
    Course course,
    double detection,
    double clutter,
    double outliers,
    boolean labelled,
    long start,
    long seed) {
  /** Where targets head. */
  public enum Course {
    ANY,
    /** From the rim across the middle. */
    CROSSING,
    /** Anywhere, but they turn back at the rim. */
    CONFINED
  }

  /** Labelled targets that do just what the model expects. */
  public static Scenario calm(int targets, int steps, double interval, long seed) {
    return new Scenario(targets, steps, interval, 2000, 0, Course.ANY, 1, 0, 0, true, 0, seed);
  }

  /** Ships in a field of buoys, with 90% detection and one false bearing in each scan. */
  public static Scenario field(int buoys, int steps, long start, long seed) {
    return new Scenario(
        Math.max(1, buoys / 3),
        steps,
        BuoyField.INTERVAL,
        BuoyField.radius(buoys),
        0,
        Course.CONFINED,
        0.9,
        1,
        0,
        false,
        start,
        seed);
  }

  /** Raw detections of targets that turn back at a rim, with 90% detection. */
  public static Scenario confined(
      int targets, int steps, double interval, double radius, double clutter, long seed) {
    return new Scenario(
        targets, steps, interval, radius, 0, Course.CONFINED, 0.9, clutter, 0, false, 0, seed);
  }

  /** A second, or a chain's period, or twice the window of a ping. */
  public static double usualInterval(Model model) {
    long window = model.stations().longestWindow();
    if (window > 0) {
      return 2.0 * window / Times.SECOND;
    }
    return model.dynamics() instanceof MarkovChain chain && chain.period() > 0 ? chain.period() : 1;
  }

  /**
   * 2 km, or less if the model's sensors of distance stand closer, or a ping could not cross that
   * within its window.
   */
  public static double usualRadius(Model model) {
    return model.stations().all().stream()
        .filter(Station::isRanging)
        .mapToDouble(
            station -> {
              Frame.Projected at = station.at();
              return Math.min(
                  at == null
                      ? 2000
                      : Math.max(
                          5,
                          model.stations().all().stream()
                              .map(Station::at)
                              .filter(Objects::nonNull)
                              .mapToDouble(other -> other.place().distance(Place.ORIGIN))
                              .max()
                              .orElse(0)),
                  station.isArrival()
                      ? requireNonNull(station.space()).waveSpeed()
                          * (double) station.calibration().window()
                          / Times.SECOND
                          / 4
                      : 2000);
            })
        .min()
        .orElse(2000);
  }

  public Scenario within(double reach) {
    return new Scenario(
        targets,
        steps,
        interval,
        reach,
        manoeuvres,
        course,
        detection,
        clutter,
        outliers,
        labelled,
        start,
        seed);
  }

  public Scenario withManoeuvres(double share) {
    return new Scenario(
        targets, steps, interval, radius, share, course, detection, clutter, outliers, labelled,
        start, seed);
  }

  public Scenario withOutliers(double share) {
    return new Scenario(
        targets,
        steps,
        interval,
        radius,
        manoeuvres,
        course,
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
        Course.CROSSING,
        0.9,
        targets,
        outliers,
        false,
        start,
        seed);
  }
}
