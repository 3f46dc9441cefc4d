package io.risktrack.engine.stage;

import io.risktrack.formats.record.Reading;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Vectors;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The last place of each moving sensor, from which its velocity follows where records lack it. */
final class SensorTrails {

  private record Mark(String sensor, long time, Place place, @Nullable Place velocity) {
    Place velocityTo(Reading reading) {
      return Vectors.times(1e6 / (reading.time() - time), Vectors.plus(reading.place(), -1, place));
    }
  }

  /** The role of the model's observer. A sensor that carries a zone has its own name for one. */
  static final String OBSERVER = "";

  /** Before a role: its latest place, and the one that its next velocity will be taken from. */
  private static final String LATEST = "\0latest";

  private static final String BASE = "\0base";

  /** A ship's place jitters, and may be repeated, so its velocity needs this many microseconds. */
  private static final long BASELINE = 10_000_000;

  /** The one heard longest ago comes first. */
  private final Map<String, Mark> marks = new LinkedHashMap<>(0);

  private final int most;

  /** It remembers at most so many sensors. */
  SensorTrails(int most) {
    this.most = most;
  }

  /**
   * The reading with its sensor's mean velocity since an earlier step, if it lacks one and there
   * was such a step. The step in hand began at a time.
   */
  Reading complete(Reading reading, long start) {
    if (reading.metadata().velocity() != null) {
      return reading;
    }
    Mark mark = marks.remove(reading.sensor());
    if (mark == null || mark.time < start) {
      Place velocity = mark == null ? null : mark.velocityTo(reading);
      mark = new Mark(reading.sensor(), reading.time(), reading.place(), velocity);
    }
    marks.put(mark.sensor, mark);
    if (marks.size() > most) {
      marks.remove(marks.keySet().iterator().next());
    }
    return reading.with(reading.metadata().with(mark.velocity, reading.metadata().reference()));
  }

  /** Notes where the sensor in a role is, from a reading as its record gave it. */
  void observe(String role, Reading reading) {
    long time = reading.time();
    Mark base = marks.remove(BASE + role);
    Place velocity = reading.metadata().velocity();
    boolean full = base == null || velocity != null || time - base.time >= BASELINE;
    if (velocity == null && base != null) {
      velocity =
          (full || base.velocity == null) && time > base.time
              ? base.velocityTo(reading)
              : base.velocity;
    }
    marks.remove(LATEST + role);
    marks.put(LATEST + role, new Mark(LATEST + role, time, reading.place(), velocity));
    marks.put(BASE + role, full ? new Mark(BASE + role, time, reading.place(), velocity) : base);
  }

  /** Where it is at a time, if it has held its course. Null if it has not been heard. */
  @Nullable Lookout lookout(String role, long time) {
    Mark mark = marks.get(LATEST + role);
    return mark == null
        ? null
        : new Lookout(
            Vectors.plus(
                mark.place,
                (time - mark.time) / 1e6,
                Objects.requireNonNullElse(mark.velocity, Place.ORIGIN)),
            mark.velocity);
  }

  boolean isHeardSince(String role, long time) {
    Mark mark = marks.get(LATEST + role);
    return mark != null && mark.time >= time;
  }

  void clear() {
    marks.clear();
  }

  boolean isEmpty() {
    return marks.isEmpty();
  }

  void write(DataOutput out) throws IOException {
    Codec.writeAll(
        marks.values(),
        (mark, to) -> {
          Binary.write(mark.sensor, to);
          to.writeLong(mark.time);
          Binary.write(
              Stream.of(mark.place, mark.velocity)
                  .filter(Objects::nonNull)
                  .flatMapToDouble(place -> DoubleStream.of(place.x(), place.y(), place.z()))
                  .toArray(),
              to);
        },
        out);
  }

  void read(DataInput in) throws IOException {
    for (int left = Binary.readSize(in); left > 0; left--) {
      String sensor = Binary.readText(in);
      long time = in.readLong();
      double[] numbers = Binary.readDoubles(in);
      marks.put(
          sensor,
          new Mark(
              sensor,
              time,
              new Place(numbers[0], numbers[1], numbers[2]),
              numbers.length == 3 ? null : new Place(numbers[3], numbers[4], numbers[5])));
    }
  }
}
