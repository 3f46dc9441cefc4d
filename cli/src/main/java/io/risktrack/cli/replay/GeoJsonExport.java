package io.risktrack.cli.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.filter.Verdict;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Emitted;
import io.risktrack.formats.record.JsonText;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.track.Alert;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Results for a map (RFC 7946): a point for each estimate and alert, and a line for each track. */
final class GeoJsonExport implements Export {
  /** A longer line is written in pieces, so memory stays bounded. */
  private static final int LONGEST_LINE = 100_000;

  private final JsonText json = new JsonText();
  private final Features estimates;
  private final Features tracks;
  private final Features alerts;
  private final List<Frame.LatLon> line = new ArrayList<>();
  private String model = "";
  private String target = "";
  private long start;
  private long end;

  GeoJsonExport(Path folder) throws IOException {
    estimates = new Features(folder.resolve("estimates.geojson"));
    tracks = new Features(folder.resolve("tracks.geojson"));
    alerts = new Features(folder.resolve("alerts.geojson"));
  }

  @Override
  public void estimate(Emitted emitted) {
    Frame.LatLon place = emitted.latLon();
    if (place == null) {
      return;
    }
    boolean same = emitted.target().equals(target) && emitted.model().name().equals(model);
    if (!same || emitted.time() - end > emitted.model().policy().timeoutMicros()) {
      endLine();
    } else {
      joinOrCut(place, emitted.time());
    }
    model = emitted.model().name();
    target = emitted.target();
    start = line.isEmpty() ? emitted.time() : start;
    end = emitted.time();
    line.add(place);
    point(place, model, target).field("time", Times.format(emitted.time()));
    for (int i = 0; i < emitted.estimate().mean().length; i++) {
      json.field(emitted.model().state().get(i), emitted.estimate().mean()[i]);
    }
    Verdict verdict = emitted.estimate().verdict();
    json.field("worst_case_cost", emitted.estimate().worstCaseCost())
        .field("constraint", verdict == null ? null : JsonText.spelling(verdict));
    estimates.add(json.close('}').finish());
  }

  /** A line that crosses the antimeridian is cut there, or a map would draw it round the world. */
  private void joinOrCut(Frame.LatLon next, long time) {
    Frame.LatLon last = line.get(line.size() - 1);
    if (Math.abs(next.lon() - last.lon()) > 180) {
      double edge = Math.copySign(180, last.lon());
      double lat =
          last.lat()
              + (next.lat() - last.lat())
                  * (edge - last.lon())
                  / Angles.wrap(next.lon() - last.lon(), 360);
      line.add(new Frame.LatLon(Double.isFinite(lat) ? lat : last.lat(), edge));
      endLine();
      line.add(new Frame.LatLon(Double.isFinite(lat) ? lat : last.lat(), -edge));
      start = time;
    } else if (line.size() == LONGEST_LINE) {
      endLine();
      line.add(last);
      start = end;
    }
  }

  private void endLine() {
    if (line.size() > 1) {
      feature("LineString").open('[');
      line.forEach(this::coordinates);
      json.close(']');
      tracks.add(
          properties(model, target)
              .field("start", Times.format(start))
              .field("end", Times.format(end))
              .close('}')
              .finish());
    }
    line.clear();
  }

  /** An alert is placed at its target's latest estimate. */
  @Override
  public void alert(Model of, String about, Alert alert) {
    if (!line.isEmpty() && about.equals(target) && of.name().equals(model)) {
      point(line.get(line.size() - 1), model, target)
          .field("time", Times.format(alert.time()))
          .field("id", alert.id());
      json.field("kind", JsonText.spelling(alert.kind()))
          .field("status", JsonText.spelling(alert.status()))
          .field("message", alert.message());
      alerts.add(json.close('}').finish());
    }
  }

  private JsonText feature(String geometry) {
    return json.start()
        .field("type", "Feature")
        .key("geometry")
        .open('{')
        .field("type", geometry)
        .key("coordinates");
  }

  private JsonText point(Frame.LatLon place, String ofModel, String ofTarget) {
    feature("Point");
    coordinates(place);
    return properties(ofModel, ofTarget);
  }

  private void coordinates(Frame.LatLon place) {
    json.open('[').number(place.lon()).number(place.lat()).close(']');
  }

  private JsonText properties(String ofModel, String ofTarget) {
    return json.close('}')
        .key("properties")
        .open('{')
        .field("target", ofTarget)
        .field("model", ofModel);
  }

  @Override
  public void close() throws IOException {
    try (estimates;
        tracks;
        alerts) {
      endLine();
    }
  }

  private static final class Features implements Closeable {
    private final LineFile file;
    private String separator = "";

    Features(Path path) throws IOException {
      file = new LineFile(path);
      file.add("{\"type\":\"FeatureCollection\",\"features\":[");
    }

    void add(byte[] feature) {
      file.add(separator + new String(feature, UTF_8));
      separator = ",";
    }

    @Override
    public void close() throws IOException {
      try (file) {
        file.add("]}");
      }
    }
  }
}
