package io.risktrack.association;

import io.risktrack.math.Binary;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * One sensor's detections from one look at its coverage, so a target gives at most one of them.
 *
 * @param sensor the name of the very sensor, where one entry of the model stands for many
 * @param share the part of a whole revolution that the scan covers, from 0 to 1
 * @param detections at least one, in order of time
 */
public record Scan<T>(String sensor, double share, List<Detection<T>> detections) {
  long start() {
    return detections.get(0).time();
  }

  long end() {
    return detections.get(detections.size() - 1).time();
  }

  long middle() {
    return start() + (end() - start()) / 2;
  }

  /** Where the sensor was in the middle of the scan. */
  Place at() {
    return detections.get(detections.size() / 2).at();
  }

  Scan<T> with(List<Detection<T>> others) {
    return new Scan<>(sensor, share, others);
  }

  public void write(DataOutput out, Codec<Detection<T>> codec) throws IOException {
    Binary.write(sensor, out);
    out.writeDouble(share);
    Codec.writeAll(detections, codec::write, out);
  }

  public static <T> Scan<T> read(DataInput in, Codec<Detection<T>> codec) throws IOException {
    return new Scan<>(Binary.readText(in), in.readDouble(), Codec.readAll(codec::read, in));
  }
}
