package io.risktrack.formats.model;

import io.risktrack.formats.InputException;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.zone.GeoJsonRegion;
import io.risktrack.formats.zone.Zone;
import io.risktrack.formats.zone.Zones;
import io.risktrack.math.Angles;
import io.risktrack.motion.Motion;
import io.risktrack.motion.Switching;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a model's `zones`. */
final class ZoneReader {
  private static final double LONGEST_WITHIN = 86_400;

  private final ModelText source;
  private final Parts parts;
  private final @Nullable Frame frame;
  private final boolean onGlobe;

  ZoneReader(ModelText source, Parts parts, @Nullable Frame frame, boolean perTrack) {
    this.source = source;
    this.parts = parts;
    this.frame = frame;
    this.onGlobe = frame != null || perTrack;
  }

  static List<Setting> entries(Setting file) {
    Setting zones = file.get("zones");
    zones.require(
        !zones.isPresent() || zones.isList(),
        "must be a list, as in: zones: [{name: buoy, circle: {at: [0, 0], radius: 500}, alert:"
            + " enter}]");
    return zones.isPresent() ? zones.items() : List.of();
  }

  /** Null if there are none. A circle in degrees waits for the model to get an origin. */
  @Nullable Zones read() {
    List<Setting> entries = entries(parts.file());
    if (entries.isEmpty()) {
      return null;
    }
    parts
        .file()
        .get("zones")
        .require(
            parts.space().isPresent()
                && parts.dynamics().state().containsAll(List.of(Row.X, Row.Y)),
            "needs a continuous state with x and y");
    Switching modes = parts.space().orElseThrow().motion();
    Motion motion = modes.modes().get(modes.liveliest());
    Set<String> names = new HashSet<>();
    List<Zone> zones = new ArrayList<>();
    for (Setting entry : entries) {
      entry.allow("name", "circle", "file", "alert", "within", "miss");
      Setting name = entry.need("name", "harbour");
      name.require(
          !name.text().isEmpty()
              && name.text().length() <= Attributes.LONGEST
              && names.add(name.text()),
          "must be of 1 to 256 characters, and differ from every other zone's");
      Setting within = entry.get("within");
      within.require(within.atLeastZero(0) <= LONGEST_WITHIN, "can be at most a day");
      within.require(
          within.atLeastZero(0) == 0 || TrackSpaceReader.takesAnyStep(motion),
          "needs a motion that takes steps of any length, such as constant-velocity");
      Setting miss = entry.get("miss");
      miss.require(miss.positive(0.01) < 1, "is a share, and must be below 1");
      boolean leave = entry.get("alert").choice(List.of("enter", "leave")).equals("leave");
      Zone.Shape shape = shape(entry);
      if (shape != null) {
        zones.add(new Zone(name.text(), shape, leave, within.atLeastZero(0), miss.positive(0.01)));
      }
    }
    return new Zones(zones, onGlobe, motion);
  }

  private Zone.@Nullable Shape shape(Setting entry) {
    Setting circle = entry.get("circle").allow("at", "sensor", "radius");
    Setting file = entry.get("file");
    entry.require(circle.isPresent() != file.isPresent(), "needs either a circle or a file");
    if (file.isPresent()) {
      try {
        return GeoJsonRegion.read(file.text(), source.attachment(file.text()), onGlobe);
      } catch (InputException e) {
        throw file.error("cannot be used. " + e.getMessage());
      }
    }
    double radius = circle.need("radius", "500").positive();
    Setting at = circle.get("at");
    Setting sensor = circle.get("sensor");
    circle.require(at.isPresent() != sensor.isPresent(), "needs either an at or a sensor");
    if (sensor.isPresent()) {
      Station station = parts.stations().find(sensor.text());
      sensor.require(
          station != null
              && station.isPlaced()
              && !station.isPosition()
              && !sensor.text().equals(Stations.ANY),
          "must name one of the model's sensors of bearings or ranges");
      return new Zone.Escort(sensor.text(), radius);
    }
    if (Stations.isGeodetic(at)) {
      Frame.LatLon place = Stations.latLon(at.allow("lat", "lon"));
      return onGlobe ? new Zone.Disc(Angles.wrap(place.lon(), 360), place.lat(), radius) : null;
    }
    at.require(
        frame != null || !onGlobe, "needs a lat and a lon, since each track has its own frame");
    double[] metres =
        at.isMap()
            ? new double[] {
              at.allow(Row.X, Row.Y).need(Row.X, "0").number(), at.need(Row.Y, "0").number()
            }
            : at.numbers(2, "of x and y");
    Frame.LatLon place = frame == null ? null : frame.unproject(metres[0], metres[1]);
    return place == null
        ? new Zone.Disc(metres[0], metres[1], radius)
        : new Zone.Disc(place.lon(), place.lat(), radius);
  }
}
