package io.risktrack.engine.stage;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import java.util.List;

/** What one model does with a key's measurements once they are in order. S is the key's state. */
public interface Stage<S> {
  Model model();

  S create();

  /** The microseconds within which measurements are one step. */
  long stepLength();

  /** The last microsecond of the step that holds a time. */
  default long endOfStep(long time) {
    return stepLength() == 1 ? time : time - Math.floorMod(time, stepLength()) + stepLength() - 1;
  }

  /** The last microsecond of a key's next step, which begins with the first of those that wait. */
  long endOfStep(S state, List<Reading> waiting);

  /** The most microseconds after a key's latest measurement in which another may join its step. */
  long gathering(S state);

  /** The most microseconds that any step can span. */
  long longestStep();

  /** Whether a key's measurements may come over links of different speeds. */
  default boolean hasLinks(String key) {
    return !comesInOrder(key) && model().stations().areSeveral();
  }

  /** The most measurements in one step. */
  int maxPerStep();

  /** Whether a measurement that has waited may yet be refused, and so needs its original text. */
  boolean mayReject();

  /** The readings are in order, and valid only during the call. */
  void step(S state, String key, List<Reading> readings, StageOutput out);

  /** The key has been gone since a time. Returns whether its state can be dropped altogether. */
  boolean expire(S state, String key, long last, StageOutput out);

  /** The microseconds of silence after which a key is to be missed, or 0 if it is not. */
  default long patience(S state) {
    return 0;
  }

  /** The key has been silent for that long on the wall clock. */
  default void miss(S state, String key, StageOutput out) {}

  /** The time at which {@link #reach} first has anything to do, or the largest long for never. */
  default long nextDue(S state) {
    return Long.MAX_VALUE;
  }

  /** The measurements' own time has come this far, with no more of this key before it. */
  default void reach(S state, String key, long time, StageOutput out) {}

  /** A log has no more of this key, so whatever waits for later measurements must go without. */
  default void finish(S state, String key, StageOutput out) {}

  /** Takes an event whose key has nothing waiting. Returns whether its state can be dropped. */
  default boolean event(S state, Envelope.Event event, StageOutput out) {
    return false;
  }

  /** Rejects a reading that has waited, and may have lost its text meanwhile. */
  default void reject(
      Reject.Reason reason, String message, String key, Reading reading, StageOutput out) {
    SourceRecord source = reading.source();
    if (source.text().length == 0) {
      Row row = new Row().time(reading.time()).target(key).sensor(reading.sensor());
      Station station = model().stations().find(reading.sensor());
      for (int i = 0;
          station != null && i < Math.min(reading.values().length, station.fields().size());
          i++) {
        row.put(station.fields().get(i), reading.values()[i]);
      }
      source =
          new SourceRecord(
              source.name(),
              source.partition(),
              source.position(),
              new RecordWriter(false).measurement(row));
    }
    out.reject(new Reject(reason, message, model().name(), key.isEmpty() ? null : key, source));
  }

  /** Whether a key's measurements have waited already, as those that association passes on have. */
  default boolean comesInOrder(String key) {
    return false;
  }
}
