package io.risktrack.association;

import io.risktrack.math.Binary;
import io.risktrack.sensor.PlanarSensor;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * What an area has learnt of one sensor: how far its detections reach, and how many are clutter.
 */
final class Outlook<T> {
  /** The weight of the latest scan in the mean count of clutter. */
  private static final double LEARNING = 0.1;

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
    for (Detection<T> detection : scan) {
      double[] values = detection.measurement().values();
      for (int i = 0; i < values.length; i++) {
        span[2 * i] = Math.min(span[2 * i], values[i]);
        span[2 * i + 1] = Math.max(span[2 * i + 1], values[i]);
      }
    }
    clutter = Double.isNaN(clutter) ? scan.size() : clutter;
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
      // A sensor sees at least some dozens of its own errors across, however little it has shown.
      double width = Math.max(span[2 * i + 1] - span[2 * i], 50 * planar.sigma()[i]);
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
