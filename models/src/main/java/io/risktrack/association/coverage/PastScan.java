package io.risktrack.association.coverage;

import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.math.Angles;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What the tracks have left of a scan, kept so that a new target can be looked for in it.
 *
 * @param at where its sensor was
 * @param falseAlarms how many false detections were expected of it
 */
public record PastScan<T>(long time, Place at, double falseAlarms, List<Leftover<T>> leftovers) {
  /**
   * A cheap test of whether one of its detections may be in a gate.
   *
   * @param reach how far its first value may be from the one expected at the scan's time, before
   *     its own noise
   */
  public boolean mayGate(Side<T> side, SensorModel model, double expected, double reach) {
    return isWithin(
        side.measurement().values()[0] - expected,
        model.instrument().sensor().period(0),
        reach,
        slack(side, model));
  }

  /**
   * Whether that holds for any side of a leftover. Each is asked for hundreds of crossings and is
   * nearly always far from them, so it keeps the two numbers that show this close at hand.
   *
   * @param period that of the sensor's first value
   */
  public boolean mayGate(
      Leftover<T> leftover, SensorModel model, double period, double expected, double reach) {
    if (Double.isNaN(leftover.slack)) {
      List<Side<T>> sides = leftover.sides(model);
      boolean single = sides.size() == 1;
      leftover.first = single ? sides.get(0).measurement().values()[0] : 0;
      leftover.slack = single ? slack(sides.get(0), model) : Double.POSITIVE_INFINITY;
    }
    return isWithin(leftover.first - expected, period, reach, leftover.slack);
  }

  /** How far its own noise may put a first value; infinite if the test does not apply. */
  private double slack(Side<T> side, SensorModel model) {
    return side.isArrival() || side.detection().time() != time || !side.detection().at().equals(at)
        ? Double.POSITIVE_INFINITY
        : model.gate() * side.sigma(0);
  }

  private static boolean isWithin(double residual, double period, double reach, double slack) {
    return slack == Double.POSITIVE_INFINITY
        || Math.abs(period == 0 ? residual : Angles.wrap(residual, period)) <= reach + slack;
  }

  /** The scan with just the detections that one track took, and those that none explains. */
  public PastScan<T> of(long holder, SensorModel model) {
    List<Leftover<T>> kept = new ArrayList<>(2);
    for (Leftover<T> leftover : leftovers) {
      if (leftover.holder == holder) {
        kept.add(0, leftover.released(model));
      } else if (leftover.holder == 0 && leftover.mayStart()) {
        kept.add(leftover);
      }
    }
    return new PastScan<>(time, at, falseAlarms, kept);
  }

  void write(DataOutput out, Codec.Writer<Detection<T>> codec) throws IOException {
    out.writeLong(time);
    Binary.write(new double[] {at.x(), at.y(), at.z(), falseAlarms}, out);
    Codec.writeAll(leftovers, (leftover, to) -> leftover.write(to, codec), out);
  }

  static <T> PastScan<T> read(DataInput in, int format, Codec.Reader<Detection<T>> codec)
      throws IOException {
    long time = in.readLong();
    double[] numbers = Binary.readDoubles(in);
    return new PastScan<>(
        time,
        new Place(numbers[0], numbers[1], numbers[2]),
        numbers[3],
        Codec.readAll(from -> Leftover.read(from, format, codec), in));
  }
}
