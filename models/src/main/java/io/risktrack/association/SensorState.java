package io.risktrack.association;

import io.risktrack.math.Binary;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** What a tile knows of one sensor: its coverage, its clutter and its latest scan. */
final class SensorState<T> implements Neighbourhood.Member {
  final String name;
  final CoverageModel coverage;
  final ClutterModel clutter;

  /** Where it was at its latest scan. */
  Place at;

  long scans;
  long lastScan;

  /** The microseconds between its latest two scans, or 0. */
  long interval;

  /** The clutter of its latest scan, for each cell of one sigma, if that is spread evenly. */
  double density;

  /** The bearings of its latest scan, to cross with other stations'. Empty for other sensors. */
  List<Bearing<T>> bearings = List.of();

  /** The least and greatest x, then y, of its detections' places relative to the sensor. */
  double[] footprint = {Double.MAX_VALUE, -Double.MAX_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE};

  private Place indexed;

  /** A detection that may help to start a track. */
  static final class Bearing<T> {
    final Detection<T> detection;

    /** The probability that no track explains it. */
    double free;

    /** Whether a track has taken it, so that no other may pass it on. */
    boolean taken;

    Bearing(Detection<T> detection, double free, boolean taken) {
      this.detection = detection;
      this.free = free;
      this.taken = taken;
    }
  }

  SensorState(String name, Place at, CoverageModel coverage, ClutterModel clutter) {
    this.name = name;
    this.at = at;
    this.indexed = at;
    this.coverage = coverage;
    this.clutter = clutter;
  }

  /** Takes note of a scan, before any track is updated with it. */
  void begin(Scan<T> scan, SensorModel model) {
    at = scan.at();
    interval = scans++ == 0 ? 0 : scan.middle() - lastScan;
    lastScan = scan.middle();
    coverage.extent.add(scan.detections(), model);
  }

  void widenFootprint(double[] position) {
    footprint[0] = Math.min(footprint[0], position[0] - at.x());
    footprint[1] = Math.max(footprint[1], position[0] - at.x());
    footprint[2] = Math.min(footprint[2], position[1] - at.y());
    footprint[3] = Math.max(footprint[3], position[1] - at.y());
  }

  @Override
  public Place indexedAt() {
    return indexed;
  }

  /** Returns whether it has moved. If so, its neighbourhood must be rebuilt. */
  boolean reindex() {
    boolean moved = !indexed.equals(at);
    indexed = at;
    return moved;
  }

  void write(DataOutput out, Codec<Detection<T>> codec) throws IOException {
    Binary.write(name, out);
    Binary.write(new double[] {indexed.x(), indexed.y(), at.x(), at.y(), density, at.z()}, out);
    coverage.write(out);
    clutter.write(out);
    Binary.writeCount(scans, out);
    out.writeLong(lastScan);
    out.writeLong(interval);
    Binary.write(footprint, out);
    Binary.writeCount(bearings.size(), out);
    for (Bearing<T> bearing : bearings) {
      codec.write(bearing.detection, out);
      out.writeDouble(bearing.free);
      out.writeBoolean(bearing.taken);
    }
  }

  static <T> SensorState<T> read(DataInput in, Codec<Detection<T>> codec) throws IOException {
    String name = Binary.readText(in);
    double[] numbers = Binary.readDoubles(in);
    SensorState<T> sensor =
        new SensorState<>(
            name, new Place(numbers[0], numbers[1]), CoverageModel.read(in), ClutterModel.read(in));
    sensor.at = new Place(numbers[2], numbers[3], numbers[5]);
    sensor.density = numbers[4];
    sensor.scans = Binary.readCount(in);
    sensor.lastScan = in.readLong();
    sensor.interval = in.readLong();
    sensor.footprint = Binary.readDoubles(in);
    sensor.bearings =
        Codec.readAll(
            from -> new Bearing<>(codec.read(from), from.readDouble(), from.readBoolean()), in);
    return sensor;
  }
}
