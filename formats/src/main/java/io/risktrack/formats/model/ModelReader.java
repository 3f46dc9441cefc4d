package io.risktrack.formats.model;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.filter.Filter;
import io.risktrack.filter.Risk;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.motion.Dynamics;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Locus;
import io.risktrack.track.TrackPolicy;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the top level of a model file. */
final class ModelReader {
  private static final int MOST_COMPONENTS = 128;

  private ModelReader() {}

  static Model read(ModelText source) {
    Setting file =
        Setting.parse(source.file(), source.text())
            .allow(
                "state",
                "motion",
                "sensors",
                "prior",
                "filter",
                "risk",
                "constraint",
                "origin",
                "track",
                "alerts",
                "association",
                "smoothing",
                "observer",
                "attributes",
                "zones",
                "seed");
    Types types = Types.load();
    Dynamics dynamics =
        types.readMotion(
            file.need("motion", "{type: constant-velocity, noise: 0.1}"), file.get("state"));
    // An estimate must fit in a Kafka record, covariance and all.
    file.get("state")
        .require(
            dynamics.state().size() <= MOST_COMPONENTS,
            "can have at most " + MOST_COMPONENTS + " components");
    Setting sensors = file.need("sensors", "{gps: {type: position, sigma: {x: 10, y: 10}}}");
    Setting origin = file.get("origin");
    boolean perTrack = origin.isPresent() && !origin.isMap();
    origin.require(
        !perTrack || (!origin.isList() && origin.text().equals("per-track")),
        "must be per-track, or a place, as in: origin: {lat: 50.8, lon: -1.1}");
    dynamics =
        sensors.entries().values().stream().anyMatch(GeometricTypes::hearsTone)
            ? MotionTypes.withTone(dynamics, file.get("motion"))
            : dynamics;
    Frame frame = perTrack ? null : frame(origin, sensors);
    Stations stations = Stations.read(sensors, dynamics, frame, types);
    Prior prior = Priors.read(file, dynamics);
    origin.require(
        !perTrack
            || (prior instanceof FirstMeasurement && !file.entries().containsKey("association")),
        "can be per-track only with a first-measurement prior and no association, since those need"
            + " one frame for all targets");
    origin.require(
        !perTrack
            || stations.all().stream()
                .noneMatch(
                    station ->
                        station.isPosition()
                            && IntStream.range(0, 2)
                                .anyMatch(i -> station.calibration().correct(i, 1) != 1)),
        "cannot be per-track if a sensor has a scale or an offset of x or y");
    origin.require(
        !perTrack
            || stations.all().stream()
                .noneMatch(
                    station ->
                        (station.isPosition() || !station.isPlaced())
                            && sensors.get(station.name()).get("travel_time").flag(false)),
        "cannot be per-track if a sensor of positions has a travel_time, since its own place is"
            + " then not kept");
    AlertSettings alerts = AlertSettings.read(file, dynamics, stations);
    Parts parts =
        new Parts(
            file, dynamics, stations, prior, risk(file.get("risk"), dynamics), alerts.constraint());
    AlertSettings.checkChange(parts);
    Setting filter = file.get("filter");
    String usual = FilterTypes.usualFor(parts);
    Supplier<Filter> filters = types.readFilter(filter, usual, parts);
    String type = filter.get("type").isPresent() ? filter.get("type").text() : usual;
    Setting now = file.get("risk").get("theta_now");
    now.require(
        parts.risk().thetaNow() == parts.risk().theta()
            || !FilterTypes.WITHOUT_THETA_NOW.contains(type),
        "can differ from theta only for the particle filter. Remove it");
    AssociationOptions association =
        file.entries().containsKey("association")
            ? AssociationReader.read(file.get("association"), parts, frame)
            : null;
    stations.all().forEach(station -> checkCalibration(station, sensors, association));
    Model model =
        new Model(
            source,
            source.name(),
            parts,
            type,
            filters,
            policy(file, alerts, stations),
            frame,
            perTrack,
            association,
            observer(file.get("observer"), parts),
            attributes(file.get("attributes")),
            new ZoneReader(source, parts, frame, perTrack).read());
    model.silence();
    if (file.entries().containsKey("smoothing")) {
      file.get("smoothing").allow("lag").need("lag", "30").positive();
      model.smoother();
    }
    return model;
  }

  private static Map<String, String> attributes(Setting listed) {
    Map<String, String> keys = new LinkedHashMap<>();
    for (Setting name : listed.isPresent() ? listed.oneOrMore() : List.<Setting>of()) {
      String key = Attributes.key(name.text());
      name.require(
          !key.isEmpty() && name.text().length() <= Attributes.LONGEST,
          "must be the name of a column, as in: attributes: [name, callsign]");
      keys.put(name.text(), key);
    }
    listed.require(
        keys.size() <= Attributes.MOST, "can have at most " + Attributes.MOST + " names");
    return Collections.unmodifiableMap(keys);
  }

  private static @Nullable String observer(Setting observer, Parts parts) {
    if (!observer.isPresent()) {
      return null;
    }
    Station station = parts.stations().find(observer.text());
    observer.require(
        station != null && station.isPlaced() && !station.isPosition(),
        "is "
            + Malformed.quote(observer.text())
            + ", which is not one of the model's sensors of bearings or ranges");
    observer.require(
        parts.dynamics().state().containsAll(List.of(Row.X, Row.Y, "vx", "vy")),
        "needs a motion with x, y, vx and vy");
    return observer.text();
  }

  /** The file's origin or, failing that, the first sensor that is placed on the globe. */
  private static @Nullable Frame frame(Setting origin, Setting sensors) {
    if (origin.isPresent()) {
      Frame.LatLon place = Stations.latLon(origin.allow("lat", "lon", "reach"));
      return new Frame(place.lat(), place.lon(), origin.get("reach").positive(Frame.DEFAULT_REACH));
    }
    return sensors.entries().values().stream()
        .map(sensor -> sensor.get("at"))
        .filter(Stations::isGeodetic)
        .findFirst()
        .map(Stations::latLon)
        .map(place -> new Frame(place.lat(), place.lon(), Frame.DEFAULT_REACH))
        .orElse(null);
  }

  private static Risk risk(Setting risk, Dynamics dynamics) {
    double theta = risk.allow("theta", "theta_now", "weight").get("theta").number(0);
    Setting weight = risk.get("weight");
    boolean bySensor =
        !weight.isPresent()
            || (!weight.isList() && !weight.isMap() && weight.text().equals("sensor"));
    return new Risk(
        theta,
        risk.get("theta_now").number(theta),
        bySensor ? null : weight.covariance(dynamics.state().size(), false));
  }

  private static TrackPolicy policy(Setting file, AlertSettings alerts, Stations stations) {
    Setting track = file.get("track").allow("timeout", "restart_after");
    Setting seed = file.get("seed");
    seed.require(
        !seed.isPresent() || seed.text().matches("-?\\d{1,18}"),
        "must be a whole number of up to 18 digits");
    TrackPolicy usual = TrackPolicy.DEFAULT;
    // Where no one measurement fixes a place, a fresh fix from many decides sooner and more surely
    // that a track is lost.
    int patience =
        stations.all().stream().anyMatch(Station::isRanging)
            ? Byte.MAX_VALUE
            : stations.all().stream()
                    .allMatch(station -> station.isSpatial() && station.locus() == Locus.LINE)
                ? 20
                : usual.restartAfter();
    return new TrackPolicy(
        track.get("timeout").positive(usual.timeout()),
        file.get("alerts")
            .allow("clear_after", "sensors", "min_change", "silence")
            .get("clear_after")
            .count(1, 1_000_000, usual.clearAfter()),
        track.get("restart_after").count(1, Byte.MAX_VALUE, patience),
        seed.isPresent() ? Long.parseLong(seed.text()) : usual.seed(),
        alerts.sensorRate(),
        alerts.isCalibrated());
  }

  private static void checkCalibration(
      Station station, Setting sensors, @Nullable AssociationOptions association) {
    if (station.calibration().unknown().length > 0) {
      Setting calibrate = sensors.get(station.name()).get("calibrate");
      calibrate.require(
          association != null && association.sensor(station.name()) != null,
          "is learnt from raw detections, and none of this sensor's go through association. For"
              + " labelled records, set association.fuse, or remove it and find the offset with:"
              + " risktrack tune --truth");
      calibrate.require(
          requireNonNull(association).passive() != AssociationOptions.Passive.BEARING_SPACE,
          "cannot be learnt in bearing space, where tracks have no place. Remove it");
    }
  }
}
