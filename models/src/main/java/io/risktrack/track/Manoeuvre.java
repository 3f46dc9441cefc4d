package io.risktrack.track;

import io.risktrack.math.Angles;
import io.risktrack.math.Binary;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Vectors;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Locale;

/**
 * One event: what a target has done since it last kept to its model. It begins at a violation of
 * the constraint, and is measured from the {@link History}'s anchor.
 */
final class Manoeuvre {
  /** A velocity has changed if it has moved by this many sigmas. */
  static final double SIGNIFICANT = 2.5;

  /** Once the constraint has failed, a change of so many sigmas is likely to be the cause. */
  private static final double LIKELY = 1.5;

  /** Below this share of its other speed, a target is as good as still, and has no course. */
  private static final double STILL = 0.25;

  /** A target that has lost this share of its greatest change is told by that greatest change. */
  private static final double UNDONE = 0.5;

  final Fix start;

  /** The microseconds for which the velocity must be steady before the event is over. */
  final long hold;

  /** How far the place leapt in the first step, if that was sudden; otherwise 0. */
  private final double leap;

  /**
   * Whether the constraint has failed only from the track's first step, and for less time than its
   * filter takes to learn a velocity.
   */
  boolean newborn;

  boolean jump;
  int goodSteps;
  private Fix farthest;
  private double turned;
  private double turnedByFarthest;

  /** When the velocity last changed, and how far the place had then strayed at most. */
  private long end;

  private double strayed;

  /** How far the place has moved beyond what its velocities account for. */
  private Place slip;

  Manoeuvre(Fix start, Fix now, long hold, double leap) {
    this.start = start;
    this.hold = hold;
    this.leap = leap;
    this.farthest = now;
    this.turned = now.turn(start);
    this.turnedByFarthest = turned;
    this.end = now.time();
    this.strayed = Vectors.length(now.departure(start));
    this.slip = now.slip(start);
  }

  /** Takes a later step, in which the velocity may have been found to be still changing. */
  void follow(Fix before, Fix now, boolean changed) {
    turned += now.turn(before);
    slip = Vectors.plus(slip, 1, now.slip(before));
    if (now.velocityChange(start) > farthest.velocityChange(start)) {
      farthest = now;
      turnedByFarthest = turned;
    }
    if (changed) {
      end = now.time();
      strayed = Math.max(strayed, Vectors.length(now.departure(start)));
    }
  }

  boolean isOver(long time) {
    return time - end >= hold;
  }

  /** At the event's end, a leap shows for what it was: after a jump, the velocity has come back. */
  void settle(Fix now, double noise) {
    jump = leap > 0 && (jump || !isLoop()) && (isUndone(now) || !isSignificant(start, now, noise));
  }

  /** Whether the course has gone on round, and not come back the way that it went. */
  private boolean isLoop() {
    return Math.abs(turned) > 270;
  }

  private boolean isUndone(Fix now) {
    return now.velocityChange(start) < UNDONE * farthest.velocityChange(start);
  }

  static boolean isSignificant(Fix from, Fix to, double noise) {
    double change = to.velocityChange(from);
    return change * change
        > SIGNIFICANT
            * SIGNIFICANT
            * (from.variance() + to.variance() + noise * to.secondsSince(from));
  }

  /** What the evidence fits best, in an operator's words. */
  record Account(Alert.Cause cause, Alert.Change change, String message) {}

  Account account(Fix now) {
    if (newborn) {
      return new Account(
          Alert.Cause.BOUND,
          new Alert.Change(0, 0),
          "is too new and uncertain to meet the constraint");
    }
    if (jump) {
      double metres = Math.max(leap, Vectors.length(slip));
      return new Account(
          Alert.Cause.JUMP, new Alert.Change(0, metres), "jumped by " + figure(metres) + " m");
    }
    Fix told = isUndone(now) ? farthest : now;
    Alert.Change change = new Alert.Change(told.velocityChange(start), strayed);
    if (change.velocity() <= LIKELY * Math.sqrt(start.variance() + told.variance())) {
      return new Account(
          Alert.Cause.BOUND,
          change,
          "strays from its model, with no clear turn, change of speed or jump");
    }
    boolean returned = isUndone(now) && !isLoop();
    double turn = returned ? turnedByFarthest : turned;
    long until = returned ? Math.min(end, farthest.time()) : end;
    // The squares of these three add up to that of the change of velocity.
    double along = Math.abs(told.speed() - start.speed());
    double across =
        2 * Math.sqrt(told.speed() * start.speed()) * Math.abs(Angles.sin(told.turn(start) / 2));
    double up = Math.abs(told.velocity().z() - start.velocity().z());
    String paced =
        format(
            "%s from %s to %s m/s",
            told.speed() < start.speed() ? "slowed" : "sped up",
            figure(start.speed()),
            figure(told.speed()));
    boolean turns =
        across > Math.max(along, up)
            && Math.min(told.speed(), start.speed())
                > STILL * Math.max(told.speed(), start.speed());
    String what =
        turns
            ? format("turned %.0f° to %s", Math.abs(turn), turn < 0 ? "port" : "starboard")
                + (3 * along > across ? " and " + paced : " at " + figure(told.speed()) + " m/s")
            : up > along
                ? format(
                    "changed its rate of climb from %s to %s m/s",
                    figure(start.velocity().z()), figure(told.velocity().z()))
                : paced;
    return new Account(
        turns ? Alert.Cause.TURN : Alert.Cause.SPEED,
        change,
        what + " within " + figure((until - start.time()) / 1e6).replace(".0", "") + " s");
  }

  private static String figure(double value) {
    return format(Math.abs(value) < 10 ? "%.1f" : "%.0f", value);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  void write(DataOutput out) throws IOException {
    start.write(null, out);
    farthest.write(null, out);
    out.writeLong(hold);
    out.writeDouble(leap);
    out.writeBoolean(newborn);
    out.writeBoolean(jump);
    out.writeInt(goodSteps);
    out.writeLong(end);
    out.writeDouble(turned);
    out.writeDouble(turnedByFarthest);
    out.writeDouble(strayed);
    Binary.write(new double[] {slip.x(), slip.y(), slip.z()}, out);
  }

  static Manoeuvre read(DataInput in) throws IOException {
    Manoeuvre event =
        new Manoeuvre(Fix.read(null, in), Fix.read(null, in), in.readLong(), in.readDouble());
    event.newborn = in.readBoolean();
    event.jump = in.readBoolean();
    event.goodSteps = in.readInt();
    event.end = in.readLong();
    event.turned = in.readDouble();
    event.turnedByFarthest = in.readDouble();
    event.strayed = in.readDouble();
    double[] slip = Binary.readDoubles(in);
    event.slip = new Place(slip[0], slip[1], slip[2]);
    return event;
  }
}
