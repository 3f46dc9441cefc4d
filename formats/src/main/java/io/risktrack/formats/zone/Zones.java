package io.risktrack.formats.zone;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Angles;
import io.risktrack.math.Gaussian;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Place;
import io.risktrack.track.Alert;
import io.risktrack.track.Conditions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** A model's zones, indexed so that a step tests only those within its target's reach. */
public final class Zones {
  /** Fewer metres than a degree of latitude ever has. */
  private static final double DEGREE = 110_000;

  private final List<Zone> all;
  private final Map<String, Integer> byName = new HashMap<>();
  private final Map<String, List<Integer>> bySensor = new TreeMap<>();
  private final STRtree fixed = new STRtree();
  private final Motion motion;
  private final double within;
  private final double sigmas;

  /** Where a sensor is at a step, and how it moves. */
  public record Carrier(Place place, Place velocity) {}

  /**
   * One step of a target.
   *
   * @param frame that of its belief, or null in a flat model
   * @param before what {@link #watch} returned for its step before, or null
   * @param seconds since then, or 0 if its way from there is not known
   * @param sensors gives null for one whose place is not known
   */
  public record Step(
      Gaussian belief,
      @Nullable Frame frame,
      @Nullable Place before,
      double seconds,
      Function<String, @Nullable Carrier> sensors) {}

  /** The motion is the liveliest that the model allows. */
  public Zones(List<Zone> all, boolean onGlobe, Motion motion) {
    this.all = all;
    this.motion = motion;
    within = all.stream().mapToDouble(Zone::within).max().orElse(0);
    sigmas = all.stream().mapToDouble(Zone::sigmas).max().orElse(0);
    for (int i = 0; i < all.size(); i++) {
      byName.put(all.get(i).name(), i);
      Zone.Shape shape = all.get(i).shape();
      if (shape instanceof Zone.Escort escort) {
        bySensor.computeIfAbsent(escort.sensor(), name -> new ArrayList<>()).add(i);
      } else {
        fixed.insert(
            shape instanceof Zone.Disc disc ? bounds(disc, onGlobe) : ((Region) shape).bounds(), i);
      }
    }
    fixed.build();
  }

  private static Envelope bounds(Zone.Disc disc, boolean onGlobe) {
    double north = disc.radius() / (onGlobe ? DEGREE : 1);
    double east = onGlobe ? north / Angles.cos(Math.min(90, Math.abs(disc.y()) + north)) : north;
    boolean wraps = onGlobe && !(east >= 0 && Math.abs(disc.x()) + east < 180);
    return new Envelope(
        wraps ? -180 : disc.x() - east,
        wraps ? 180 : disc.x() + east,
        disc.y() - north,
        disc.y() + north);
  }

  public List<Zone> all() {
    return all;
  }

  /** The name of a zone that lies wholly beyond a frame's reach, if there is one. */
  public Optional<String> beyond(Frame frame) {
    Set<Integer> near = new HashSet<>();
    fixed.query(
        bounds(new Zone.Disc(Angles.wrap(frame.lon(), 360), frame.lat(), frame.reach()), true),
        item -> near.add((Integer) item));
    bySensor.values().forEach(near::addAll);
    return IntStream.range(0, all.size())
        .filter(i -> !near.contains(i))
        .mapToObj(i -> all.get(i).name())
        .findFirst();
  }

  /** Whether any zone goes with a sensor. */
  public boolean follow(String sensor) {
    return bySensor.containsKey(sensor);
  }

  /** Raises and clears a target's alerts. Returns its place in the zones' own coordinates. */
  public Place watch(Step step, int clearAfter, Conditions alerts) {
    Reach reach = new Reach(step.belief, motion);
    Chart chart = Chart.at(reach.place(), step.frame);
    Place before =
        step.before == null
            ? reach.place()
            : chart.distant(new Coordinate(step.before.x(), step.before.y()));
    double radius = Math.max(reach.radius(within, sigmas), before.distance(reach.place()));
    NavigableSet<Integer> near = new TreeSet<>();
    chart
        .sheets(radius)
        .forEach(sheet -> fixed.query(sheet.around(radius), item -> near.add((Integer) item)));
    bySensor.values().forEach(near::addAll);
    List<String> open = alerts.zones();
    for (String name : open) {
      Integer index = byName.get(name);
      if (index == null) {
        alerts.spare(name, 1, "the model no longer has this zone");
      } else {
        near.add(index);
      }
    }
    for (int index : near) {
      Zone zone = all.get(index);
      Outline outline = outline(zone.shape(), chart, radius, step);
      if (outline == null) {
        alerts.spare(zone.name(), 1, "the place of the zone's sensor is no longer known");
        continue;
      }
      boolean inside = outline.contains(reach.place(), 0);
      // A target that was never in a zone cannot leave it.
      if (zone.leave()
          && !inside
          && !open.contains(zone.name())
          && !outline.contains(before, -step.seconds)) {
        continue;
      }
      boolean beyond = inside != zone.leave();
      boolean crossed =
          !beyond
              && step.seconds > 0
              && !open.contains(zone.name())
              && !zone.leave()
              && outline.isCrossed(before, -step.seconds, reach.place());
      Reach.Contact contact =
          beyond || crossed ? null : reach.contact(outline, zone.within(), zone.sigmas());
      if (contact != null) {
        alerts.threaten(
            new Alert.Crossing(
                zone.name(), contact.seconds(), waypoints(reach.path(contact), step.frame)),
            contact.seconds() == 0
                ? "could already be " + (zone.leave() ? "outside " : "inside ") + zone.name()
                : Display.format(
                    "could %s %s in %.0f s",
                    zone.leave() ? "leave" : "enter", zone.name(), contact.seconds()));
      } else if (beyond || crossed) {
        alerts.threaten(
            new Alert.Crossing(
                zone.name(), 0, waypoints(List.of(before, reach.place()), step.frame)),
            (crossed ? "has passed through " : zone.leave() ? "is outside " : "is inside ")
                + zone.name());
      } else {
        alerts.spare(zone.name(), clearAfter, "is clear of the edge of " + zone.name());
      }
    }
    return new Place(chart.origin().x, chart.origin().y);
  }

  private static @Nullable Outline outline(
      Zone.Shape shape, Chart chart, double radius, Step step) {
    if (shape instanceof Zone.Escort escort) {
      Carrier sensor = step.sensors.apply(escort.sensor());
      return sensor == null ? null : new Circle(sensor.place, sensor.velocity, escort.radius());
    }
    return shape instanceof Zone.Disc disc
        ? new Circle(chart.distant(new Coordinate(disc.x(), disc.y())), Place.ORIGIN, disc.radius())
        : ((Region) shape).outline(chart, radius);
  }

  private static List<Alert.Waypoint> waypoints(List<Place> path, @Nullable Frame frame) {
    return path.stream()
        .map(
            place -> {
              Frame.LatLon at =
                  frame == null
                      ? new Frame.LatLon(Double.NaN, Double.NaN)
                      : frame.unproject(place.x(), place.y());
              return new Alert.Waypoint(place.x(), place.y(), at.lat(), at.lon());
            })
        .toList();
  }
}
