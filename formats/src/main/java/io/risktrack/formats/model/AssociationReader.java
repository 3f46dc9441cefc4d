package io.risktrack.formats.model;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.SensorOptions;
import io.risktrack.association.model.TrackSpace;
import io.risktrack.association.tile.Tiling;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Angles;
import io.risktrack.math.Gaussian;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.spatial.Earth;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a model's `association`. */
final class AssociationReader {
  /** A smaller tile than this share of its margin and reach would copy each detection too often. */
  private static final double SMALLEST_TILE = 0.2;

  private AssociationReader() {}

  static AssociationOptions read(Setting association, Parts parts, @Nullable Frame frame) {
    association.allow(
        "scan",
        "gate",
        "confirm",
        "drop",
        "coast",
        "suppress",
        "travel",
        "extent",
        "history",
        "noise",
        "speed",
        "max_speed",
        "passive",
        "max_detections",
        "max_tracks",
        "tile",
        "sensors");
    Collection<Station> stations =
        parts.stations().all().stream().filter(station -> !station.isRanging()).toList();
    association.require(
        !stations.isEmpty(),
        "cannot tell which target a range, a difference or an arrival is of. Give those records a"
            + " target, and remove it");
    for (Station station : stations) {
      Setting sensor = parts.file().get("sensors").get(station.name());
      sensor.require(
          station.isPlaced(),
          "does not say where a target is, so association cannot use it. Put it in a model with no"
              + " association. A plugin's sensor says so with locus()");
      String unsupported = "is not supported by association. Remove one of the two";
      sensor.get("range_optional").require(station.bearingOnly() == null, unsupported);
      sensor
          .get("noise_by_state")
          .require(station.instrument().sensor().noiseByState().isEmpty(), unsupported);
    }
    AssociationOptions.Passive passive = passive(association.get("passive"), stations);
    boolean bearingSpace = passive == AssociationOptions.Passive.BEARING_SPACE;
    // A crossing earns score on two stations' bearings even as a ghost, so it needs much more.
    boolean crossing = passive == AssociationOptions.Passive.CROSSING;
    FirstMeasurement prior = parts.prior() instanceof FirstMeasurement first ? first : null;
    // A steady bearing is no sign of clutter, and crossings are too coarse to show slow motion.
    boolean suppress = association.get("suppress").flag(passive == AssociationOptions.Passive.NONE);
    TrackSpaceReader tracks = new TrackSpaceReader(association, parts, frame, bearingSpace);
    TrackSpace space = tracks.space();
    double gate = association.get("gate").positive(4);
    AssociationOptions options =
        new AssociationOptions(
            association.get("scan").atLeastZero(0),
            gate,
            association.get("confirm").positive(crossing ? 22 : 10),
            association.get("drop").positive(crossing ? 30 : 15),
            association.get("coast").positive(Double.NaN),
            suppress ? association.get("travel").atLeastZero(0) : Double.NaN,
            association.get("extent").atLeastZero(0),
            association.get("history").count(0, 100, crossing ? 100 : 0),
            space,
            tracks.speed(),
            association.get("max_speed").positive(Double.POSITIVE_INFINITY),
            prior != null && prior.range() != null ? prior.range().max() : Double.POSITIVE_INFINITY,
            passive,
            association.get("max_detections").count(1, 100_000_000, 5_000_000),
            association.get("max_tracks").count(1, 1_000_000, 50_000),
            association.get("tile").positive(Double.NaN),
            sensors(
                association.get("sensors"),
                parts.stations(),
                tracks,
                space.birth(),
                frame == null ? Earth.FLAT : frame.earth(),
                gate));
    checkTile(association.get("tile"), options);
    return options;
  }

  private static void checkTile(Setting tile, AssociationOptions options) {
    Tiling tiling = Tiling.of(options);
    double reach =
        options.sensors().values().stream()
            .filter(sensor -> sensor.locus() == Locus.LINE && sensor.options().hasRange())
            .mapToDouble(sensor -> sensor.options().farthest())
            .max()
            .orElse(0);
    double least = SMALLEST_TILE * (reach + tiling.margin());
    tile.require(
        !tile.isPresent() || tiling.side() >= least,
        "is so small beside the sensors' reach and the targets' speed that each detection would go"
            + " to over a hundred tiles. Give at least "
            + (long) Math.ceil(least)
            + ", or remove it");
  }

  private static boolean isDirection(Station station) {
    return station.isPolar()
        && List.of(Row.BEARING, Row.ELEVATION, Row.FREQUENCY)
            .containsAll(station.instrument().sensor().fields());
  }

  private static AssociationOptions.Passive passive(Setting passive, Collection<Station> stations) {
    boolean bearingsOnly = stations.stream().allMatch(station -> station.locus() == Locus.LINE);
    boolean several = stations.size() > 1 || stations.iterator().next().name().equals(Stations.ANY);
    String word =
        passive.isPresent()
            ? passive.choice(List.of("none", "crossing", "bearing-space"))
            : !bearingsOnly ? "none" : several ? "crossing" : "bearing-space";
    passive.require(
        (bearingsOnly && stations.stream().allMatch(AssociationReader::isDirection))
            || !word.equals("bearing-space"),
        "can be bearing-space, as it is for one sensor of lines, only if every sensor is a bearing"
            + " sensor");
    return AssociationOptions.Passive.valueOf(word.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /**
   * An entry named "*" sets every sensor. With a "*" sensor, any name can have an entry of its own.
   */
  private static Map<String, SensorModel> sensors(
      Setting settings,
      Stations stations,
      TrackSpaceReader tracks,
      Gaussian birth,
      Earth earth,
      double gate) {
    Set<String> names = new LinkedHashSet<>(stations.byName().keySet());
    if (!names.contains(Stations.ANY)) {
      settings.allow(Stream.concat(names.stream(), Stream.of(Stations.ANY)).toList());
    }
    Map<String, Setting> entries = settings.entries();
    SensorOptions common = options(entries.get(Stations.ANY), SensorOptions.DEFAULT);
    entries.keySet().stream().filter(name -> !name.equals(Stations.ANY)).forEach(names::add);
    Map<String, SensorModel> sensors = new HashMap<>();

    for (String name : names) {
      Station station = requireNonNull(stations.find(name));
      if (!station.isRanging()) {
        sensors.put(
            name,
            new SensorModel(
                tracks.instrument(station),
                birth,
                earth,
                options(entries.get(name), common),
                gate));
      }
    }
    return sensors;
  }

  private static SensorOptions options(@Nullable Setting sensor, SensorOptions otherwise) {
    if (sensor == null) {
      return otherwise;
    }
    Setting detection = sensor.allow("detection", "range", "sector", "starts").get("detection");
    detection.require(detection.atLeastZero(0) < 1, "is a chance, and must be below 1");
    Setting range = sensor.get("range");
    double[] span =
        range.isPresent()
            ? range.numbers(2, "of the nearest and farthest range")
            : new double[] {otherwise.nearest(), otherwise.farthest()};
    range.require(span[1] > span[0], "must be two rising numbers, as in: [20, 5000]");
    Setting sector = sensor.get("sector");
    double[] edges =
        sector.isPresent()
            ? sector.numbers(2, "of the bearings at which it starts and, going clockwise, ends")
            : new double[] {
              otherwise.sectorStart(), otherwise.sectorStart() + otherwise.sectorWidth()
            };
    sector.require(edges[0] != edges[1], "must be two different bearings, as in: [300, 60]");
    double width = Angles.compass(edges[1] - edges[0]);
    return new SensorOptions(
        detection.number(otherwise.detection()),
        span[0],
        span[1],
        edges[0],
        width == 0 ? 360 : width,
        sensor.get("starts").flag(otherwise.starts()));
  }
}
