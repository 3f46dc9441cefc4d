package io.risktrack.track;

import io.risktrack.filter.FilterState;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that is kept of one target between steps. */
public final class Track extends FilterState {
  /** The time of something that has not happened. */
  public static final long NEVER = Long.MIN_VALUE;

  /** Set in the byte of strikes if what format 2 added follows. */
  private static final int EXTENDED = 0x80;

  /** What the rest of that byte can hold. A track with so many has been given up. */
  static final int MOST_STRIKES = EXTENDED - 1;

  long time = NEVER;
  int layout;
  int strikes;

  /**
   * The last emitted state. It outlasts the filter's, since an alert may come after that has gone.
   */
  double[] estimate = {};

  List<SensorResidual> sensors = List.of();
  List<Condition> conditions = List.of();

  /** Null unless it has a constraint, a place and a velocity. */
  @Nullable History history;

  private boolean relative;

  /** When association confirmed it, until its first estimate lets that be announced. */
  long confirmed = NEVER;

  /** For as long: when its id last ended, or 0 if it never has. */
  long resumed;

  private @Nullable OpenAlert constraint;
  private @Nullable OpenAlert breakdown;

  /** An alert raised at a time, with the good steps in a row and the highest cost since. */
  record OpenAlert(long since, int goodSteps, double peakCost) {
    double peakWith(double cost) {
      return cost > peakCost || Double.isNaN(peakCost) ? cost : peakCost;
    }

    static void write(@Nullable OpenAlert alert, DataOutput out) throws IOException {
      out.writeBoolean(alert != null);
      if (alert != null) {
        out.writeLong(alert.since);
        out.writeInt(alert.goodSteps);
        out.writeDouble(alert.peakCost);
      }
    }

    static @Nullable OpenAlert read(DataInput in, boolean extended) throws IOException {
      return in.readBoolean()
          ? new OpenAlert(in.readLong(), in.readInt(), extended ? in.readDouble() : Double.NaN)
          : null;
    }
  }

  /** The time of the last step, in microseconds since 1970. */
  public long time() {
    return time;
  }

  /**
   * The last emitted state, which is empty if there has been none. The caller must not change it.
   */
  public double[] estimate() {
    return estimate;
  }

  /** Makes the next step start the track again, as one that has lost its target. */
  public void giveUp() {
    strikes = MOST_STRIKES;
  }

  boolean isGivenUp() {
    return strikes == MOST_STRIKES;
  }

  public int openAlerts() {
    int open = conditions.size() + (constraint == null ? 0 : 1) + (breakdown == null ? 0 : 1);
    for (int i = 0; i < sensors.size(); i++) {
      open += sensors.get(i).isBlamed() ? 1 : 0;
    }
    return open;
  }

  /**
   * Whether its places are from a sensor whose own place is unknown, and so are not on the globe.
   */
  public boolean isRelative() {
    return relative;
  }

  public void setRelative(boolean relative) {
    this.relative = relative;
  }

  @Nullable OpenAlert alert(Alert.Kind kind) {
    return kind == Alert.Kind.CONSTRAINT ? constraint : breakdown;
  }

  /** The open one of a kind, about a subject or, with null, about any. */
  @Nullable Condition condition(Alert.Kind kind, @Nullable String subject) {
    for (Condition open : conditions) {
      if (open.kind() == kind && (subject == null || open.subject().equals(subject))) {
        return open;
      }
    }
    return null;
  }

  void setAlert(Alert.Kind kind, @Nullable OpenAlert alert) {
    if (kind == Alert.Kind.CONSTRAINT) {
      constraint = alert;
    } else {
      breakdown = alert;
    }
  }

  /** Writes the binary form. Whatever stores it also stores the version of that form. */
  public void write(DataOutput out) throws IOException {
    out.writeLong(time);
    out.writeInt(layout);
    out.writeByte(strikes | EXTENDED);
    OpenAlert.write(constraint, out);
    OpenAlert.write(breakdown, out);
    Binary.write(belief(), out);
    Binary.write(game(), out);
    Binary.write(estimate, out);
    out.writeByte(
        (relative ? 1 : 0)
            | (confirmed == NEVER ? 0 : 2)
            | (resumed == 0 ? 0 : 4)
            | (conditions.isEmpty() ? 0 : 8)
            | (history == null ? 0 : 16));
    if (confirmed != NEVER) {
      out.writeLong(confirmed);
    }
    if (resumed != 0) {
      out.writeLong(resumed);
    }
    Codec.writeAll(sensors, SensorResidual::write, out);
    if (!conditions.isEmpty()) {
      Codec.writeAll(conditions, Condition::write, out);
    }
    if (history != null) {
      history.write(out);
    }
  }

  /** Reads what this release wrote, or any earlier one. */
  public static Track read(DataInput in) throws IOException {
    Track track = new Track();
    track.time = in.readLong();
    track.layout = in.readInt();
    int flagged = in.readUnsignedByte();
    boolean extended = (flagged & EXTENDED) != 0;
    track.strikes = flagged & ~EXTENDED;
    track.constraint = OpenAlert.read(in, extended);
    track.breakdown = OpenAlert.read(in, extended);
    track.setBelief(Binary.readDoubles(in));
    track.setGame(Binary.readDoubles(in));
    if (extended) {
      track.estimate = Binary.readDoubles(in);
      byte flags = in.readByte();
      track.relative = (flags & 1) != 0;
      track.confirmed = (flags & 2) == 0 ? NEVER : in.readLong();
      track.resumed = (flags & 4) == 0 ? 0 : in.readLong();
      track.sensors = Codec.readAll(SensorResidual::read, in);
      track.conditions = (flags & 8) == 0 ? List.of() : Codec.readAll(Condition::read, in);
      track.history = (flags & 16) == 0 ? null : History.read(in);
    }
    return track;
  }
}
