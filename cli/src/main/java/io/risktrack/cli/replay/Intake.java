package io.risktrack.cli.replay;

import io.risktrack.cli.console.Terminal;
import io.risktrack.formats.geo.Centre;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Original;
import io.risktrack.formats.record.Router;
import io.risktrack.formats.record.Row;
import java.util.List;
import java.util.Optional;

/** Routes a log's rows to models. One that has no origin gets the data's, if the data needs one. */
public final class Intake {
  private final LogSet logs;
  private final Terminal terminal;
  private final long now = System.currentTimeMillis();
  private List<Model> models;
  private Router router;
  private boolean surveyed;

  public Intake(LogSet logs, List<Model> models, Terminal terminal) {
    this.logs = logs;
    this.terminal = terminal;
    this.models = models;
    this.router = new Router(models, Router.FUTURE);
    this.surveyed = models.stream().allMatch(model -> model.frame() != null);
  }

  /** The models, with any origin that they have been given so far. */
  public List<Model> models() {
    return models;
  }

  public Model model(String name) {
    return models.stream().filter(model -> model.name().equals(name)).findFirst().orElseThrow();
  }

  public void route(Row row, Original original, Router.Routes routes) {
    if (!surveyed && (row.has(Row.SENSOR_LAT) || (row.has(Row.LAT) && !row.has(Row.X)))) {
      surveyed = true;
      centre(logs).ifPresent(this::adopt);
    }
    router.route(row, original, now, routes);
  }

  static Optional<Frame> centre(LogSet logs) {
    Centre centre = new Centre();
    logs.read(
        (row, original) -> {
          centre.add(row.get(Row.LAT), row.get(Row.LON));
          centre.add(row.get(Row.SENSOR_LAT), row.get(Row.SENSOR_LON));
        });
    return centre.frame();
  }

  private void adopt(Frame frame) {
    terminal.say(
        "The origin is taken from the data: origin: {lat: "
            + frame.lat()
            + ", lon: "
            + frame.lon()
            + "}");
    models =
        models.stream()
            .map(model -> model.frame() == null ? model.withFrame(frame) : model)
            .toList();
    router = new Router(models, Router.FUTURE);
  }
}
