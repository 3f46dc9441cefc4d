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

  /** The open alerts, by the ordinal of their kind. Nearly every track has none. */
  final @Nullable OpenAlert[] alerts = new OpenAlert[2];

  /** An alert raised at a time, with the number of good steps in a row since. */
  record OpenAlert(long since, int goodSteps) {}

  /** The time of the last step, in microseconds since 1970. */
  public long time() {
    return time;
  }

  public int openAlerts() {
    return (alerts[0] == null ? 0 : 1) + (alerts[1] == null ? 0 : 1);
  }

  public Track copy() {
    Track copy = new Track();
    copy.setBelief(isStarted() ? belief().clone() : belief());
    copy.setGame(game().length > 0 ? game().clone() : game());
    copy.time = time;
    copy.layout = layout;
    copy.strikes = strikes;
    System.arraycopy(alerts, 0, copy.alerts, 0, alerts.length);
    return copy;
  }

  /** Writes the binary form. Whatever stores it also stores the version of that form. */
  public void write(DataOutput out) throws IOException {
    out.writeLong(time);
    out.writeInt(layout);
    out.writeByte(strikes);
    for (OpenAlert alert : alerts) {
      out.writeBoolean(alert != null);
      if (alert != null) {
        out.writeLong(alert.since);
        out.writeInt(alert.goodSteps);
      }
    }
    Binary.write(belief(), out);
    Binary.write(game(), out);
  }

  public static Track read(DataInput in) throws IOException {
    Track track = new Track();
    track.time = in.readLong();
    track.layout = in.readInt();
    track.strikes = in.readByte();
    for (int i = 0; i < track.alerts.length; i++) {
      track.alerts[i] = in.readBoolean() ? new OpenAlert(in.readLong(), in.readInt()) : null;
    }
    track.setBelief(Binary.readDoubles(in));
    track.setGame(Binary.readDoubles(in));
    return track;
  }
}
