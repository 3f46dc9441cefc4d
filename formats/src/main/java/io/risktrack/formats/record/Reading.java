package io.risktrack.formats.record;

import io.risktrack.math.Binary;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;

/**
 * A measurement in one model's frame, on its way to that model's filter.
 *
 * @param sensor the name that the record gave
 * @param x where the sensor was; NaN if the measurement is in the sensor's own frame
 * @param values in the order of the sensor's fields
 * @param mirror the ambiguous bearing, or NaN
 * @param arrival when it was read, in milliseconds on the wall clock
 */
public record Reading(
    long time,
    String sensor,
    double x,
    double y,
    double[] values,
    double mirror,
    SourceRecord source,
    long arrival) {
  /** The order of application: by time, sensor name and value. An exact repeat compares as 0. */
  public static final Comparator<Reading> ORDER =
      (a, b) -> {
        int order = Long.compare(a.time, b.time);
        order = order != 0 ? order : a.sensor.compareTo(b.sensor);
        order = order != 0 ? order : Arrays.compare(a.values, b.values);
        order = order != 0 ? order : Double.compare(a.mirror, b.mirror);
        order = order != 0 ? order : Double.compare(a.x, b.x);
        return order != 0 ? order : Double.compare(a.y, b.y);
      };

  /** The same without the record's text, which is most of its weight. */
  public Reading withoutText() {
    return new Reading(time, sensor, x, y, values, mirror, source.withoutText(), arrival);
  }

  public Reading arrivedNoEarlierThan(long millis) {
    return new Reading(time, sensor, x, y, values, mirror, source, Math.max(arrival, millis));
  }

  public boolean inOwnFrame() {
    return Double.isNaN(x);
  }

  public Place place() {
    return inOwnFrame() ? Place.ORIGIN : new Place(x, y);
  }

  /** Writes the binary form. Whatever stores it also stores the version of that form. */
  public void write(DataOutput out) throws IOException {
    boolean placed = x != 0 || y != 0;
    out.writeByte((placed ? 1 : 0) | (Double.isNaN(mirror) ? 0 : 2));
    out.writeLong(time);
    Binary.write(sensor, out);
    if (placed) {
      out.writeDouble(x);
      out.writeDouble(y);
    }
    Binary.write(values, out);
    if (!Double.isNaN(mirror)) {
      out.writeDouble(mirror);
    }
    Binary.write(source.name(), out);
    Binary.writeCount(source.partition() - (long) SourceRecord.BYTE, out);
    Binary.writeCount(source.position(), out);
    Binary.write(source.text(), out);
    out.writeLong(arrival);
  }

  public static Reading read(DataInput in, NameCache names) throws IOException {
    byte flags = in.readByte();
    return new Reading(
        in.readLong(),
        names.read(in),
        (flags & 1) == 0 ? 0 : in.readDouble(),
        (flags & 1) == 0 ? 0 : in.readDouble(),
        Binary.readDoubles(in),
        (flags & 2) == 0 ? Double.NaN : in.readDouble(),
        new SourceRecord(
            names.read(in),
            Binary.readSize(in) + SourceRecord.BYTE,
            Binary.readCount(in),
            Binary.readBytes(in)),
        in.readLong());
  }
}
