package io.risktrack.track;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** How one sensor stands with one track. */
final class SensorResidual {
  final String name;

  /**
   * Its last measurement, whitened. For each field: the residual that the track left, then its
   * derivative by each component of the state.
   */
  double[] rows = {};

  /** How many measurements of the track have come since. */
  int age;

  /** The CUSUM of the log likelihood ratio that it has failed. */
  double score;

  /** A fading sum of its squared innovations, which is highest for the sensor that jumped. */
  double surprise;

  /** When its alert was raised, if it has one. */
  long since = Track.NEVER;

  SensorResidual(String name) {
    this.name = name;
  }

  boolean isBlamed() {
    return since != Track.NEVER;
  }

  void write(DataOutput out) throws IOException {
    Binary.write(name, out);
    Binary.write(rows, out);
    Binary.writeCount(age, out);
    out.writeDouble(score);
    out.writeDouble(surprise);
    out.writeLong(since);
  }

  static SensorResidual read(DataInput in) throws IOException {
    SensorResidual sensor = new SensorResidual(Binary.readText(in));
    sensor.rows = Binary.readDoubles(in);
    sensor.age = Binary.readSize(in);
    sensor.score = in.readDouble();
    sensor.surprise = in.readDouble();
    sensor.since = in.readLong();
    return sensor;
  }
}
