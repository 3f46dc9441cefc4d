package io.risktrack.engine.stage;

import io.risktrack.formats.record.Reading;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The last place of each moving sensor that has seen a target, from which its velocity follows
 * where records lack it.
 */
final class SensorTrails {
  private static final int MOST_SENSORS = 64;

  private record Mark(String sensor, long time, Place place, @Nullable Place velocity) {}

  private final List<Mark> marks = new ArrayList<>(0);

  /**
   * The reading with its sensor's mean velocity since its last place, if it lacks one and there is
   * a last.
   */
  Reading complete(Reading reading) {
    if (reading.metadata().velocity() != null) {
      return reading;
    }
    Mark last =
        marks.stream().filter(mark -> mark.sensor.equals(reading.sensor())).findAny().orElse(null);
    Place here = reading.place();
    Place velocity = last == null ? null : last.velocity;
    if (last != null && reading.time() > last.time) {
      double seconds = (reading.time() - last.time) / 1e6;
      velocity =
          new Place(
              (here.x() - last.place.x()) / seconds,
              (here.y() - last.place.y()) / seconds,
              (here.z() - last.place.z()) / seconds);
    }
    marks.remove(last != null ? last : marks.size() == MOST_SENSORS ? marks.get(0) : null);
    marks.add(new Mark(reading.sensor(), reading.time(), here, velocity));
    return reading.with(reading.metadata().with(velocity, reading.metadata().reference()));
  }

  void clear() {
    marks.clear();
  }

  boolean isEmpty() {
    return marks.isEmpty();
  }

  void write(DataOutput out) throws IOException {
    Codec.writeAll(
        marks,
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
      marks.add(
          new Mark(
              sensor,
              time,
              new Place(numbers[0], numbers[1], numbers[2]),
              numbers.length == 3 ? null : new Place(numbers[3], numbers[4], numbers[5])));
    }
  }
}
