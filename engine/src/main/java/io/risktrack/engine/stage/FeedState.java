package io.risktrack.engine.stage;

import io.risktrack.formats.record.NameCache;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What the live job remembers of one key's feed. Its moments are the wall clock's milliseconds. */
public final class FeedState {
  /** Whether a timer is set that will flush the key's buffer if no more measurements arrive. */
  public boolean silenceTimer;

  /** Whether one is set that will free the state of a key that stays silent. */
  public boolean retentionTimer;

  /** Whether one is set that will raise an alert for such a key. */
  public boolean absenceTimer;

  long arrival;

  /** When the last step that measured anything was read, if a silence after it raises an alert. */
  long measured;

  @Nullable FeedClock clock;

  /** Null for a key that cannot have several sensors. */
  @Nullable Links links;

  /** When the latest measurement that was not premature was read. */
  public long arrival() {
    return arrival;
  }

  /** The same of the last step. Records that made none do not end a silence. */
  public long lastMeasured() {
    return measured > 0 ? measured : arrival;
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(arrival);
    out.writeByte(
        (silenceTimer ? 1 : 0)
            | (retentionTimer ? 2 : 0)
            | (clock != null ? 4 : 0)
            | (links != null ? 8 : 0)
            | (absenceTimer ? 16 : 0)
            | (measured > 0 ? 32 : 0));
    if (measured > 0) {
      out.writeLong(measured);
    }
    if (clock != null) {
      clock.write(out);
    }
    if (links != null) {
      links.write(out);
    }
  }

  void read(DataInput in, NameCache names) throws IOException {
    arrival = in.readLong();
    byte timers = in.readByte();
    silenceTimer = (timers & 1) != 0;
    retentionTimer = (timers & 2) != 0;
    absenceTimer = (timers & 16) != 0;
    measured = (timers & 32) != 0 ? in.readLong() : 0;
    clock = (timers & 4) != 0 ? FeedClock.read(in) : null;
    links = (timers & 8) != 0 ? Links.read(in, names) : null;
  }
}
