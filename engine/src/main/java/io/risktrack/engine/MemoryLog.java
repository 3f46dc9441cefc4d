package io.risktrack.engine;

import io.risktrack.formats.log.Log;
import io.risktrack.formats.log.LogSink;
import java.util.List;

/** The caller's measurements as a log. Its name is "measurements", and its lines count from 1. */
record MemoryLog(List<MeasurementRecord> measurements) implements Log {

  @Override
  public void read(LogSink sink) {
    long line = 0;
    for (MeasurementRecord measurement : measurements) {
      sink.attempt(Records.source(measurement, ++line), () -> Records.row(measurement));
    }
  }
}
