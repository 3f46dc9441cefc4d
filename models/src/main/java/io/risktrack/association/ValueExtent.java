package io.risktrack.association;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The part of its own space of values in which a sensor's detections have fallen. */
final class ValueExtent {
  /** A value that wraps, such as a bearing, is counted in this many sectors. */
  private static final int SECTORS = 16;

  /** After this many detections, a sector that has had none is taken to be out of view. */
  private static final int ENOUGH = 160;

  /** A sensor sees at least this many of its own sigmas across, however little it has shown. */
  private static final double NARROWEST = 50;

  /** A value is wild if it is this many widths beyond the extent and its own scan's middle half. */
  private static final double FENCE = 3;

  private final double[] low;
  private final double[] high;

  /** For each value that wraps, one bit for each sector that has had a detection. */
  private final int[] sectors;

  private long count;

  ValueExtent(int size) {
    low = new double[size];
    high = new double[size];
    sectors = new int[size];
    Arrays.fill(low, Double.MAX_VALUE);
    Arrays.fill(high, -Double.MAX_VALUE);
  }

  int size() {
    return low.length;
  }

  <T> void add(List<Detection<T>> scan, SensorModel model) {
    count += scan.size();
    for (int field = 0; field < size(); field++) {
      double period = model.sensor().period(field);
      boolean widens = false;
      for (Detection<T> detection : scan) {
        double value = detection.values()[field];
        if (period == 0) {
          widens |= value < low[field] || value > high[field];
        } else {
          sectors[field] |= sector(value, period);
          if (field == 0 && !Double.isNaN(detection.mirror())) {
            sectors[field] |= sector(detection.mirror(), period);
          }
        }
      }
      if (widens) {
        widen(field, scan, NARROWEST * model.sigma(field));
      }
    }
  }

  /** Takes in a detection that a track has vouched for, however far out it is. */
  void include(double[] values) {
    for (int field = 0; field < size(); field++) {
      low[field] = Math.min(low[field], values[field]);
      high[field] = Math.max(high[field], values[field]);
    }
  }

  /**
   * Widens to a scan's values, but not to a wild one such as a code for "no value". The clutter
   * would then seem so thin that any two returns made a track.
   */
  private <T> void widen(int field, List<Detection<T>> scan, double narrowest) {
    double[] values =
        scan.stream().mapToDouble(detection -> detection.values()[field]).sorted().toArray();
    double from = low[field];
    double to = high[field];
    int quarter = values.length / 4;
    if (quarter > 0 || from > to) {
      from = Math.min(from, values[quarter]);
      to = Math.max(to, values[values.length - 1 - quarter]);
    }
    double fence = FENCE * Math.max(to - from, narrowest);
    for (double value : values) {
      if (value >= from - fence && value <= to + fence) {
        low[field] = Math.min(low[field], value);
        high[field] = Math.max(high[field], value);
      }
    }
  }

  private static int sector(double value, double period) {
    return 1 << Math.floorMod((long) Math.floor(value / period * SECTORS), SECTORS);
  }

  /** Whether the sensor seems to look where these values are. A stated range overrules the rest. */
  boolean contains(double[] values, SensorModel model) {
    for (int field = 0; field < size(); field++) {
      double period = model.sensor().period(field);
      double slack = NARROWEST / 5 * model.sigma(field);
      boolean inside =
          period > 0
              ? count < ENOUGH || (sectors[field] & sector(values[field], period)) != 0
              : model.options().hasRange()
                  || (values[field] >= low[field] - slack && values[field] <= high[field] + slack);
      if (!inside) {
        return false;
      }
    }
    return true;
  }

  /** The number of cells, each one sigma wide in every value, that the extent holds. */
  double cells(SensorModel model) {
    double volume = 1;
    for (int field = 0; field < size(); field++) {
      double period = model.sensor().period(field);
      double narrowest = NARROWEST * model.sigma(field);
      volume *=
          period > 0
              ? Math.min(
                  period, Math.max(narrowest, period * Integer.bitCount(sectors[field]) / SECTORS))
              : Math.max(narrowest, high[field] - low[field]);
    }
    return volume / model.cellVolume();
  }

  void write(DataOutput out) throws IOException {
    Binary.writeCount(size(), out);
    Binary.writeCount(count, out);
    for (int field = 0; field < size(); field++) {
      out.writeDouble(low[field]);
      out.writeDouble(high[field]);
      out.writeInt(sectors[field]);
    }
  }

  static ValueExtent read(DataInput in) throws IOException {
    ValueExtent extent = new ValueExtent(Binary.readSize(in));
    extent.count = Binary.readCount(in);
    for (int field = 0; field < extent.size(); field++) {
      extent.low[field] = in.readDouble();
      extent.high[field] = in.readDouble();
      extent.sectors[field] = in.readInt();
    }
    return extent;
  }
}
