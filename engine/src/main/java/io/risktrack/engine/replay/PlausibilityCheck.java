package io.risktrack.engine.replay;

import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.text.Display;
import io.risktrack.formats.text.Malformed;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Looks in a model's results for signs that its log was misread. Estimates come in order of target.
 */
final class PlausibilityCheck {
  /** In metres a second: faster than any aircraft that a radar or ADS-B would show. */
  private static final double AIRCRAFT = 1000;

  private static final double SHIP = 100;

  /** An MMSI, unless it is a rescue aircraft's. */
  private static final Pattern SHIP_NAME = Pattern.compile("(?!111)\\d{9}");

  private Optional<String> theta = Optional.empty();
  private String target = "";
  private double limit;
  private int east;
  private int north;
  private long steps;
  private long fastSteps;
  private double topSpeed;
  private long fastTargets;
  private String fastest = "";
  private double fastestSpeed;

  void add(TargetEstimate result) {
    if (steps == 0 || !result.target().equals(target)) {
      finishTarget();
      theta = target.isEmpty() ? result.model().thetaWarning() : theta;
      target = result.target();
      east = result.model().state().indexOf("vx");
      north = result.model().state().indexOf("vy");
      limit = SHIP_NAME.matcher(target).matches() ? SHIP : AIRCRAFT;
    }

    double[] state = result.estimate().mean();
    double speed =
        east < 0 || north < 0
            ? 0
            : Math.sqrt(state[east] * state[east] + state[north] * state[north]);
    steps++;
    fastSteps += speed > limit ? 1 : 0;
    topSpeed = Math.max(topSpeed, speed);
  }

  /**
   * A new track's speed may be anything for a moment, so a few fast steps among many do not count.
   */
  private void finishTarget() {
    if (fastSteps > steps / 20) {
      fastTargets++;
      fastest = topSpeed > fastestSpeed ? target : fastest;
      fastestSpeed = Math.max(fastestSpeed, topSpeed);
    }
    steps = 0;
    fastSteps = 0;
    topSpeed = 0;
  }

  List<String> warnings(long targets, long used) {
    finishTarget();
    List<String> warnings = new ArrayList<>(theta.stream().toList());
    if (targets >= 3 && used <= 1.1 * (double) targets) {
      warnings.add(
          Display.format(
              "There are %,d targets for %,d records, so hardly any has a track. Unless the log is"
                  + " one snapshot, the target may be a row number: name the right column with"
                  + " --column target=HEADING",
              targets, used));
    }
    if (fastTargets > 0 && theta.isEmpty()) {
      warnings.add(
          Display.format(
              "%,d of %,d targets move faster than is likely, and %s at up to %,.0f m/s. Several"
                  + " targets may share a name (--column target=HEADING), the times or places may"
                  + " be in another unit (--unit), or a number may stand for no value",
              fastTargets, targets, Malformed.quote(fastest), fastestSpeed));
    }
    return warnings;
  }
}
