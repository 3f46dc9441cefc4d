package io.risktrack.formats.record;

import io.risktrack.math.Binary;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.report.MeasurementMetadata;
import io.risktrack.sensor.report.Report;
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
 * @param values in the order of the sensor's fields, with NaN for an optional one that the record
 *     lacks
 * @param mirror the ambiguous bearing, or NaN
 * @param arrival when it was read, in milliseconds on the wall clock
 * @param onGlobe whether it waits for its track's own frame. Each of its places then has a
 *     longitude for x and a latitude for y, and bearings are from true north.
 * @param ends whether the track ends after it. It may then have no values. A raw detection with no
 *     values and no label is an empty scan. Any other reading with no values only brings its tag.
 */
public record Reading(
    long time,
    String sensor,
    double x,
    double y,
    double[] values,
    double mirror,
    SourceRecord source,
    long arrival,
    boolean onGlobe,
    boolean ends,
    MeasurementMetadata metadata,
    Tag tag) {
  private static final int PLACED = 1;
  private static final int MIRRORED = 2;
  private static final int ON_GLOBE = 4;
  private static final int ENDS = 8;
  private static final int ELABORATE = 16;
  private static final int TAGGED = 32;

  /** The order of application: by time, sensor name and value. An exact repeat compares as 0. */
  public static final Comparator<Reading> ORDER =
      (a, b) -> {
        int order = Long.compare(a.time, b.time);
        order = order != 0 ? order : a.sensor.compareTo(b.sensor);
        order = order != 0 ? order : Arrays.compare(a.values, b.values);
        order = order != 0 ? order : Double.compare(a.mirror, b.mirror);
        order = order != 0 ? order : Double.compare(a.x, b.x);
        order = order != 0 ? order : Double.compare(a.y, b.y);
        order = order != 0 ? order : Boolean.compare(a.ends, b.ends);
        order = order != 0 ? order : Tag.BY_LABEL.compare(a.tag, b.tag);
        if (order == 0 && a.values.length == 0) {
          order = a.tag.attributes().toString().compareTo(b.tag.attributes().toString());
        }
        return order != 0 ? order : Arrays.compare(a.metadata.numbers(), b.metadata.numbers());
      };

  /** A measurement in its model's frame, after which the track goes on. */
  public Reading(
      long time,
      String sensor,
      double x,
      double y,
      double[] values,
      double mirror,
      SourceRecord source,
      long arrival) {
    this(
        time,
        sensor,
        x,
        y,
        values,
        mirror,
        source,
        arrival,
        false,
        false,
        MeasurementMetadata.PLAIN,
        Tag.NONE);
  }

  /** The same without the record's text, which is most of its weight. */
  public Reading withoutText() {
    return new Reading(
        time,
        sensor,
        x,
        y,
        values,
        mirror,
        source.withoutText(),
        arrival,
        onGlobe,
        ends,
        metadata,
        tag);
  }

  public Reading arrivedNoEarlierThan(long millis) {
    return new Reading(
        time,
        sensor,
        x,
        y,
        values,
        mirror,
        source,
        Math.max(arrival, millis),
        onGlobe,
        ends,
        metadata,
        tag);
  }

  /** The same with other values, such as one side of an ambiguous bearing. */
  public Reading with(double[] otherValues, double otherMirror) {
    return new Reading(
        time,
        sensor,
        x,
        y,
        otherValues,
        otherMirror,
        source,
        arrival,
        onGlobe,
        ends,
        metadata,
        tag);
  }

  /** The same in a frame, from a place in it. */
  public Reading from(Place place, MeasurementMetadata other) {
    return new Reading(
        time, sensor, place.x(), place.y(), values, mirror, source, arrival, false, ends, other,
        tag);
  }

  public Reading with(MeasurementMetadata other) {
    return new Reading(
        time, sensor, x, y, values, mirror, source, arrival, onGlobe, ends, other, tag);
  }

  public Reading with(Tag other) {
    return new Reading(
        time, sensor, x, y, values, mirror, source, arrival, onGlobe, ends, metadata, other);
  }

  /** What it says of its target, under a name for its sensor. */
  public Report report(String name) {
    return new Report(name, time, place(), values, mirror, metadata);
  }

  public boolean inOwnFrame() {
    return Double.isNaN(x);
  }

  public Place place() {
    return inOwnFrame() ? new Place(0, 0, metadata.z()) : new Place(x, y, metadata.z());
  }

  /** Writes the binary form. Whatever stores it also stores the version of that form. */
  public void write(DataOutput out) throws IOException {
    boolean placed = x != 0 || y != 0;
    out.writeByte(
        (placed ? PLACED : 0)
            | (Double.isNaN(mirror) ? 0 : MIRRORED)
            | (onGlobe ? ON_GLOBE : 0)
            | (ends ? ENDS : 0)
            | (metadata.isPlain() ? 0 : ELABORATE)
            | (tag.isEmpty() ? 0 : TAGGED));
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
    if (!metadata.isPlain()) {
      Binary.write(metadata.numbers(), out);
    }
    if (!tag.isEmpty()) {
      tag.write(out);
    }
  }

  public static Reading read(DataInput in, NameCache names) throws IOException {
    byte flags = in.readByte();
    return new Reading(
        in.readLong(),
        names.read(in),
        (flags & PLACED) == 0 ? 0 : in.readDouble(),
        (flags & PLACED) == 0 ? 0 : in.readDouble(),
        Binary.readDoubles(in),
        (flags & MIRRORED) == 0 ? Double.NaN : in.readDouble(),
        new SourceRecord(
            names.read(in),
            Binary.readSize(in) + SourceRecord.BYTE,
            Binary.readCount(in),
            Binary.readBytes(in)),
        in.readLong(),
        (flags & ON_GLOBE) != 0,
        (flags & ENDS) != 0,
        (flags & ELABORATE) == 0
            ? MeasurementMetadata.PLAIN
            : MeasurementMetadata.of(Binary.readDoubles(in)),
        (flags & TAGGED) == 0 ? Tag.NONE : Tag.read(in));
  }

  /**
   * @deprecated Give a {@link MeasurementMetadata}.
   */
  @Deprecated
  public Reading(
      long time,
      String sensor,
      double x,
      double y,
      double[] values,
      double mirror,
      SourceRecord source,
      long arrival,
      boolean onGlobe,
      boolean ends,
      Vantage vantage) {
    this(
        time,
        sensor,
        x,
        y,
        values,
        mirror,
        source,
        arrival,
        onGlobe,
        ends,
        vantage.metadata(),
        Tag.NONE);
  }

  /**
   * @deprecated Use {@link #metadata}.
   */
  @Deprecated
  public Vantage vantage() {
    return Vantage.of(metadata);
  }

  /**
   * @deprecated Give a {@link MeasurementMetadata}.
   */
  @Deprecated
  public Reading from(Place place, Vantage other) {
    return from(place, other.metadata());
  }

  /**
   * @deprecated Give a {@link MeasurementMetadata}.
   */
  @Deprecated
  public Reading with(Vantage other) {
    return with(other.metadata());
  }
}
