package io.risktrack.formats.model;

import io.risktrack.association.AssociationOptions;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.sensor.PlanarSensor;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads a model's `association`. */
final class AssociationReader {
  private AssociationReader() {}

  static AssociationOptions read(Setting association, Parts parts) {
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
        "passive",
        "max_detections",
        "max_tracks",
        "sensors");
    Collection<Station> stations = parts.stations().all();
    association.require(
        stations.stream()
            .allMatch(
                station ->
                    station.instrument().sensor() instanceof PlanarSensor
                        && station.bearingOnly() == null),
        "needs every sensor to be a position, bearing or range-bearing sensor, with no"
            + " range_optional");
    AssociationOptions.Passive passive = passive(association.get("passive"), stations);
    boolean bearingSpace = passive == AssociationOptions.Passive.BEARING_SPACE;
    // A crossing earns score on two stations' bearings even as a ghost, so it needs much more.
    boolean crossing = passive == AssociationOptions.Passive.CROSSING;
    double speed =
        parts.prior() instanceof FirstMeasurement first
            ? first.spread()[parts.dynamics().state().indexOf("vx")]
            : 10;
    double scan = association.get("scan").atLeastZero(0);
    // A steady bearing is no sign of clutter, and crossings are too coarse to show slow motion.
    boolean suppress = association.get("suppress").flag(passive == AssociationOptions.Passive.NONE);
    Map<String, AssociationOptions.Coverage> coverage = new HashMap<>();
    association
        .get("sensors")
        .allow(List.copyOf(parts.stations().byName().keySet()))
        .entries()
        .forEach((name, sensor) -> coverage.put(name, coverage(sensor)));
    return new AssociationOptions(
        scan,
        association.get("gate").positive(4),
        association.get("confirm").positive(crossing ? 24 : 10),
        association.get("drop").positive(crossing ? 12 : 10),
        association.get("coast").positive(Math.max(30, 5 * scan)),
        suppress ? association.get("travel").atLeastZero(0) : Double.NaN,
        association.get("extent").atLeastZero(0),
        association.get("history").count(0, 100, crossing ? 10 : 0),
        association.get("noise").atLeastZero(bearingSpace ? 1e-4 : noise(parts)),
        association.get("speed").positive(bearingSpace ? 0.5 : speed),
        passive,
        association.get("max_detections").count(1, 1_000_000, 50_000),
        association.get("max_tracks").count(1, 1_000_000, 50_000),
        coverage);
  }

  private static AssociationOptions.Passive passive(Setting passive, Collection<Station> stations) {
    boolean bearingsOnly = stations.stream().allMatch(station -> station.fields().size() == 1);
    boolean several = stations.size() > 1 || stations.iterator().next().name().equals(Stations.ANY);
    String word =
        passive.isPresent()
            ? passive.choice(List.of("none", "crossing", "bearing-space"))
            : !bearingsOnly ? "none" : several ? "crossing" : "bearing-space";
    passive.require(
        bearingsOnly || !word.equals("bearing-space"),
        "can be bearing-space only if every sensor is a bearing sensor");
    return AssociationOptions.Passive.valueOf(word.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** That of the liveliest mode, so that a manoeuvre does not leave the gate. */
  private static double noise(Parts parts) {
    int speed = parts.dynamics().state().indexOf("vx");
    return parts.space().filter(space -> speed >= 0).stream()
        .flatMap(space -> space.motion().modes().stream())
        .mapToDouble(mode -> mode.noise(1).get(speed, speed))
        .max()
        .orElse(1);
  }

  private static AssociationOptions.Coverage coverage(Setting sensor) {
    AssociationOptions.Coverage usual = AssociationOptions.Coverage.USUAL;
    Setting detection = sensor.allow("detection", "range", "starts").get("detection");
    detection.require(detection.atLeastZero(0) < 1, "is a chance, and must be below 1");
    Setting range = sensor.get("range");
    double[] span =
        range.isPresent()
            ? range.numbers(2, "of the nearest and farthest range")
            : new double[] {usual.nearest(), usual.farthest()};
    range.require(span[1] > span[0], "must be two rising numbers, as in: [20, 5000]");
    return new AssociationOptions.Coverage(
        detection.number(usual.detection()), span[0], span[1], sensor.get("starts").flag(true));
  }
}
