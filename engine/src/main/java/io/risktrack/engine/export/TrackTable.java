package io.risktrack.engine.export;

import static java.util.Objects.requireNonNullElse;

import io.risktrack.engine.replay.ResultSink;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.Identification;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Row;
import io.risktrack.track.Alert;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** For a spreadsheet: a row for each fused track, with how it stood at its last estimate. */
final class TrackTable implements ResultSink, Closeable {
  static final String FILE = "tracks.csv";

  private final List<String> attributes;
  private final LineFile file;
  private @Nullable TargetEstimate last;
  private long start;

  /** The trouble with its label as alerts have told it, and as it was at its last estimate. */
  private @Nullable String open;

  private @Nullable String trouble;

  TrackTable(Path folder, List<Model> models) throws IOException {
    attributes = CsvExport.attributes(models);
    file = new LineFile(folder.resolve(FILE));
    List<String> headings =
        List.of("target,standing,start,end,x,y,lat,lon,speed,course,model,identity".split(",", -1));
    file.add(CsvExport.header(headings, attributes));
  }

  @Override
  public void estimate(TargetEstimate estimate) {
    if (last == null
        || !last.target().equals(estimate.target())
        || !last.model().name().equals(estimate.model().name())) {
      flush();
      start = estimate.time();
    }
    last = estimate;
    trouble = open;
  }

  /** An alert follows the estimate of its step. */
  @Override
  public void alert(TargetAlert alert) {
    if (alert.identity() != null) {
      open = alert.alert().status() == Alert.Status.RAISED ? alert.cause() : null;
      trouble = last != null && last.time() == alert.alert().time() ? open : trouble;
    }
  }

  private void flush() {
    TargetEstimate end = last;
    if (end != null && end.model().fuses()) {
      Identification who = end.identification();
      TargetEstimate.Ground ground = end.ground();
      Frame.LatLon place =
          requireNonNullElse(ground.place(), new Frame.LatLon(Double.NaN, Double.NaN));
      StringJoiner row =
          new StringJoiner(",")
              .add(CsvExport.text(end.target()))
              .add(trouble != null ? trouble : who.identity() != null ? "named" : "unnamed")
              .add(CsvExport.time(start))
              .add(CsvExport.time(end.time()));
      DoubleStream.of(
              end.component(Row.X),
              end.component(Row.Y),
              place.lat(),
              place.lon(),
              ground.speed(),
              ground.course())
          .forEach(value -> row.add(CsvExport.number(value)));
      row.add(CsvExport.text(end.model().name())).add(CsvExport.text(who.identity()));
      attributes.forEach(name -> row.add(CsvExport.text(who.attributes().get(name))));
      file.add(row.toString());
    }
    open = null;
  }

  @Override
  public void close() throws IOException {
    try (file) {
      flush();
    }
  }
}
