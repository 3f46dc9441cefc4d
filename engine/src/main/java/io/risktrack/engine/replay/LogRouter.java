package io.risktrack.engine.replay;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.geo.MedianOrigin;
import io.risktrack.formats.log.Log;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.routing.Router;
import java.util.List;
import java.util.Optional;

/** Routes a log's rows to models. One that has no origin gets the data's, if the data needs one. */
public final class LogRouter {
  private final Log logs;
  private final Progress progress;
  private final long now = System.currentTimeMillis();
  private List<Model> models;
  private Router router;
  private boolean surveyed;

  public LogRouter(Log logs, List<Model> models, Progress progress) {
    this.logs = logs;
    this.progress = progress;
    this.models = models;
    this.router = new Router(models, Router.FUTURE);
    this.surveyed = models.stream().allMatch(model -> model.frame() != null || model.perTrack());
  }

  /** The models, with any origin that they have been given so far. */
  public List<Model> models() {
    return models;
  }

  public Model model(String name) {
    return models.stream().filter(model -> model.name().equals(name)).findFirst().orElseThrow();
  }

  public void route(Row row, SourceRecord source, Router.Routes routes) {
    if (!surveyed && (row.has(Row.SENSOR_LAT) || (row.has(Row.LAT) && !row.has(Row.X)))) {
      surveyed = true;
      centre(logs).ifPresent(this::adopt);
    }
    router.route(row, source, now, routes);
  }

  /** A frame about the median of a log's latitudes and longitudes, if it has any. */
  public static Optional<Frame> centre(Log logs) {
    MedianOrigin centre = new MedianOrigin();
    logs.read(
        (row, source) -> {
          centre.add(row.get(Row.LAT), row.get(Row.LON));
          centre.add(row.get(Row.SENSOR_LAT), row.get(Row.SENSOR_LON));
        });
    return centre.frame();
  }

  private void adopt(Frame frame) {
    progress.say(
        "The origin is taken from the data: origin: {lat: "
            + frame.lat()
            + ", lon: "
            + frame.lon()
            + "}");
    models =
        models.stream()
            .map(
                model ->
                    model.frame() == null && !model.perTrack() ? model.withFrame(frame) : model)
            .toList();
    router = new Router(models, Router.FUTURE);
  }
}
