package io.risktrack.analysis.simulate;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.model.Stations;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.report.Differences;
import io.risktrack.sensor.report.MeasurementMetadata;
import io.risktrack.sensor.report.Measurements;
import io.risktrack.sensor.report.Report;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.DifferenceSensor;
import io.risktrack.sensor.spatial.Earth;
import io.risktrack.sensor.spatial.Quantity;
import io.risktrack.sensor.spatial.Space;
import io.risktrack.sensor.spatial.SpatialSensor;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the sensors beyond the plane's three kinds report of simulated targets. */
final class SpatialReports {
  /** A `"*"` sensor that cannot fix a target from one place is simulated as this many. */
  private static final int ARRAY = 6;

  private final Model model;
  private final Scenario scenario;
  private final Sampler sampler;
  private final Sampler faults;
  private final Earth earth;

  /** A sensor in the scene, and whether its records must say where it is. */
  record Post(Station station, String name, Place at, boolean placed) {}

  SpatialReports(Model model, Scenario scenario, Sampler sampler, Sampler faults) {
    this.model = model;
    this.scenario = scenario;
    this.sampler = sampler;
    this.faults = faults;
    Frame frame = model.frame();
    this.earth = frame == null ? Earth.FLAT : frame.earth();
  }

  /**
   * A sensor that the model does not place is put on a ring about the targets, if it takes several
   * to fix one.
   */
  static boolean isOnRing(Station station) {
    return station.at() == null
        && station.isSpatial()
        && (station.isRanging()
            || (station.name().equals(Stations.ANY)
                && station.locus() == Locus.LINE
                && !station.fields().contains(Row.FREQUENCY)));
  }

  /** Where a station stands. */
  List<Post> posts(Station station, Place usual, boolean rides) {
    if (!isOnRing(station)) {
      double height = Double.isNaN(station.site().altitude()) ? 0 : station.site().altitude();
      return List.of(
          new Post(
              station,
              station.name().equals(Stations.ANY) ? "sensor" : station.name(),
              new Place(usual.x(), usual.y(), height),
              rides));
    }
    boolean any = station.name().equals(Stations.ANY);
    int count = any ? ARRAY : model.stations().all().size();
    int first = any ? 0 : model.stations().byName().headMap(station.name()).size();
    return IntStream.range(first, any ? count : first + 1)
        .mapToObj(
            i -> {
              Place place = Place.ORIGIN.toward(360.0 * i / count, 1.2 * scenario.radius());
              return new Post(
                  station,
                  any ? "sensor" + (i + 1) : station.name(),
                  new Place(
                      place.x(), place.y(), model.isTall() ? i % 2 * scenario.radius() / 2 : 0),
                  true);
            })
        .toList();
  }

  /** One record, with no target's name yet. The velocity is the sensor's. */
  Row report(Post post, double[] state, Place velocity, long time, boolean outlier) {
    Station station = post.station;
    Row row = new Row().time(time + station.calibration().clock()).sensor(post.name);
    if (post.placed) {
      row.put(Row.SENSOR_X, post.at.x())
          .put(Row.SENSOR_Y, post.at.y())
          .put("sensor_z", model.isTall() ? post.at.z() : Double.NaN);
    }
    if (station.isDifference()) {
      return station.isArrival()
          ? arrival(post, state, row, outlier)
          : difference(post, state, row, outlier);
    }
    Sensor sensor = Measurements.mounted(station.instrument().sensor(), velocity, earth);
    double[] values =
        sampler.around(
            sensor.observe(outlier ? anywhere(state, true) : state, post.at), sensor.noise());
    for (int i = 0; i < values.length; i++) {
      double value = station.calibration().distort(i, values[i]);
      row.put(
          station.fields().get(i),
          sensor.period(i) > 0
              ? value - sensor.period(i) * Math.floor(value / sensor.period(i))
              : switch (station.fields().get(i)) {
                case Row.RANGE, Row.SPEED -> Math.abs(value);
                case Row.ELEVATION -> Math.max(-90, Math.min(value, 90));
                default -> value;
              });
    }
    return row;
  }

  /** Something anywhere in the area. */
  double[] anywhere(double[] like, boolean aloft) {
    double[] state = like.clone();
    Place place =
        Place.ORIGIN.toward(
            faults.uniform(0, 360), scenario.radius() * Math.sqrt(faults.uniform(0, 1)));
    Axes.of(model.state())
        .move(
            state,
            new Place(place.x(), place.y(), aloft ? faults.uniform(0, scenario.radius() / 2) : 0));
    return state;
  }

  /** One receiver's error in metres, of which a difference has two. An echo makes it longer. */
  private double error(Station station, boolean echo) {
    double variance = station.instrument().sensor().covariance(0, 0) / 2;
    return sampler.around(new double[1], Matrices.column(variance))[0]
        + (echo ? faults.uniform(10, 100) * Math.sqrt(variance) : 0);
  }

  /** A ping leaves the target at the row's time. */
  private Row arrival(Post post, double[] state, Row row, boolean echo) {
    Space space = requireNonNull(post.station.space()).on(earth);
    double path =
        SpatialSensor.of(space, List.of(Quantity.RANGE), 1).observe(state, post.at)[0]
            + error(post.station, echo);
    double micros = post.station.calibration().distort(0, path / space.waveSpeed()) * Times.SECOND;
    return row.time(row.time() + Math.round(micros))
        .put(Row.NANOSECONDS, 1e3 * (micros - (double) Math.round(micros)));
  }

  /** A difference is from a reference at the origin, whose own error is new each time. */
  private Row difference(Post post, double[] state, Row row, boolean echo) {
    Differences one = new Differences(0);
    one.add(
        post.station.instrument(),
        new Report(
            post.name,
            0,
            post.at,
            new double[1],
            Double.NaN,
            MeasurementMetadata.PLAIN.with(Place.ORIGIN, Place.ORIGIN)));
    double value =
        requireNonNull(one.measurement(earth)).instrument().sensor().observe(state, Place.ORIGIN)[0]
            + error(post.station, echo)
            - error(post.station, false);
    // Differences of one moment would share the reference's error, so each has a moment of its own.
    return row.time(row.time() + Math.floorMod(post.name.hashCode(), 97))
        .put(DifferenceSensor.FIELD, post.station.calibration().distort(0, value))
        .put("reference_x", 0)
        .put("reference_y", 0);
  }

  /** The columns that a station's records need besides its fields. */
  static Stream<String> columns(Station station) {
    return Stream.of(
            isOnRing(station)
                ? Stream.of(Row.SENSOR_X, Row.SENSOR_Y, "sensor_z")
                : Stream.<String>empty(),
            station.fields().contains(DifferenceSensor.FIELD)
                ? Stream.of("reference_x", "reference_y")
                : Stream.<String>empty(),
            station.isArrival() ? Stream.of(Row.NANOSECONDS) : station.fields().stream())
        .flatMap(Function.identity());
  }
}
