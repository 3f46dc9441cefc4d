package io.risktrack.association.coverage;

import io.risktrack.math.Binary;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How many of one sensor's detections come from no target, and where they fall. They are spread
 * evenly over the sensor's extent, except where a map shows more of them, as along a shore.
 */
public final class ClutterModel {
  /** A cell of the map is about this many sigmas of a detection across. */
  private static final double CELL = 6;

  /** The mean count follows about this many scans. */
  private static final int COUNT_MEMORY = 10;

  /** So few scans cannot show the count to be lower than this, and some detections are outliers. */
  private static final double LEAST = 0.25;

  /** The map fades by half every so many scans. */
  private static final int HALF_LIFE = 32;

  /** A square of the map. Its side is 2 to the power of its level, in metres. */
  private record Cell(int level, long column, long row) {
    /** The cell that is several of a detection's own sigmas across. */
    static Cell of(Place fix, double resolution) {
      int level = Math.getExponent(CELL * Math.sqrt(2 * resolution));
      return new Cell(
          level,
          (long) Math.floor(Math.scalb(fix.x(), -level)),
          (long) Math.floor(Math.scalb(fix.y(), -level)));
    }
  }

  private final Map<Cell, Double> map = new LinkedHashMap<>();
  private long scans;
  private double mapScans;
  private double count;

  /**
   * The number of false detections to expect in a scan.
   *
   * @param surplus the scan's detections less those expected of its tracks, which shows a sudden
   *     flood
   */
  public double expected(double surplus) {
    return Math.max(
        LEAST,
        scans == 0 ? surplus : Math.max(count, surplus - 3 * Math.sqrt(Math.max(0, surplus))));
  }

  /** The mapped clutter at a detection that fixes a place, for each scan and cell of one sigma. */
  public double mappedDensity(Place fix, double resolution) {
    Cell cell = Cell.of(fix, resolution);
    // One false detection in a cell is no sign of more.
    double excess = map.getOrDefault(cell, 0.0) - 1;
    return excess <= 0
        ? 0
        : excess / Math.max(mapScans, COUNT_MEMORY) * Math.scalb(resolution, -2 * cell.level);
  }

  /** Adds a detection to the map, with the probability that it is false. */
  public void map(Place fix, double resolution, double probability) {
    if (probability > 0.1) {
      map.merge(Cell.of(fix, resolution), probability, Double::sum);
    }
  }

  /**
   * Ends a scan, in which this many detections were explained by no track.
   *
   * @param exposure 1 for a whole scan. Where targets call, the time since the last, in their
   *     intervals.
   */
  void learn(double unexplained, double exposure) {
    scans++;
    mapScans++;
    // The first scans have no tracks yet, so they are soon forgotten.
    double memory = Math.min((scans + 1) / 2.0, COUNT_MEMORY);
    count += (unexplained - exposure * count) / Math.max(memory, exposure);
    if (scans % HALF_LIFE == 0) {
      mapScans /= 2;
      map.values().removeIf(weight -> weight <= 1);
      map.replaceAll((cell, weight) -> weight / 2);
    }
  }

  void write(DataOutput out) throws IOException {
    Binary.writeCount(scans, out);
    out.writeDouble(mapScans);
    out.writeDouble(count);
    Binary.writeCount(map.size(), out);
    for (Map.Entry<Cell, Double> entry : map.entrySet()) {
      out.writeShort(entry.getKey().level);
      out.writeLong(entry.getKey().column);
      out.writeLong(entry.getKey().row);
      out.writeDouble(entry.getValue());
    }
  }

  static ClutterModel read(DataInput in) throws IOException {
    ClutterModel clutter = new ClutterModel();
    clutter.scans = Binary.readCount(in);
    clutter.mapScans = in.readDouble();
    clutter.count = in.readDouble();
    for (int i = Binary.readSize(in); i > 0; i--) {
      clutter.map.put(new Cell(in.readShort(), in.readLong(), in.readLong()), in.readDouble());
    }
    return clutter;
  }
}
