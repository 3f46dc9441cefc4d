package io.risktrack.job.lane;

import io.risktrack.formats.record.Names;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Binary;
import io.risktrack.track.Track;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/**
 * One key's state: the measurements that wait to be put in order, and what they then go into.
 *
 * <p>It is one value, so that a record costs one access to state and no timer of its own.
 */
public final class Lane<S> {
  /** When more measurements wait than this, and than two steps may have, the oldest go early. */
  public static final int ROOM = 10_000;

  private final S state;
  private final List<Reading> waiting = new ArrayList<>(2);

  /** The end of the last step. */
  private long stepped = Track.NEVER;

  private long arrival;
  private boolean alarmed;
  private boolean expiring;

  public Lane(S state) {
    this.state = state;
  }

  public S state() {
    return state;
  }

  public int waiting() {
    return waiting.size();
  }

  /** When the latest measurement was read, in milliseconds on the wall clock. */
  public long arrival() {
    return arrival;
  }

  /** Whether a timer is set to see if the key has gone for good. */
  public boolean isExpiring() {
    return expiring;
  }

  public void setExpiring(boolean expiring) {
    this.expiring = expiring;
  }

  /** Whether a timer is set to look for silence. */
  public boolean isAlarmed() {
    return alarmed;
  }

  public void setAlarmed(boolean alarmed) {
    this.alarmed = alarmed;
  }

  /** Puts a measurement in its place among those that wait, or rejects it. */
  public void offer(Reading reading, String key, Stage<S> stage, Outputs out) {
    arrival = Math.max(arrival, reading.arrival());
    if (reading.time() <= stepped) {
      stage.reject(
          Reject.Reason.LATE,
          "its target or area has already stepped to " + Times.format(stepped),
          key,
          reading,
          out);
      return;
    }
    boolean last =
        waiting.isEmpty() || Reading.ORDER.compare(waiting.get(waiting.size() - 1), reading) < 0;
    int place =
        last ? waiting.size() : -Collections.binarySearch(waiting, reading, Reading.ORDER) - 1;
    if (place < 0) {
      stage.reject(
          Reject.Reason.DUPLICATE, "it repeats an earlier measurement exactly", key, reading, out);
      return;
    }
    waiting.add(place, stage.mayRefuse() ? reading : reading.withoutText());
    if (waiting.size() > stage.mostInStep()) {
      // The step keeps its first measurements in order, so the order of arrival does not matter.
      long end = stage.endOfStep(reading.time());
      int surplus = countUpTo(end - stage.grain()) + stage.mostInStep();
      if (surplus < countUpTo(end)) {
        Reading removed = waiting.remove(surplus);
        stage.reject(
            Reject.Reason.TOO_LARGE,
            "its step has more than " + stage.mostInStep() + " measurements",
            key,
            surplus == place ? reading : removed,
            out);
      }
    }
  }

  /**
   * Takes each step that a measurement {@code lateness} microseconds newer has followed, and that
   * is settled: nothing still unread could come before it.
   */
  public void release(
      long lateness, Predicate<Reading> settled, String key, Stage<S> stage, Outputs out) {
    while (!waiting.isEmpty()) {
      Reading oldest = waiting.get(0);
      long lead = waiting.get(waiting.size() - 1).time() - stage.endOfStep(oldest.time());
      boolean full = waiting.size() > ROOM && waiting.size() > 2L * stage.mostInStep();
      if (!full && !(lead > 0 && lead >= lateness && settled.test(oldest))) {
        return;
      }
      step(key, stage, out);
    }
  }

  /** Takes every step that waits. */
  public void flush(String key, Stage<S> stage, Outputs out) {
    while (!waiting.isEmpty()) {
      step(key, stage, out);
    }
  }

  /** See {@link Stage#expire}. */
  public boolean expire(String key, Stage<S> stage, Outputs out) {
    flush(key, stage, out);
    boolean empty = stage.expire(state, key, stepped, out);
    stepped = Track.NEVER;
    return empty;
  }

  private void step(String key, Stage<S> stage, Outputs out) {
    stepped = stage.endOfStep(waiting.get(0).time());
    List<Reading> step = waiting.subList(0, countUpTo(stepped));
    stage.step(state, key, step, out);
    step.clear();
  }

  private int countUpTo(long time) {
    int low = 0;
    int high = waiting.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (waiting.get(middle).time() <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Writes all but the state. */
  public void write(DataOutput out) throws IOException {
    out.writeLong(stepped);
    out.writeLong(arrival);
    out.writeByte((alarmed ? 1 : 0) | (expiring ? 2 : 0));
    Binary.writeCount(waiting.size(), out);
    for (Reading reading : waiting) {
      reading.write(out);
    }
  }

  public static <S> Lane<S> read(S state, DataInput in, Names names) throws IOException {
    Lane<S> lane = new Lane<>(state);
    lane.stepped = in.readLong();
    lane.arrival = in.readLong();
    byte timers = in.readByte();
    lane.alarmed = (timers & 1) != 0;
    lane.expiring = (timers & 2) != 0;
    for (int i = Binary.readSize(in); i > 0; i--) {
      lane.waiting.add(Reading.read(in, names));
    }
    return lane;
  }
}
