package io.risktrack.track;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Verdict;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.Vectors;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** As much of a track's past as it takes to say when a manoeuvre began, and when it is over. */
final class History {
  /** A target is calm while its cost rises by less than this in the time that its filter takes. */
  private static final double CALM = 0.5;

  /** A step is sudden if it makes this share of the departure so far. */
  private static final double SUDDEN = 0.7;

  /**
   * A place has leapt if it is this many sigmas from its prediction, and twice as far as before.
   */
  private static final double LEAP = 3;

  /** A manoeuvre corrects a place by less than so many steps' travel at its change of velocity. */
  private static final double STEPS = 3;

  /** The latest estimate. */
  Fix last;

  /** The event in hand, if any. */
  @Nullable Manoeuvre event;

  /** The latest estimate at which the target was calm. */
  private Fix anchor;

  /** What the velocity is compared with. It is renewed when that changes, and now and then. */
  private Fix mark;

  private long changingUntil = Long.MIN_VALUE;

  /** The cost at the anchor, and the metres by which recent steps corrected the place at most. */
  private double calmCost = Double.POSITIVE_INFINITY;

  private double corrected;

  History(Fix first) {
    last = first;
    anchor = first;
    mark = first;
  }

  static Fix fix(long time, Estimate estimate, Axes axes) {
    // An override would look like a leap.
    double[] own =
        estimate.verdict() == Verdict.OVERRIDDEN ? estimate.belief().centre() : estimate.mean();
    return new Fix(
        time,
        axes.place(own),
        axes.speed(own),
        covariance(estimate, axes.velocity(), axes.velocity()));
  }

  /** The mean, over the two horizontal axes, of the covariance of two quantities. */
  private static double covariance(Estimate estimate, int[] one, int[] other) {
    int size = estimate.mean().length;
    double[] matrix = estimate.covariance();
    return (matrix[one[0] * size + other[0]] + matrix[one[1] * size + other[1]]) / 2;
  }

  /** Takes a step. A violation begins an event, if there is none. */
  void step(long time, Estimate estimate, boolean violated, ChangePolicy policy) {
    Axes axes = policy.axes();
    Fix now = fix(time, estimate, axes);
    double spread = covariance(estimate, axes.position(), axes.position());
    // A filter takes about this long to follow a change.
    long response =
        Math.round(
            1e6 * Math.max(2 * Math.sqrt(spread / now.variance()), 2 * now.secondsSince(last)));
    boolean changed = Manoeuvre.isSignificant(mark, now, policy.noise());
    if (event != null) {
      event.follow(last, now, changed);
    } else {
      if (changed && time >= changingUntil && mark.time() < anchor.time() && !isSudden(now, mark)) {
        anchor = mark;
      }
      changingUntil = changed ? time + Math.min(response, Long.MAX_VALUE / 4) : changingUntil;
      if (violated) {
        event = begin(now, estimate, policy, response);
        mark = now;
      } else if (time >= changingUntil
          && estimate.ownCost() <= calmCost + CALM * (time - anchor.time()) / response) {
        anchor = now;
        calmCost = estimate.ownCost();
      }
    }
    corrected = Math.max(Vectors.length(now.departure(last)), SUDDEN * corrected);
    mark = changed || (event == null && time - mark.time() > response) ? now : mark;
    last = now;
  }

  private boolean isSudden(Fix now, Fix since) {
    return now.velocityChange(last) > SUDDEN * now.velocityChange(since);
  }

  private Manoeuvre begin(Fix now, Estimate estimate, ChangePolicy policy, long response) {
    int[] place = policy.axes().position();
    double dt = now.secondsSince(last);
    double spread = covariance(estimate, place, place);
    double coupling = covariance(estimate, place, policy.axes().velocity());
    double predicted =
        spread + dt * (2 * coupling + dt * now.variance()) + policy.noise() * dt * dt * dt / 3;
    // The filter follows only a share of a leap, and the measurement's own noise is the rest.
    double gain = 1 - spread / predicted;
    Place leap = Vectors.times(1 / gain, now.departure(last));
    double slack = LEAP * Math.sqrt(predicted / gain);
    double moved = Vectors.length(now.departure(last));
    boolean sudden = gain > 0 && Vectors.length(leap) > slack && moved > 2 * corrected;
    // A velocity that has moved far more than a new place would move it was measured to change.
    boolean measured = now.velocityChange(last) * spread > 2 * moved * coupling;
    // No stop or turn takes a target farther than it was going, or leaves its velocity alone.
    double way = Vectors.length(last.velocity()) * dt + slack;
    boolean jump =
        sudden
            && !measured
            && (Vectors.length(leap) > way
                || Vectors.length(Vectors.plus(leap, dt, last.velocity())) > way
                || moved > STEPS * dt * now.velocityChange(last));
    Fix start = jump || (sudden && isSudden(now, anchor)) ? last : anchor;
    Manoeuvre begun =
        new Manoeuvre(
            start,
            now,
            Math.max(response, (now.time() - start.time()) / 2),
            sudden && start.time() == last.time() ? Vectors.length(leap) : 0);
    begun.jump = jump;
    return begun;
  }

  /** The event is over. */
  void end() {
    event = null;
    anchor = last;
    mark = last;
    changingUntil = Long.MIN_VALUE;
    calmCost = Double.POSITIVE_INFINITY;
  }

  void write(DataOutput out) throws IOException {
    last.write(null, out);
    anchor.write(last, out);
    mark.write(last, out);
    out.writeLong(changingUntil);
    out.writeDouble(calmCost);
    out.writeDouble(corrected);
    out.writeBoolean(event != null);
    if (event != null) {
      event.write(out);
    }
  }

  static History read(DataInput in) throws IOException {
    History history = new History(Fix.read(null, in));
    history.anchor = Fix.read(history.last, in);
    history.mark = Fix.read(history.last, in);
    history.changingUntil = in.readLong();
    history.calmCost = in.readDouble();
    history.corrected = in.readDouble();
    history.event = in.readBoolean() ? Manoeuvre.read(in) : null;
    return history;
  }
}
