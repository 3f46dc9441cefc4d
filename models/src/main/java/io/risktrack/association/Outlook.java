package io.risktrack.association;

import io.risktrack.math.Binary;
import io.risktrack.sensor.PlanarSensor;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * What an area has learnt of one sensor: how far its detections reach, and how many are clutter.
 */
final class Outlook<T> {
  /** The weight of the latest scan in the mean count of clutter. */
  private static final double LEARNING = 0.1;

  /** A sensor sees at least this many of its own sigmas across, however little it has shown. */
  private static final double NARROWEST = 50;

  /** A value is wild if it is this many widths beyond the span and its own scan's middle half. */
  private static final double FENCE = 3;

  final String sensor;

  /** The least and greatest of each of its two values so far. */
  private double[] span = {
    Double.MAX_VALUE, -Double.MAX_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE
  };

  private double clutter = Double.NaN;

  /**
   * The bearings of its last scan that may belong to no track, to cross with the next station's.
   */
  List<Area.Held<T>> loose = List.of();

  Outlook(String sensor) {
    this.sensor = sensor;
  }

  void see(List<Detection<T>> scan) {
    double[] sigma = scan.get(0).planar().sigma();
    for (int i = 0; i < sigma.length; i++) {
      double[] values = new double[scan.size()];
      for (int k = 0; k < values.length; k++) {
        values[k] = scan.get(k).measurement().values()[i];
      }
      widen(2 * i, values, scan.get(0).planar().period(i) > 0 ? 360 : NARROWEST * sigma[i]);
    }
    clutter = Double.isNaN(clutter) ? scan.size() : clutter;
  }

  /**
   * Widens a span to a scan's values, but not to a wild one such as a code for "no value": the
   * clutter would seem so thin that any two returns made a track.
   */
  private void widen(int at, double[] values, double narrowest) {
    double low = span[at];
    double high = span[at + 1];
    if (Arrays.stream(values).allMatch(value -> value >= span[at] && value <= span[at + 1])) {
      return;
    }
    Arrays.sort(values);
    int quarter = values.length / 4;
    if (quarter > 0 || low > high) {
      low = Math.min(low, values[quarter]);
      high = Math.max(high, values[values.length - 1 - quarter]);
    }
    double fence = FENCE * Math.max(high - low, narrowest);
    for (double value : values) {
      if (value >= low - fence && value <= high + fence) {
        span[at] = Math.min(span[at], value);
        span[at + 1] = Math.max(span[at + 1], value);
      }
    }
  }

  /** Takes the number of a scan's detections that no track is thought to have made. */
  void learn(double unexplained) {
    clutter += LEARNING * (unexplained - clutter);
  }

  /** The farthest that a range-bearing sensor has detected anything. */
  double farthest() {
    return span[3];
  }

  /** The clutter in one scan for each unit of the sensor's values, if it is spread evenly. */
  double density(PlanarSensor planar) {
    double volume = 1;
    for (int i = 0; i < planar.sigma().length; i++) {
      double width = Math.max(span[2 * i + 1] - span[2 * i], NARROWEST * planar.sigma()[i]);
      volume *= planar.period(i) > 0 ? Math.min(width, planar.period(i)) : width;
    }
    return Math.max(clutter, 1) / volume;
  }

  void write(DataOutput out, Area.Codec<T> codec) throws IOException {
    Binary.write(sensor, out);
    Binary.write(span, out);
    out.writeDouble(clutter);
    Area.Held.write(loose, out, codec);
  }

  static <T> Outlook<T> read(DataInput in, Area.Codec<T> codec) throws IOException {
    Outlook<T> outlook = new Outlook<>(Binary.readText(in));
    outlook.span = Binary.readDoubles(in);
    outlook.clutter = in.readDouble();
    outlook.loose = Area.Held.read(in, codec);
    return outlook;
  }
}
