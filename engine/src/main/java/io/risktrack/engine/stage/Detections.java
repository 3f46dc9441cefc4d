package io.risktrack.engine.stage;

import io.risktrack.association.model.Detection;
import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.sensor.report.Report;
import java.io.DataOutput;
import java.io.IOException;

/** Converts between readings and association's detections. */
final class Detections {

  private Detections() {}

  static Detection<Reading> of(long serial, Reading reading) {
    return new Detection<>(
        serial, reading.report(reading.sensor()), reading.tag().label(), reading);
  }

  /**
   * The detection's reading, with any side that association has chosen and any correction that it
   * has passed on.
   */
  @SuppressWarnings("ReferenceEquality") // Either of those replaces the values.
  static Reading reading(Detection<Reading> detection) {
    Report raw = detection.raw();
    Reading read = detection.payload();
    return raw.values() == read.values() && raw.metadata() == read.metadata()
        ? read
        : read.with(raw.values(), raw.mirror()).with(raw.metadata());
  }

  static void write(Detection<Reading> detection, DataOutput out) throws IOException {
    Binary.writeCount(detection.serial(), out);
    reading(detection).write(out);
    out.writeBoolean(!detection.isRaw());
    if (!detection.isRaw()) {
      Report report = detection.report();
      out.writeLong(report.time());
      Binary.write(report.values(), out);
      out.writeDouble(report.mirror());
      Binary.write(report.metadata().sigmas(), out);
    }
  }

  /** Format 2 had no corrections. */
  static Codec.Reader<Detection<Reading>> reader(NameCache names, int format) {
    return in -> {
      Detection<Reading> detection = of(Binary.readCount(in), Reading.read(in, names));
      Report raw = detection.raw();
      return format < 3 || !in.readBoolean()
          ? detection
          : detection.as(
              new Report(
                  raw.sensor(),
                  in.readLong(),
                  raw.at(),
                  Binary.readDoubles(in),
                  in.readDouble(),
                  raw.metadata().withSigmas(Binary.readDoubles(in))));
    };
  }
}
