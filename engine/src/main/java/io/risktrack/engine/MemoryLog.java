package io.risktrack.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.log.Log;
import io.risktrack.formats.log.LogSink;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Times;
import java.util.List;
import java.util.TreeMap;

/** The caller's measurements as a log. Its name is "measurements", and its lines count from 1. */
record MemoryLog(List<MeasurementRecord> measurements) implements Log {

  @Override
  public void read(LogSink sink) {
    long line = 0;
    for (MeasurementRecord measurement : measurements) {
      byte[] text = describe(measurement).getBytes(UTF_8);
      sink.attempt(
          new SourceRecord("measurements", SourceRecord.LINE, ++line, text),
          () -> row(measurement));
    }
  }

  private static String describe(MeasurementRecord measurement) {
    return measurement.time()
        + " "
        + measurement.sensor()
        + " "
        + new TreeMap<>(measurement.values());
  }

  private static Row row(MeasurementRecord measurement) {

    Row row =
        new Row()
            .time(Times.of(measurement.time()))
            .target(measurement.target())
            .sensor(measurement.sensor())
            .area(measurement.area());
    measurement
        .values()
        .forEach(
            (field, value) -> {
              if (value.isInfinite()) {
                throw new Malformed("the value of " + Malformed.quote(field) + " is infinite");
              }
              row.put(Columns.fieldOf(field), value);
            });
    measurement.attributes().forEach((name, text) -> row.text(Attributes.key(name), text));
    return row;
  }
}
