package io.risktrack.association.scan;

import io.risktrack.association.model.Detection;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * One sensor's detections from one look at its coverage, so a target gives at most one of them.
 *
 * @param sensor the name of the very sensor, where one entry of the model stands for many
 * @param share the part of a whole revolution that the scan covers, up to 1. It is 0 for the
 *     reports of targets that report themselves, which no one looked for.
 * @param middle its time, in microseconds
 * @param at where the sensor was then
 * @param detections in order of time. There are none if the sensor saw nothing.
 */
public record Scan<T>(
    String sensor, double share, long middle, Place at, List<Detection<T>> detections) {
  /** The scan of at least one report. Empty ones give it only its time and its place. */
  public static <T> Scan<T> of(String sensor, double share, List<Detection<T>> reports) {
    long start = reports.get(0).time();
    List<Detection<T>> detections = new ArrayList<>(reports);
    detections.removeIf(Detection::isEmpty);
    return new Scan<>(
        sensor,
        share,
        start + (reports.get(reports.size() - 1).time() - start) / 2,
        reports.get(reports.size() / 2).at(),
        detections);
  }

  /** The same look, with only some of its detections. */
  public Scan<T> with(List<Detection<T>> some) {
    return new Scan<>(sensor, share, middle, at, some);
  }

  public long end() {
    return detections.isEmpty()
        ? middle
        : Math.max(middle, detections.get(detections.size() - 1).time());
  }

  public void write(DataOutput out, Codec.Writer<Detection<T>> codec) throws IOException {
    Binary.write(sensor, out);
    Binary.write(new double[] {share, at.x(), at.y(), at.z()}, out);
    out.writeLong(middle);
    Codec.writeAll(detections, codec, out);
  }

  public static <T> Scan<T> read(DataInput in, Codec.Reader<Detection<T>> codec)
      throws IOException {
    String sensor = Binary.readText(in);
    double[] numbers = Binary.readDoubles(in);
    return new Scan<>(
        sensor,
        numbers[0],
        in.readLong(),
        new Place(numbers[1], numbers[2], numbers[3]),
        Codec.readAll(codec, in));
  }
}
