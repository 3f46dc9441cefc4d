package io.risktrack.analysis.page;

import io.risktrack.math.Angles;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What one live page has in view. It is sent no more than it can draw, however large the picture.
 *
 * @param time that it has stepped back to, or {@link #NOW}
 * @param target the name of the one that is chosen, or empty
 * @param sensor the same of a sensor
 */
public record Viewport(
    String plane, Coastlines.Box box, long time, String model, String target, String sensor) {
  public static final long NOW = Long.MAX_VALUE;

  /** In a crowd, one stands for each cell of a grid this many across. */
  private static final int GRID = 64;

  private static final int MOST_MARKS = 2500;
  private static final int MOST_WITH_TRAILS = 400;
  private static final int TRAIL = 48;
  private static final int MOST_LISTED = 100;

  /**
   * The answer to one request.
   *
   * @param clocks each model's present time
   * @param silence the seconds since an estimate was written, or NaN before the first
   * @param dropped how many records were unreadable, or beyond the limits
   */
  public record Frame(
      Snapshot snapshot,
      int targets,
      int inView,
      long open,
      Map<String, Double> clocks,
      double silence,
      long dropped) {}

  private record Seen<T>(T held, TrackPoint at) {}

  public Frame frame(Picture picture) {
    Portraits portraits = new Portraits(picture);
    SortedMap<String, Bounds> planes = new TreeMap<>();
    LongSummaryStatistics span = new LongSummaryStatistics();
    List<Seen<HeldTarget>> seen = new ArrayList<>();
    long heard = picture.heard.get();
    int present = 0;
    int unplaced = 0;
    for (HeldTarget held : picture.targets.values()) {
      TrackPoint first = held.estimates.first();
      TrackPoint last = held.estimates.at(NOW);
      String own = portraits.plane(held);
      if (first != null && last != null && (own.equals(plane) || !last.isPlaced())) {
        span.accept(first.time());
        span.accept(last.time());
      }
      TrackPoint at = time == NOW ? last : held.estimates.at(time);
      if (at != null
          && isPresent(held, at, heard, picture.layout(held.subject.model()).timeout())) {
        present++;
        planes.computeIfAbsent(own, name -> new Bounds()).include(at);
        if (at.isPlaced() ? own.equals(plane) && shows(at) : unplaced++ < MOST_LISTED) {
          seen.add(new Seen<>(held, at));
        }
      }
    }
    List<Snapshot.Sensor> sensors = sensors(portraits, planes);
    long now = System.currentTimeMillis();
    Map<String, Double> clocks = new TreeMap<>();
    picture.clocks.forEach(
        (name, clock) -> clocks.put(name, clock.time() / 1e6 + (now - clock.since()) / 1e3));
    return new Frame(
        new Snapshot(
            Bounds.planes(planes),
            span.getCount() == 0 ? Double.NaN : span.getMin() / 1e6,
            span.getCount() == 0 ? Double.NaN : span.getMax() / 1e6,
            targets(portraits, seen),
            sensors,
            detections(portraits),
            alerts(portraits)),
        present,
        seen.size(),
        portraits.alerts().all().stream().filter(alert -> alert.isOpenAt(time)).count(),
        clocks,
        heard == 0 ? Double.NaN : (now - heard) / 1e3,
        picture.dropped.get());
  }

  /** Now, silence goes by the wall clock, so that an old log can play beside live data. */
  private boolean isPresent(HeldTarget held, TrackPoint at, long heard, long timeout) {
    Long end = held.endAfter(at.time());
    return (end == null || end > time)
        && (time == NOW ? heard - held.heard <= timeout / 1000 : time - at.time() <= timeout);
  }

  private boolean shows(TrackPoint at) {
    double x = across(at);
    return x >= box.west() && x <= box.east() && at.y() >= box.south() && at.y() <= box.north();
  }

  /** On the globe, the longitude on the turn that the box is in. */
  private double across(TrackPoint at) {
    double middle = (box.west() + box.east()) / 2;
    return plane.equals(Snapshot.GLOBE) ? middle + Angles.wrap(at.x() - middle, 360) : at.x();
  }

  /**
   * Each by itself or, in a crowd, by cell. The cells are tied to the ground and their side is a
   * power of two, so the marks hold still while the map is panned.
   */
  private <T> Collection<List<Seen<T>>> groups(List<Seen<T>> seen) {
    if (seen.size() <= MOST_MARKS) {
      return seen.stream().map(List::of).toList();
    }
    double side =
        Math.scalb(
            1.0,
            Math.getExponent(Math.max(box.east() - box.west(), box.north() - box.south()) / GRID)
                + 1);
    return seen.stream()
        .collect(
            Collectors.groupingBy(
                each ->
                    (long) Math.floor(across(each.at) / side) * 1_000_003
                        + (long) Math.floor(each.at.y() / side)))
        .values();
  }

  /** The one that stands for a group: the first with an open alert, or else the first. */
  private <T> Seen<T> firstAlerting(List<Seen<T>> group, Function<T, Stream<Episode>> alerts) {
    return group.stream()
        .filter(each -> alerts.apply(each.held).anyMatch(alert -> alert.isOpenAt(time)))
        .findFirst()
        .orElse(group.get(0));
  }

  private List<Snapshot.Target> targets(Portraits portraits, List<Seen<HeldTarget>> seen) {
    HeldTarget chosen = portraits.picture().targets.get(new Subject(model, target));
    boolean few = seen.size() <= MOST_WITH_TRAILS;
    List<Snapshot.Target> drawn = new ArrayList<>();
    for (List<Seen<HeldTarget>> group : groups(seen)) {
      Seen<HeldTarget> one = firstAlerting(group, portraits::own);
      List<TrackPoint> trail = few ? one.held.estimates.until(time, TRAIL) : List.of();
      if (one.held != chosen) {
        drawn.add(
            portraits.sketch(
                one.held, trail.isEmpty() ? List.of(one.at) : trail, group.size(), few));
      }
    }
    if (chosen != null && chosen.estimates.first() != null) {
      drawn.add(portraits.whole(chosen, null));
    }
    return drawn;
  }

  private List<Snapshot.Sensor> sensors(Portraits portraits, SortedMap<String, Bounds> planes) {
    HeldSensor chosen = portraits.picture().sensors.get(new Subject(model, sensor));
    List<Seen<HeldSensor>> seen = new ArrayList<>();
    List<HeldSensor> unplaced = new ArrayList<>();
    for (HeldSensor held : portraits.picture().sensors.values()) {
      TrackPoint at = held.at(time);
      String own = portraits.plane(held.subject().model());
      if (at != null) {
        planes.computeIfAbsent(own, name -> new Bounds()).include(at);
        if (own.equals(plane) && shows(at) && !held.equals(chosen)) {
          seen.add(new Seen<>(held, at));
        }
      } else if (unplaced.size() < MOST_LISTED && !held.equals(chosen)) {
        unplaced.add(held);
      }
    }
    boolean few = seen.size() <= MOST_WITH_TRAILS;
    List<Snapshot.Sensor> drawn = new ArrayList<>();
    for (List<Seen<HeldSensor>> group : groups(seen)) {
      HeldSensor one =
          firstAlerting(group, held -> portraits.alerts().ofSensor(held.subject()).stream()).held;
      drawn.add(portraits.sensor(one, time, few ? TRAIL : 1, few ? 1 : 0));
    }
    unplaced.forEach(held -> drawn.add(portraits.sensor(held, time, 0, 1)));
    if (chosen != null) {
      drawn.add(portraits.sensor(chosen, NOW, Integer.MAX_VALUE, Integer.MAX_VALUE));
    }
    return drawn;
  }

  private List<Snapshot.Detections> detections(Portraits portraits) {
    return Stream.concat(
            Stream.ofNullable(portraits.picture().targets.get(new Subject(model, target)))
                .map(held -> held.detections),
            Stream.ofNullable(portraits.picture().sensors.get(new Subject(model, sensor)))
                .map(HeldSensor::detections))
        .map(trail -> portraits.detections(model, trail.all()))
        .toList();
  }

  /** The worst of those that are open, the latest of the rest, and the latest of what is chosen. */
  private List<Snapshot.Alert> alerts(Portraits portraits) {
    Episodes.Index index = portraits.alerts();
    return Stream.of(
            index.all().stream().filter(alert -> alert.isOpenAt(time)),
            index.all().stream().filter(alert -> !alert.isOpenAt(time) && !alert.isOfTrack()),
            index.ofTarget(new Subject(model, target)).stream(),
            index.ofSensor(new Subject(model, sensor)).stream())
        .flatMap(some -> some.sorted(Episode.order(time)).limit(MOST_LISTED))
        .distinct()
        .sorted(Episode.order(time))
        .map(portraits::alert)
        .toList();
  }
}
