package io.risktrack.analysis.simulate;

import io.risktrack.engine.export.LineFile;
import io.risktrack.formats.InputException;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.model.Stations;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Display;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.motion.MarkovChain;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Moves targets by a model's motion, and measures them with its sensors. */
public final class Simulator {
  /**
   * A bearing sensor with no place rides on a ship that zigzags, so that range can be told. Any
   * radar with no place rides with it.
   */
  private static final double OBSERVER_SPEED = 7;

  private static final int OBSERVER_LEGS = 4;

  private final Model model;
  private final Scenario scenario;
  private final Sampler sampler;
  private final List<String> names;
  private final List<SimulatedTarget> targets;
  private final Coverage coverage;
  private final boolean sailing;
  private final SpatialReports spatial;

  /** Apart from the others, so that outliers leave the rest of a scenario as it was. */
  private final Sampler faults;

  public Simulator(Model model, Scenario scenario) {
    this.model = model;
    this.scenario = scenario;
    this.sampler = new Sampler(scenario.seed());
    this.faults = new Sampler(~scenario.seed());
    String name = "t%0" + String.valueOf(scenario.targets()).length() + "d";
    this.names =
        IntStream.rangeClosed(1, scenario.targets())
            .mapToObj(i -> Display.format(name, i))
            .toList();
    this.coverage = new Coverage(model);
    this.spatial = new SpatialReports(model, scenario, sampler, faults);
    if (model.perTrack()) {
      throw new InputException(
          "origin: per-track has no one frame to simulate in. Give the model an origin for the"
              + " simulation");
    }
    Place centre = coverage.centre();
    this.targets =
        names.stream().map(target -> SimulatedTarget.of(model, scenario, centre, sampler)).toList();
    this.sailing =
        model.stations().all().stream()
            .anyMatch(
                station ->
                    station.at() == null
                        && station.locus() == Locus.LINE
                        && !SpatialReports.isOnRing(station));
  }

  /** Hands over each step's true states, then its measurements. */
  public void run(Consumer<Row> truth, Consumer<Row> measurements) {
    long window = model.stations().longestWindow();
    if (window >= scenario.interval() * Times.SECOND) {
      throw new InputException(
          "Pings must be further apart than the arrival sensors' window. Give a longer --interval");
    }
    Place observer = Place.ORIGIN;
    for (int step = 0; step < scenario.steps(); step++) {
      long time = scenario.start() + Math.round(step * scenario.interval() * Times.SECOND);
      for (int i = 0; i < targets.size(); i++) {
        SimulatedTarget simulated = targets.get(i);
        if (step > 0) {
          simulated.advance(scenario.interval());
        }
        truth.accept(
            fill(
                new Row().time(time).target(names.get(i)).label(simulated.label()),
                model.state(),
                simulated.state));
      }
      Place velocity =
          Place.ORIGIN.toward(
              Math.max(0, step - 1) * OBSERVER_LEGS / scenario.steps() % 2 == 0 ? 0 : 110,
              OBSERVER_SPEED);
      for (Station station : model.stations().all()) {
        boolean rides =
            station.at() == null && (station.isPolar() || station.locus() == Locus.LINE) && sailing;
        Frame.Projected fixed = station.at();
        Place at = fixed != null ? fixed.place() : rides ? observer : Place.ORIGIN;
        if (!station.isSpatial()) {
          scan(station, time, at, rides).forEach(measurements);
        } else {
          spatial
              .posts(station, at, rides)
              .forEach(
                  post ->
                      scan(
                              post,
                              time,
                              rides && !SpatialReports.isOnRing(station) ? velocity : Place.ORIGIN)
                          .forEach(measurements));
        }
      }
      observer =
          observer.toward(
              step * OBSERVER_LEGS / scenario.steps() % 2 == 0 ? 0 : 110,
              OBSERVER_SPEED * scenario.interval());
    }
  }

  private List<Row> scan(Station station, long time, Place at, boolean rides) {
    Sensor sensor = station.instrument().sensor();
    List<Row> rows = new ArrayList<>();
    Predicate<Place> sees = coverage.of(station, at);
    for (int i = 0; i < targets.size(); i++) {
      if (!sees.test(targets.get(i).place())) {
        continue;
      }
      double[] values = targets.get(i).measure(sensor, at, sampler);
      if (sampler.chance(scenario.detection())) {
        rows.add(
            row(station, time, faults.chance(scenario.outliers()) ? stray(station, at) : values)
                .target(scenario.labelled() ? names.get(i) : null));
      }
    }
    for (int i = sampler.poisson(scenario.clutter()); i > 0; i--) {
      rows.add(row(station, time, stray(station, at)));
    }
    if (!scenario.labelled()) {
      rows.sort(Comparator.comparingDouble(row -> row.get(station.fields().get(0))));
    }
    rows.forEach(
        row ->
            fill(
                row,
                List.of(Row.SENSOR_X, Row.SENSOR_Y),
                rides ? new double[] {at.x(), at.y()} : new double[0]));
    return rows;
  }

  private List<Row> scan(SpatialReports.Post post, long time, Place velocity) {
    List<Row> rows = new ArrayList<>();
    Predicate<Place> sees = coverage.of(post.station(), post.at());
    for (int i = 0; i < targets.size(); i++) {
      if (sees.test(targets.get(i).place()) && sampler.chance(scenario.detection())) {
        rows.add(
            spatial
                .report(
                    post, targets.get(i).state, velocity, time, faults.chance(scenario.outliers()))
                .target(scenario.labelled() ? names.get(i) : null));
      }
    }
    for (int i = post.station().isRanging() ? 0 : sampler.poisson(scenario.clutter()); i > 0; i--) {
      rows.add(spatial.report(post, targets.get(0).state, velocity, time, true));
    }
    if (!scenario.labelled()) {
      rows.sort(Comparator.comparingDouble(row -> row.get(post.station().fields().get(0))));
    }
    return rows;
  }

  /** A bearing anywhere, or what the sensor would make of something anywhere in the area. */
  private double[] stray(Station station, Place at) {
    if (!station.isPlaced()) {
      throw new InputException(
          "Clutter and outliers need sensors that see where a target is, which "
              + station.name()
              + " does not");
    }
    return station.locus() == Locus.LINE
        ? new double[] {faults.uniform(0, 360)}
        : station
            .instrument()
            .sensor()
            .observe(spatial.anywhere(new double[model.state().size()], false), at);
  }

  private static Row row(Station station, long time, double[] values) {
    Sensor sensor = station.instrument().sensor();
    for (int i = 0; i < values.length; i++) {
      values[i] = station.calibration().distort(i, values[i]);
      values[i] =
          sensor.period(i) == 360
              ? Angles.compass(values[i])
              : station.isPolar() ? Math.abs(values[i]) : values[i];
    }
    return fill(
        new Row()
            .time(time + station.calibration().clock())
            .sensor(station.name().equals(Stations.ANY) ? "sensor" : station.name()),
        station.fields(),
        values);
  }

  private static Row fill(Row row, List<String> fields, double[] values) {
    for (int i = 0; i < values.length; i++) {
      row.put(fields.get(i), values[i]);
    }
    return row;
  }

  /** Writes `measurements.csv` and `truth.csv` into a folder. */
  public void write(Path folder) throws IOException {
    Files.createDirectories(folder);
    List<String> fields =
        new ArrayList<>(
            model.stations().all().stream().flatMap(SpatialReports::columns).distinct().toList());
    if (sailing && !fields.contains(Row.SENSOR_X)) {
      fields.addAll(0, List.of(Row.SENSOR_X, Row.SENSOR_Y));
    }
    boolean chain = model.dynamics() instanceof MarkovChain;
    try (LineFile truth = new LineFile(folder.resolve("truth.csv"));
        LineFile log = new LineFile(folder.resolve("measurements.csv"))) {
      truth.add("time,target," + (chain ? "label," : "") + cells(model.state().stream()));
      log.add(
          "time," + (scenario.labelled() ? "target," : "") + "sensor," + cells(fields.stream()));
      run(
          row ->
              truth.add(
                  line(
                      row,
                      chain ? Stream.of(row.target(), row.label()) : Stream.of(row.target()),
                      model.state())),
          row ->
              log.add(
                  line(
                      row,
                      scenario.labelled()
                          ? Stream.of(row.target(), row.sensor())
                          : Stream.of(row.sensor()),
                      fields)));
    }
  }

  private static String line(Row row, Stream<@Nullable String> names, List<String> fields) {
    return Times.format(row.time())
        + ","
        + cells(names)
        + ","
        + fields.stream()
            .map(
                field ->
                    row.has(field)
                        ? Display.round(row.get(field), field.endsWith(Row.FREQUENCY) ? 14 : 8)
                        : "")
            .collect(Collectors.joining(","));
  }

  private static String cells(Stream<? extends @Nullable String> names) {
    return names
        .map(
            name ->
                name == null
                    ? ""
                    : name.matches("[\\w./ -]*") ? name : '"' + name.replace("\"", "\"\"") + '"')
        .collect(Collectors.joining(","));
  }
}
