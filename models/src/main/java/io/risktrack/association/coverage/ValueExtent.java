package io.risktrack.association.coverage;

import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.math.Binary;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Sensor;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The part of its own space of values in which a sensor's detections have fallen. */
public final class ValueExtent {
  /** A value that wraps, such as a bearing, is counted in this many sectors. */
  private static final int SECTORS = 16;

  /** After this many detections, a sector that has had none is taken to be out of view. */
  private static final int ENOUGH = 160;

  /** A sensor sees at least this many of its own sigmas across, however little it has shown. */
  private static final double NARROWEST = 50;

  /**
   * A value is an outlier if it is this many widths beyond the extent and its own scan's middle
   * half.
   */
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

  public int size() {
    return low.length;
  }

  public <T> void add(List<Side<T>> scan, int detections, SensorModel model) {
    count += detections;
    int widening = 0;
    for (Side<T> side : scan) {
      Sensor sensor = side.measurement().instrument().sensor();
      double[] values = side.measurement().values();
      for (int i = 0; i < values.length; i++) {
        int field = sensor.slot(i);
        if (sensor.period(i) > 0) {
          sectors[field] |= sector(values[i], sensor.period(i));
        } else if (values[i] < low[field] || values[i] > high[field]) {
          widening |= 1 << field;
        }
      }
    }
    for (int field = 0; widening != 0 && field < size(); field++) {
      if ((widening & 1 << field) != 0) {
        widen(field, scan, NARROWEST * model.error(field));
      }
    }
  }

  /** Takes in a detection that a track has vouched for, however far out it is. */
  public void include(Measurement measurement) {
    for (int i = 0; i < measurement.values().length; i++) {
      int field = measurement.instrument().sensor().slot(i);
      low[field] = Math.min(low[field], measurement.values()[i]);
      high[field] = Math.max(high[field], measurement.values()[i]);
    }
  }

  /**
   * Widens to a scan's values, but not to an outlier such as a code for "no value". The clutter
   * would then seem so thin that any two returns made a track.
   */
  private <T> void widen(int field, List<Side<T>> scan, double narrowest) {
    double[] values =
        scan.stream()
            .map(Side::measurement)
            .flatMapToDouble(
                each ->
                    IntStream.range(0, each.values().length)
                        .filter(i -> each.instrument().sensor().slot(i) == field)
                        .mapToDouble(i -> each.values()[i]))
            .sorted()
            .toArray();
    if (values.length == 0) {
      return;
    }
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
    for (int field = 0; field < Math.min(size(), model.placing()); field++) {
      double period = model.instrument().sensor().period(field);
      double slack = NARROWEST / 5 * model.error(field);
      boolean inside =
          period > 0
              ? count < ENOUGH || (sectors[field] & sector(values[field], period)) != 0
              : model.options().hasRange()
                  || model.locus() == Locus.HYPERBOLA
                  || (values[field] >= low[field] - slack && values[field] <= high[field] + slack);
      if (!inside) {
        return false;
      }
    }
    return true;
  }

  /**
   * The volume over which false detections with these fields are spread.
   *
   * @param toneSigma of the track that they are held against. A tone that it knows less well than
   *     the extent does is no evidence either way.
   */
  public double volume(Side<?> side, SensorModel model, double toneSigma) {
    double volume = 1;
    for (int i = 0; !side.isArrival() && i < side.measurement().values().length; i++) {
      volume *= width(side, i, model, toneSigma);
    }
    return volume;
  }

  /** One value's factor of the {@link #volume}. */
  public double width(Side<?> side, int value, SensorModel model, double toneSigma) {
    Sensor sensor = side.measurement().instrument().sensor();
    int field = sensor.slot(value);
    double period = sensor.period(value);
    double narrowest =
        Math.max(
            NARROWEST * model.error(side, value),
            model.isTone(field) ? Math.sqrt(2 * Math.PI) * toneSigma : 0);
    return period > 0
        ? Math.min(period, Math.max(narrowest, period * Integer.bitCount(sectors[field]) / SECTORS))
        : Math.max(narrowest, high[field] - low[field]);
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
