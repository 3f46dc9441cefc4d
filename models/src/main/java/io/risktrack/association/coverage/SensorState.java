package io.risktrack.association.coverage;

import io.risktrack.association.index.Neighbourhood;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.association.scan.Scan;
import io.risktrack.math.Angles;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** What a tile knows of one sensor: its coverage, its clutter and its latest scan. */
public final class SensorState<T> implements Neighbourhood.Member {
  public final String name;
  public final CoverageModel coverage;
  public final ClutterModel clutter;

  /** Where it was at its latest scan. */
  public Place at;

  public long scans;
  public long lastScan;

  /** The microseconds between its latest two scans, or 0. */
  long interval;

  /** How many false detections were expected of its latest scan. */
  public double falseAlarms;

  /** The bearings of its latest scan, to cross with other stations'. Empty for other sensors. */
  public List<Leftover<T>> bearings = List.of();

  /** The least and greatest x, then y, of its detections' places relative to the sensor. */
  public double[] footprint = {
    Double.MAX_VALUE, -Double.MAX_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE
  };

  private Place indexed;

  public SensorState(String name, Place at, CoverageModel coverage, ClutterModel clutter) {
    this.name = name;
    this.at = at;
    this.indexed = at;
    this.coverage = coverage;
    this.clutter = clutter;
  }

  /** Takes note of a scan, before any track is updated with it. */
  public void begin(Scan<T> scan) {
    at = scan.at();
    interval = scans++ == 0 ? 0 : scan.middle() - lastScan;
    lastScan = scan.middle();
  }

  /**
   * A cheap test of whether a bearing of the latest scan may be in a gate.
   *
   * @param reach how far it may be from the value expected at the scan's middle, before its own
   *     noise
   */
  public boolean mayGate(Side<T> side, SensorModel model, double expected, double reach) {
    double period = model.instrument().sensor().period(0);
    double residual = side.measurement().values()[0] - expected;
    return Math.abs(period == 0 ? residual : Angles.wrap(residual, period))
            <= reach + model.gate() * side.sigma(0)
        || side.detection().time() != lastScan
        || !side.detection().at().equals(at);
  }

  public void widenFootprint(Place fix) {
    footprint[0] = Math.min(footprint[0], fix.x() - at.x());
    footprint[1] = Math.max(footprint[1], fix.x() - at.x());
    footprint[2] = Math.min(footprint[2], fix.y() - at.y());
    footprint[3] = Math.max(footprint[3], fix.y() - at.y());
  }

  @Override
  public Place indexedAt() {
    return indexed;
  }

  /** Returns whether it has moved. If so, its neighbourhood must be rebuilt. */
  public boolean reindex() {
    boolean moved = !indexed.equals(at);
    indexed = at;
    return moved;
  }

  public void write(DataOutput out, Codec.Writer<Detection<T>> codec) throws IOException {
    Binary.write(name, out);
    Binary.write(new double[] {indexed.x(), indexed.y(), at.x(), at.y(), falseAlarms, at.z()}, out);
    coverage.write(out);
    clutter.write(out);
    Binary.writeCount(scans, out);
    out.writeLong(lastScan);
    out.writeLong(interval);
    Binary.write(footprint, out);
    Binary.writeCount(bearings.size(), out);
    for (Leftover<T> bearing : bearings) {
      codec.write(bearing.detection, out);
      out.writeDouble(bearing.free);
      out.writeBoolean(bearing.taken);
    }
  }

  public static <T> SensorState<T> read(DataInput in, int format, Codec.Reader<Detection<T>> codec)
      throws IOException {
    String name = Binary.readText(in);
    double[] numbers = Binary.readDoubles(in);
    SensorState<T> sensor =
        new SensorState<>(
            name, new Place(numbers[0], numbers[1]), CoverageModel.read(in), ClutterModel.read(in));
    sensor.at = new Place(numbers[2], numbers[3], numbers[5]);
    // Format 2 had their density there.
    sensor.falseAlarms = format < 3 ? sensor.clutter.expected(0) : numbers[4];
    sensor.scans = Binary.readCount(in);
    sensor.lastScan = in.readLong();
    sensor.interval = in.readLong();
    sensor.footprint = Binary.readDoubles(in);
    sensor.bearings =
        Codec.readAll(
            from -> new Leftover<>(codec.read(from), from.readDouble(), from.readBoolean()), in);
    return sensor;
  }
}
