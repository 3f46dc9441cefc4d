package io.risktrack.track;

import io.risktrack.filter.FilterState;
import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** All that is kept of one target between steps. */
public final class Track extends FilterState {
  /** The time of something that has not happened. */
  public static final long NEVER = Long.MIN_VALUE;

  long time = NEVER;
  int layout;
  int strikes;

  private @Nullable OpenAlert constraint;
  private @Nullable OpenAlert breakdown;

  /** An alert raised at a time, with the number of good steps in a row since. */
  record OpenAlert(long since, int goodSteps) {
    static void write(@Nullable OpenAlert alert, DataOutput out) throws IOException {
      out.writeBoolean(alert != null);
      if (alert != null) {
        out.writeLong(alert.since);
        out.writeInt(alert.goodSteps);
      }
    }

    static @Nullable OpenAlert read(DataInput in) throws IOException {
      return in.readBoolean() ? new OpenAlert(in.readLong(), in.readInt()) : null;
    }
  }

  /** The time of the last step, in microseconds since 1970. */
  public long time() {
    return time;
  }

  public int openAlerts() {
    return (constraint == null ? 0 : 1) + (breakdown == null ? 0 : 1);
  }

  @Nullable OpenAlert alert(Alert.Kind kind) {
    return kind == Alert.Kind.CONSTRAINT ? constraint : breakdown;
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
    out.writeByte(strikes);
    OpenAlert.write(constraint, out);
    OpenAlert.write(breakdown, out);
    Binary.write(belief(), out);
    Binary.write(game(), out);
  }

  public static Track read(DataInput in) throws IOException {
    Track track = new Track();
    track.time = in.readLong();
    track.layout = in.readInt();
    track.strikes = in.readByte();
    track.constraint = OpenAlert.read(in);
    track.breakdown = OpenAlert.read(in);
    track.setBelief(Binary.readDoubles(in));
    track.setGame(Binary.readDoubles(in));
    return track;
  }
}
