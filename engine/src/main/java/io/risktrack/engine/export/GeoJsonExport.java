package io.risktrack.engine.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.risktrack.engine.replay.ResultSink;
import io.risktrack.filter.Verdict;
import io.risktrack.formats.InputException;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.Identification;
import io.risktrack.formats.output.JsonText;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.track.Alert;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Results for a map (RFC 7946): a point for each estimate and alert, and a line for each track. */
final class GeoJsonExport implements ResultSink, Closeable {
  /** A longer line is written in pieces, so memory stays bounded. */
  private static final int LONGEST_LINE = 100_000;

  /** The names that an attribute's property cannot have. */
  private static final Set<String> PROPERTIES =
      Set.of(
          "target",
          "model",
          "time",
          "start",
          "end",
          "altitude",
          "worst_case_cost",
          "filter_cost",
          "constraint",
          "speed",
          "course",
          "sensors",
          "ellipse_major",
          "ellipse_minor",
          "ellipse_bearing",
          "identity");

  private final JsonText json = new JsonText();
  private final Features estimates;
  private final @Nullable Features smoothed;
  private final Features tracks;
  private final Features alerts;
  private final List<Frame.LatLon> line = new ArrayList<>();
  private String model = "";
  private String target = "";
  private Identification who = Identification.NONE;
  private long start;
  private long end;

  GeoJsonExport(Path folder, boolean smooths) throws IOException {
    smoothed = smooths ? new Features(folder.resolve("smoothed.geojson")) : null;
    estimates = new Features(folder.resolve("estimates.geojson"));
    tracks = new Features(folder.resolve("tracks.geojson"));
    alerts = new Features(folder.resolve("alerts.geojson"));
  }

  @Override
  public void start(List<Model> models) {
    if (models.stream().allMatch(model -> model.frame() == null && !model.perTrack())) {
      throw new InputException(
          "--format geojson needs latitude and longitude. Give the model an origin, as in: origin:"
              + " {lat: 50.8, lon: -1.1}. If the scene has no place on the globe, leave geojson"
              + " out");
    }
  }

  @Override
  public void estimate(TargetEstimate result) {
    TargetEstimate.Ground ground = result.ground();
    Frame.LatLon place = ground.place();
    if (place == null) {
      return;
    }
    boolean same = result.target().equals(target) && result.model().name().equals(model);
    if (!same || line.isEmpty() || result.time() - end > result.model().policy().timeoutMicros()) {
      endLine();
    } else {
      joinOrCut(place, result.time());
    }
    model = result.model().name();
    target = result.target();
    who = result.identification();
    start = line.isEmpty() ? result.time() : start;
    end = result.time();
    line.add(place);
    estimates.add(feature(result, ground, place));
  }

  @Override
  public void smoothed(TargetEstimate result) {
    TargetEstimate.Ground ground = result.ground();
    Frame.LatLon place = ground.place();
    if (smoothed != null && place != null) {
      smoothed.add(feature(result, ground, place));
    }
  }

  private byte[] feature(TargetEstimate result, TargetEstimate.Ground ground, Frame.LatLon place) {
    Identification its = result.identification();
    point(place, result.model().name(), result.target()).field("time", Times.format(result.time()));
    for (int i = 0; i < result.estimate().mean().length; i++) {
      json.field(result.model().state().get(i), result.estimate().mean()[i]);
    }
    Verdict verdict = result.estimate().verdict();
    json.field(Row.ALTITUDE, result.altitude())
        .field("worst_case_cost", result.estimate().worstCaseCost())
        .field("constraint", verdict == null ? null : JsonText.spelling(verdict))
        .field("filter_cost", result.filterCost());
    List<String> state = result.model().state();
    json.field(Row.SPEED, state.contains(Row.SPEED) ? Double.NaN : ground.speed())
        .field(Row.COURSE, state.contains(Row.COURSE) ? Double.NaN : ground.course())
        .field("sensors", its.sensors().isEmpty() ? null : String.join(" ", its.sensors()));
    addEllipse(result, place);
    return identified(its, state);
  }

  /** The semi-axes of one sigma in metres, and the bearing of the longer from true north. */
  private void addEllipse(TargetEstimate result, Frame.LatLon place) {
    double east = CsvExport.covariance(result, Row.X, Row.X);
    double north = CsvExport.covariance(result, Row.Y, Row.Y);
    double both = CsvExport.covariance(result, Row.X, Row.Y);
    double excess = StrictMath.hypot((north - east) / 2, both);
    double convergence =
        requireNonNull(result.frame()).project(place.lat(), place.lon()).convergence();
    json.field("ellipse_major", Math.sqrt((east + north) / 2 + excess))
        .field("ellipse_minor", Math.sqrt(Math.max(0, (east + north) / 2 - excess)))
        .field(
            "ellipse_bearing",
            Angles.compass(Angles.bearing(2 * both, north - east) / 2 + convergence) % 180);
  }

  /** Ends a feature with who its target is. Properties are flat, as GIS tools want them. */
  private byte[] identified(Identification its, List<String> state) {
    json.field("identity", its.identity());
    its.attributes()
        .forEach(
            (name, text) ->
                json.field(
                    PROPERTIES.contains(name) || state.contains(name) ? "attribute_" + name : name,
                    text));
    return json.close('}').finish();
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
      properties(model, target).field("start", Times.format(start)).field("end", Times.format(end));
      tracks.add(identified(who, List.of()));
    }
    line.clear();
  }

  @Override
  public void alert(TargetAlert result) {
    Alert alert = result.alert();
    if (alert.status() == Alert.Status.ENDED) {
      endLine();
    }
    Frame.LatLon place = result.latLon();
    if (place != null) {
      point(place, result.model(), result.target())
          .field("time", Times.format(alert.time()))
          .field("id", alert.id());
      json.field("kind", JsonText.spelling(alert.kind()))
          .field("status", JsonText.spelling(alert.status()))
          .field("message", alert.message())
          .field("sensor", alert.sensor())
          .field("duration", alert.duration())
          .field("peak_cost", alert.peakCost())
          .field("cause", result.cause())
          .field("until", result.until())
          .field("identity", result.identity());
      Alert.Change change = result.change();
      if (change != null) {
        json.field("change_velocity", change.velocity()).field("change_place", change.place());
      }
      Alert.Crossing crossing = result.crossing();
      if (crossing != null) {
        json.field("zone", crossing.zone()).field("seconds", crossing.seconds());
      }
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
        smoothed;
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
