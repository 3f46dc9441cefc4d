package io.risktrack.analysis.study;

import io.risktrack.analysis.Table;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Verdict;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.text.Display;
import io.risktrack.formats.text.Times;
import io.risktrack.motion.CoordinatedTurn;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.track.Track;
import io.risktrack.track.TrackPolicy;
import io.risktrack.track.Tracker;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * How soon a turn is caught, against how often calm tracks alert. Targets go at 10 m/s, with a 10 m
 * fix each second, and a turn is 3° a second for 30 s.
 */
public final class AlertStudy {
  private static final int STEPS = 400;
  private static final int TURN = 200;
  private static final int TURN_STEPS = 30;
  private static final int CLEAR_AFTER = TrackPolicy.DEFAULT.clearAfter();

  /** Of 0.7, 0.8, 0.9 and 0.95, the memory with which the chi-squared detector is quickest here. */
  private static final double FADING = 0.9;

  private static final String MODEL =
      """
      motion: {type: constant-velocity, noise: 0.01}
      sensors: {fix: {type: position, sigma: 10}}
      """;

  /**
   * One setting of one detector.
   *
   * @param rate the alerts raised for each calm step
   * @param delay the mean seconds from the start of a turn to its alert
   */
  public record Point(String detector, String setting, double rate, double delay) {}

  private AlertStudy() {}

  /** Each point comes from this many calm tracks, and a tenth as many that turn. */
  public static List<Point> points(int tracks) {
    List<Point> points = new ArrayList<>();
    for (String rate : List.of("0.01", "0.001", "0.0001", "0.00001")) {
      points.add(
          measure(
              "false_alerts",
              rate,
              "constraint: {false_alerts: " + rate + "}",
              tracks,
              () -> AlertStudy::isViolated));
    }
    for (int threshold : new int[] {28, 35, 42, 47}) {
      points.add(
          measure(
              "fading chi-squared",
              String.valueOf(threshold),
              "",
              tracks,
              () -> {
                double[] sum = {0};
                return estimate -> {
                  double distance = estimate.innovations().distance(0);
                  sum[0] = FADING * sum[0] + (Double.isNaN(distance) ? 0 : distance);
                  return sum[0] > threshold;
                };
              }));
    }
    for (String mu : List.of("0.9", "0.8", "0.7", "0.65")) {
      points.add(
          measure("mu", mu, "constraint: {mu: " + mu + "}", tracks, () -> AlertStudy::isViolated));
    }
    return points;
  }

  public static Table table(List<Point> points) {
    Table table = new Table("Detector", "Setting", "Alerts for each calm step", "Mean delay, s");
    points.forEach(
        point ->
            table.add(
                point.detector,
                point.setting,
                Display.round(point.rate, 2),
                Display.format("%.1f", point.delay)));
    return table;
  }

  private static boolean isViolated(Estimate estimate) {
    return estimate.verdict() != Verdict.MET;
  }

  private static Point measure(
      String name,
      String setting,
      String constraint,
      int tracks,
      Supplier<Predicate<Estimate>> detectors) {
    Model model = Run.model(MODEL + constraint);
    Tracker tracker = model.newTracker();
    Random random = new Random(1);
    long raised = 0;
    for (int i = 0; i < tracks; i++) {
      BitSet alarms = alarms(model, tracker, 0, random, detectors.get());
      raised +=
          alarms.stream().filter(k -> k == alarms.nextSetBit(Math.max(0, k - CLEAR_AFTER))).count();
    }
    double delay = 0;
    int turning = tracks / 10;
    for (int i = 0; i < turning; i++) {
      int first = alarms(model, tracker, 3, random, detectors.get()).nextSetBit(TURN);
      delay += (first < 0 ? STEPS : first) - TURN;
    }
    return new Point(name, setting, (double) raised / tracks / STEPS, delay / turning);
  }

  /** The steps at which a detector fires, for one target that turns at so many degrees a second. */
  private static BitSet alarms(
      Model model, Tracker tracker, double turnRate, Random random, Predicate<Estimate> detector) {
    Instrument fix = model.stations().instruments().get(0);
    CoordinatedTurn motion = new CoordinatedTurn(0, 0);
    Track track = new Track();
    BitSet alarms = new BitSet();
    double[] state = {0, 0, 10, 0, 0};
    for (int k = 0; k < STEPS; k++) {
      state[4] = k >= TURN && k < TURN + TURN_STEPS ? turnRate : 0;
      state = motion.advance(state, 1);
      for (int axis = 0; axis < 2; axis++) {
        // White acceleration of density 0.01 over one second.
        double push = 0.1 * random.nextGaussian();
        state[axis] += push / 2 + 0.1 * random.nextGaussian() / Math.sqrt(12);
        state[axis + 2] += push;
      }
      Measurement seen =
          Measurement.of(
              fix,
              Place.ORIGIN,
              state[0] + 10 * random.nextGaussian(),
              state[1] + 10 * random.nextGaussian());
      int step = k;
      tracker.step(
          track,
          "t",
          k * Times.SECOND,
          List.of(seen),
          (time, estimate) -> alarms.set(step, detector.test(estimate)));
    }
    return alarms;
  }
}
