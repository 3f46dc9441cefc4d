package io.risktrack.formats.routing;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** What a router makes of one row. */
public final class Routed implements Router.Routes {
  public final List<String> keys = new ArrayList<>();
  public final List<Reading> readings = new ArrayList<>();
  public final List<Reject> rejects = new ArrayList<>();

  public static Routed of(Model model, Row row) {
    return of(List.of(model), row);
  }

  static Routed of(List<Model> models, Row row) {
    Routed routed = new Routed();
    new Router(models, Router.FUTURE)
        .route(
            row,
            new SourceRecord("log", SourceRecord.LINE, 1, new byte[0]),
            Instant.parse("2025-01-01T00:00:00Z").toEpochMilli(),
            routed);
    return routed;
  }

  @Override
  public void deliver(Model model, String key, boolean detection, Reading reading) {
    keys.add(model.name() + ":" + key);
    readings.add(reading);
  }

  @Override
  public void reject(Reject reject) {
    rejects.add(reject);
  }
}
