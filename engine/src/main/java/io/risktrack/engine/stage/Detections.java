package io.risktrack.engine.stage;

import io.risktrack.association.model.Detection;
import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataOutput;
import java.io.IOException;

/** Converts between readings and association's detections. */
final class Detections {

  private Detections() {}

  static Detection<Reading> of(long serial, Reading reading) {
    return new Detection<>(serial, reading.report(reading.sensor()), reading);
  }

  /**
   * The detection's reading. If association has found the side of an ambiguous one, only that side.
   */
  static Reading reading(Detection<Reading> detection) {
    Reading given = detection.payload();
    return Double.isNaN(given.mirror()) || !Double.isNaN(detection.report().mirror())
        ? given
        : given.with(detection.report().values(), Double.NaN);
  }

  static void write(Detection<Reading> detection, DataOutput out) throws IOException {
    Binary.writeCount(detection.serial(), out);
    reading(detection).write(out);
  }

  static Codec.Reader<Detection<Reading>> reader(NameCache names) {
    return in -> of(Binary.readCount(in), Reading.read(in, names));
  }
}
