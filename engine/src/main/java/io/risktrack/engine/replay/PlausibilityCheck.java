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

  /** Flights may have numbers that look like an MMSI, so a lower speed is never grave. */
  private static final double AIRLINER = 350;

  /** In metres: only balloons, which are slow, and rockets, which are fast, fly higher. */
  private static final double CEILING = 25_000;

  /** In metres: the deepest sea, and the lowest land. */
  private static final double SEABED = -11_000;

  private static final double GROUND = -1000;

  /** An MMSI, unless it is a rescue aircraft's. */
  private static final Pattern SHIP_NAME = Pattern.compile("(?!111)\\d{9}");

  /** A snapshot of such targets has one record of each, and is read rightly. */
  private static final Pattern REGISTERED = Pattern.compile("\\d{7,9}|~?\\p{XDigit}{6}");

  /** Counts the targets that have some fault in many of their steps, and keeps the worst. */
  private static final class Tally {
    long steps;
    double top;
    long targets;
    String worst = "";
    double worstValue;

    void add(boolean faulty, double value) {
      steps += faulty ? 1 : 0;
      top = faulty && Math.abs(value) > Math.abs(top) ? value : top;
    }

    /** A new track may show anything for a moment, so a few steps among many do not count. */
    void finish(String target, long all) {
      if (steps > all / 20) {
        targets++;
        worst = Math.abs(top) > Math.abs(worstValue) ? target : worst;
        worstValue = Math.abs(top) > Math.abs(worstValue) ? top : worstValue;
      }
      steps = 0;
      top = 0;
    }
  }

  private final Tally fast = new Tally();
  private final Tally high = new Tally();
  private Optional<String> theta = Optional.empty();
  private String target = "";
  private boolean onGlobe;
  private double limit;
  private int east;
  private int north;
  private int up;
  private long steps;
  private long registered;

  void add(TargetEstimate result) {
    if (steps == 0 || !result.target().equals(target)) {
      finishTarget();
      theta = target.isEmpty() ? result.model().thetaWarning() : theta;
      target = result.target();
      east = result.model().state().indexOf("vx");
      north = result.model().state().indexOf("vy");
      up = result.model().state().indexOf("z");
      limit = SHIP_NAME.matcher(target).matches() ? SHIP : AIRCRAFT;
      registered += REGISTERED.matcher(target).matches() ? 1 : 0;
      onGlobe |= result.frame() != null || limit == SHIP;
    }
    double[] state = result.estimate().mean();
    double speed =
        east < 0 || north < 0
            ? 0
            : Math.sqrt(state[east] * state[east] + state[north] * state[north]);
    steps++;
    fast.add(speed > limit, speed);
    if (up >= 0 && result.frame() != null) {
      boolean flies = speed > SHIP && speed < AIRCRAFT;
      high.add(flies ? state[up] > CEILING || state[up] < GROUND : state[up] < SEABED, state[up]);
    }
  }

  private void finishTarget() {
    fast.finish(target, steps);
    high.finish(target, steps);
    steps = 0;
  }

  /** Metres on a plane may be of a scene of any size, so only speeds on the globe are grave. */
  List<Doubt> doubts(long targets, long used) {
    finishTarget();
    List<Doubt> doubts =
        new ArrayList<>(theta.stream().map(text -> new Doubt(text, false)).toList());
    if (targets >= 3 && used <= 1.1 * (double) targets) {
      doubts.add(
          new Doubt(
              Display.format(
                  "There are %,d targets for %,d records, so hardly any has a track. Unless the log"
                      + " is one snapshot, the target may be a row number: name the right column"
                      + " with --column target=HEADING",
                  targets, used),
              targets >= 10 && 2 * registered < targets));
    }
    if (fast.targets > 0 && theta.isEmpty()) {
      doubts.add(
          new Doubt(
              Display.format(
                  "%,d of %,d targets move faster than is likely, and %s at up to %,.0f m/s."
                      + " Several targets may share a name (--column target=HEADING), the times or"
                      + " places may be in another unit (--unit), or a number may stand for no"
                      + " value",
                  fast.targets, targets, Malformed.quote(fast.worst), fast.worstValue),
              onGlobe && 3 * fast.targets > targets && fast.worstValue > AIRLINER));
    }
    if (high.targets > 0) {
      doubts.add(
          new Doubt(
              Display.format(
                  "%,d of %,d targets are at unlikely heights, and %s at %,.0f m. The heights may"
                      + " be in feet (--unit altitude=ft), or a number may stand for no value",
                  high.targets, targets, Malformed.quote(high.worst), high.worstValue),
              3 * high.targets > targets));
    }
    return doubts;
  }
}
