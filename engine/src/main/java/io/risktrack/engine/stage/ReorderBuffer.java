package io.risktrack.engine.stage;

import io.risktrack.formats.record.NameCache;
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
import org.jspecify.annotations.Nullable;

/**
 * One key's measurements that wait to be put in order of time, and the stage's state for that key.
 *
 * <p>It is one value, so that a record costs one access to state and no timer of its own.
 */
public final class ReorderBuffer<S> {
  /** Above this size, and above two full steps, the oldest step is released early. */
  public static final int CAPACITY = 10_000;

  /** A faster clock is adopted only on the word of this many different times. */
  private static final int WITNESSES = 3;

  /**
   * Newer measurements are adopted with the witnesses if they follow within this many microseconds.
   */
  private static final long SAME_RUN = 300 * Times.SECOND;

  /** A premature measurement waits this many milliseconds for others that were sent with it. */
  private static final long IN_FLIGHT = 1000;

  private S state;
  private final List<Reading> waiting = new ArrayList<>(2);

  /** The end of the last step. */
  private long lastStepEnd = Track.NEVER;

  private long arrival;

  /** When the last step that measured anything was read, if a silence after it raises an alert. */
  private long measured;

  /** Null in a replay, where the wall clock means nothing. */
  private @Nullable FeedClock clock;

  /** Null likewise, and for a key that cannot have several sensors. */
  private @Nullable Links links;

  private boolean silenceTimer;
  private boolean retentionTimer;
  private boolean absenceTimer;

  public ReorderBuffer(S state) {
    this.state = state;
  }

  public S state() {
    return state;
  }

  public int waiting() {
    return waiting.size();
  }

  /** When the latest measurement that was not premature was read, in wall-clock milliseconds. */
  public long arrival() {
    return arrival;
  }

  /** The same of the last step. Records that made none do not end a silence. */
  public long lastMeasured() {
    return measured > 0 ? measured : arrival;
  }

  /** Whether a timer is set that will free the state of a key that stays silent. */
  public boolean hasRetentionTimer() {
    return retentionTimer;
  }

  public void setRetentionTimer(boolean retentionTimer) {
    this.retentionTimer = retentionTimer;
  }

  /** Whether a timer is set that will raise an alert for a key that stays silent. */
  public boolean hasAbsenceTimer() {
    return absenceTimer;
  }

  public void setAbsenceTimer(boolean absenceTimer) {
    this.absenceTimer = absenceTimer;
  }

  /** Whether a timer is set that will flush this buffer if no more measurements arrive. */
  public boolean hasSilenceTimer() {
    return silenceTimer;
  }

  public void setSilenceTimer(boolean silenceTimer) {
    this.silenceTimer = silenceTimer;
  }

  /**
   * Like {@link #offer}, for live data. A measurement that runs ahead of its key's clock is held.
   *
   * @param maxWait the most milliseconds for which one sensor is waited for
   */
  public void admit(Reading reading, long maxWait, String key, Stage<S> stage, StageOutput out) {
    FeedClock feed = clock(reading);
    Links.Verdict verdict = hear(reading, feed, maxWait, key, stage);
    if (verdict == Links.Verdict.REFUSE) {
      refuse(reading, maxWait, key, stage, out);
      return;
    }
    if (verdict == Links.Verdict.FOLLOW) {
      feed.adopt(reading);
      List<Reading> ahead =
          waiting.subList(countUpTo(reading.time() + 1000 * maxWait), waiting.size());
      ahead.forEach(each -> refuse(each, maxWait, key, stage, out));
      ahead.clear();
    }
    if (verdict == Links.Verdict.FOLLOW
        ? reading.time() <= lastStepEnd
        : feed.yieldTo(reading, lastStepEnd, maxWait)) {
      restart(key, stage, out);
    }
    if (!feed.isPremature(reading)) {
      feed.confirm(reading, arrival == 0 ? reading.arrival() : arrival);
      arrival = Math.max(arrival, reading.arrival());
      rejectPremature(feed, maxWait, key, stage, out);
    }
    if (reading.time() <= lastStepEnd) {
      complain(reading, maxWait, stage, out);
    }
    offer(reading, key, stage, out);
  }

  /** The links start afresh once the key's clock has left their newest time behind. */
  private Links.Verdict hear(
      Reading reading, FeedClock feed, long maxWait, String key, Stage<S> stage) {
    if (links != null && links.frontier() <= feed.horizon(reading.arrival() + maxWait)) {
      return links.hear(reading, feed.isPremature(reading), maxWait);
    }
    links = stage.hasLinks(key) ? Links.startingWith(reading, maxWait) : null;
    return Links.Verdict.TAKE;
  }

  private void refuse(Reading reading, long maxWait, String key, Stage<S> stage, StageOutput out) {
    long excess = complain(reading, maxWait, stage, out);
    stage.reject(
        excess > 0 ? Reject.Reason.LATE : Reject.Reason.FUTURE,
        "its sensor is "
            + Math.abs(excess) / 1000
            + (excess > 0 ? " s behind" : " s ahead of")
            + " most others of its target or area",
        key,
        reading,
        out);
  }

  /** Names a rejected measurement's sensor, if that is too far from the others. Returns how far. */
  private long complain(Reading reading, long maxWait, Stage<S> stage, StageOutput out) {
    long excess = links == null ? 0 : links.excess(reading.sensor(), maxWait);
    if (excess != 0 && stage.model().hasSensorAlerts()) {
      out.forward(
          new Envelope.Complaint(
              stage.model().name(), reading.sensor(), reading.arrival(), excess));
    }
    return excess;
  }

  /** State of format 1 has no clock, so its newest measurement stands for one. */
  private FeedClock clock(Reading first) {
    if (clock == null) {
      long newest = waiting.isEmpty() ? lastStepEnd : waiting.get(waiting.size() - 1).time();
      clock =
          newest == Track.NEVER
              ? new FeedClock(first.time(), first.arrival())
              : new FeedClock(newest, arrival);
    }
    return clock;
  }

  private void rejectPremature(
      FeedClock feed, long maxWait, String key, Stage<S> stage, StageOutput out) {
    long limit = feed.horizon(arrival + maxWait);
    for (int i = waiting.size() - 1; i >= 0 && waiting.get(i).time() > limit; i--) {
      Reading reading = waiting.get(i);
      if (reading.arrival() + IN_FLIGHT <= arrival) {
        waiting.remove(i);
        complain(reading, maxWait, stage, out);
        long seconds = Math.round((reading.time() - feed.horizon(reading.arrival())) / 1e6);
        stage.reject(
            Reject.Reason.FUTURE,
            "it is "
                + seconds
                + " s ahead of the other measurements of its target or area. Check the sensor's"
                + " clock",
            key,
            reading,
            out);
      }
    }
  }

  /**
   * Adopts the clock of the premature measurements, if there are enough of them and the key's own
   * clock has been silent for long enough.
   */
  public void adoptAfterSilence(long millis) {
    FeedClock feed = clock;
    if (feed == null || millis < feed.patience()) {
      return;
    }
    int witness = waiting.size();
    for (int i = 0; i < WITNESSES; i++) {
      if (witness == 0) {
        return;
      }
      witness = countUpTo(waiting.get(witness - 1).time() - 1);
    }
    waiting.subList(0, countUpTo(waiting.get(witness).time() + SAME_RUN)).forEach(feed::adopt);
  }

  /** Puts a measurement in its place among those that wait, or rejects it. */
  public void offer(Reading reading, String key, Stage<S> stage, StageOutput out) {
    if (reading.time() <= lastStepEnd) {
      stage.reject(
          Reject.Reason.LATE,
          "its target or area has already stepped to " + Times.format(lastStepEnd),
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
    waiting.add(place, stage.mayReject() ? reading : reading.withoutText());
    if (waiting.size() > stage.maxPerStep()) {
      // The step keeps its first measurements in order, so the order of arrival does not matter.
      long end = stage.endOfStep(reading.time());
      int surplus = countUpTo(end - stage.stepLength()) + stage.maxPerStep();
      if (surplus < countUpTo(end)) {
        Reading removed = waiting.remove(surplus);
        stage.reject(
            Reject.Reason.TOO_LARGE,
            "its step has more than " + stage.maxPerStep() + " measurements",
            key,
            surplus == place ? reading : removed,
            out);
      }
    }
  }

  /** Takes each step that a newer measurement has followed, as in a replay. */
  public void release(String key, Stage<S> stage, StageOutput out) {
    release(0, 0, reading -> true, key, stage, out);
  }

  /**
   * Takes each step that a measurement {@code lateness} microseconds newer has followed, that slow
   * links have had time for at a moment on the wall clock, and that is settled: nothing still
   * unread could come before it.
   */
  public void release(
      long lateness,
      long moment,
      Predicate<Reading> settled,
      String key,
      Stage<S> stage,
      StageOutput out) {
    while (!waiting.isEmpty()) {
      Reading oldest = waiting.get(0);
      int due = Math.max(1, countDue(arrival));
      long lead = waiting.get(due - 1).time() - stage.endOfStep(state, waiting);
      if (!isFull(stage)
          && !(lead > 0 && lead >= lateness && isComplete(moment, stage) && settled.test(oldest))) {
        return;
      }
      step(key, stage, out);
    }
  }

  private boolean isComplete(long moment, Stage<S> stage) {
    return links == null || stage.endOfStep(state, waiting) <= links.complete(moment);
  }

  private int countDue(long moment) {
    return clock == null ? waiting.size() : countUpTo(clock.horizon(moment));
  }

  /**
   * Takes every step that was due some milliseconds before a moment on the wall clock, and is
   * complete.
   */
  public void flush(long moment, long idle, String key, Stage<S> stage, StageOutput out) {
    while (countDue(moment - idle) > 0 && isComplete(moment, stage)) {
      step(key, stage, out);
    }
  }

  /** Takes every step that waits. */
  public void flush(String key, Stage<S> stage, StageOutput out) {
    while (!waiting.isEmpty()) {
      step(key, stage, out);
    }
  }

  /** See {@link Stage#expire}. */
  public boolean expire(String key, Stage<S> stage, StageOutput out) {
    flush(key, stage, out);
    clock = null;
    links = null;
    return restart(key, stage, out);
  }

  private boolean restart(String key, Stage<S> stage, StageOutput out) {
    boolean empty = stage.expire(state, key, lastStepEnd, out);
    state = empty ? stage.create() : state;
    lastStepEnd = Track.NEVER;
    return empty;
  }

  private void step(String key, Stage<S> stage, StageOutput out) {
    if (clock != null && clock.horizon(arrival) < waiting.get(0).time() && isFull(stage)) {
      clock.adopt(waiting.get(0));
    }
    lastStepEnd = stage.endOfStep(state, waiting);
    List<Reading> step = waiting.subList(0, countUpTo(lastStepEnd));
    stage.step(state, key, step, out);
    if (stage.patience(state) > 0) {
      step.forEach(
          reading ->
              measured = Math.max(measured, reading.values().length > 0 ? reading.arrival() : 0));
    }
    step.clear();
  }

  private boolean isFull(Stage<S> stage) {
    return waiting.size() > CAPACITY && waiting.size() > 2L * stage.maxPerStep();
  }

  private int countUpTo(long time) {
    return countUpTo(time, waiting);
  }

  /** How many of some sorted readings are not after a time. */
  static int countUpTo(long time, List<Reading> readings) {
    int low = 0;
    int high = readings.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (readings.get(middle).time() <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Writes all but the state. */
  public void write(DataOutput out) throws IOException {
    out.writeLong(lastStepEnd);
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
    Binary.writeCount(waiting.size(), out);
    for (Reading reading : waiting) {
      reading.write(out);
    }
  }

  public static <S> ReorderBuffer<S> read(S state, DataInput in, NameCache names)
      throws IOException {
    ReorderBuffer<S> buffer = new ReorderBuffer<>(state);
    buffer.lastStepEnd = in.readLong();
    buffer.arrival = in.readLong();
    byte timers = in.readByte();
    buffer.silenceTimer = (timers & 1) != 0;
    buffer.retentionTimer = (timers & 2) != 0;
    buffer.absenceTimer = (timers & 16) != 0;
    buffer.measured = (timers & 32) != 0 ? in.readLong() : 0;
    buffer.clock = (timers & 4) != 0 ? FeedClock.read(in) : null;
    buffer.links = (timers & 8) != 0 ? Links.read(in, names) : null;
    for (int i = Binary.readSize(in); i > 0; i--) {
      buffer.waiting.add(Reading.read(in, names));
    }
    return buffer;
  }
}
