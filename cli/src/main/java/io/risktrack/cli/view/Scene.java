package io.risktrack.cli.view;

import io.risktrack.analysis.report.Coastlines;
import io.risktrack.math.Angles;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * What one browser is sent of the picture: no more than it can draw, however many targets there
 * are.
 */
final class Scene {
  /**
   * The name of the plane that all geographic models share. A flat model's plane has its own name,
   * which has no slash.
   */
  static final String GLOBE = "/";

  /** In a crowd, one target stands for each cell of a grid this many across. */
  private static final int GRID = 64;

  private static final int MOST_MARKS = 2500;
  private static final int MOST_WITH_TRAILS = 400;
  private static final int MOST_LISTED = 100;

  private final Picture picture;

  /** A target to draw. Its crowd is how many it stands for. */
  record Mark(
      String model,
      String target,
      double x,
      double y,
      float[] covariance,
      double[] trail,
      int crowd,
      boolean alerting) {}

  /** Where a plane's targets are: west, south, east and north. */
  record Plane(String name, double[] bounds) {}

  record Frame(
      List<Plane> planes,
      int targets,
      int inView,
      List<Mark> marks,
      int open,
      List<Picture.OpenAlert> alerts,
      String time,
      double silence,
      long dropped,
      TopicFeed.Health health) {}

  record Detail(String plane, TrackPoint latest, double[] trail, double[] costs) {}

  Scene(Picture picture) {
    this.picture = picture;
  }

  private static String plane(TrackPoint point) {
    return point.onGlobe() ? GLOBE : point.model();
  }

  Frame frame(String plane, Coastlines.Box box, TopicFeed.Health health) {
    Map<String, double[]> bounds = new TreeMap<>();
    List<LiveTarget> seen = new ArrayList<>();
    for (LiveTarget target : picture.targets()) {
      TrackPoint at = target.latest();
      if (Double.isFinite(at.x() + at.y())) {
        double[] span =
            bounds.computeIfAbsent(
                plane(at), name -> new double[] {at.x(), at.y(), at.x(), at.y()});
        span[0] = Math.min(span[0], at.x());
        span[1] = Math.min(span[1], at.y());
        span[2] = Math.max(span[2], at.x());
        span[3] = Math.max(span[3], at.y());
        if (plane(at).equals(plane)
            && across(at, box) >= box.west()
            && across(at, box) <= box.east()
            && at.y() >= box.south()
            && at.y() <= box.north()) {
          seen.add(target);
        }
      }
    }
    List<Picture.OpenAlert> alerts =
        picture.alerts().stream().sorted(Picture.OpenAlert.ORDER).toList();
    Set<Picture.Key> alerting =
        alerts.stream()
            .map(alert -> new Picture.Key(alert.model(), alert.target()))
            .collect(Collectors.toSet());
    return new Frame(
        bounds.entrySet().stream()
            .limit(MOST_LISTED)
            .map(entry -> new Plane(entry.getKey(), entry.getValue()))
            .toList(),
        picture.targets().size(),
        seen.size(),
        marks(seen, box, alerting),
        alerts.size(),
        alerts.subList(0, Math.min(alerts.size(), MOST_LISTED)),
        picture.time(),
        picture.heard() == 0 ? -1 : (System.currentTimeMillis() - picture.heard()) / 1e3,
        picture.dropped(),
        health);
  }

  /** On the globe, the longitude on the turn that the box is in. */
  private static double across(TrackPoint at, Coastlines.Box box) {
    double middle = (box.west() + box.east()) / 2;
    return at.onGlobe() ? middle + Angles.wrap(at.x() - middle, 360) : at.x();
  }

  private static List<Mark> marks(
      List<LiveTarget> seen, Coastlines.Box box, Set<Picture.Key> alerting) {
    Predicate<LiveTarget> alerts =
        target ->
            !alerting.isEmpty()
                && alerting.contains(
                    new Picture.Key(target.latest().model(), target.latest().target()));
    // Cells are tied to the ground and their side is a power of two, so the marks hold still while
    // the map is panned.
    double side =
        Math.scalb(
            1.0,
            Math.getExponent(Math.max(box.east() - box.west(), box.north() - box.south()) / GRID)
                + 1);
    Collection<List<LiveTarget>> groups =
        seen.size() <= MOST_MARKS
            ? seen.stream().map(List::of).toList()
            : seen.stream()
                .collect(
                    Collectors.groupingBy(
                        target ->
                            (long) Math.floor(across(target.latest(), box) / side) * 1_000_003
                                + (long) Math.floor(target.latest().y() / side)))
                .values();
    return groups.stream()
        .map(
            group -> {
              LiveTarget target = group.stream().filter(alerts).findFirst().orElse(group.get(0));
              TrackPoint at = target.latest();
              boolean few = seen.size() <= MOST_WITH_TRAILS;
              return new Mark(
                  at.model(),
                  at.target(),
                  across(at, box),
                  at.y(),
                  few ? at.covariance() : new float[0],
                  target.trail(few ? LiveTarget.REMEMBERED / 2 : 0),
                  group.size(),
                  alerts.test(target));
            })
        .toList();
  }

  Optional<Detail> detail(Picture.Key key) {
    return Optional.ofNullable(picture.find(key))
        .map(
            target ->
                new Detail(
                    plane(target.latest()),
                    target.latest(),
                    target.trail(LiveTarget.REMEMBERED),
                    target.costs()));
  }

  /** The targets whose names hold some text, in any letter case. The shortest names come first. */
  List<Picture.Key> search(String text) {
    String wanted = text.toLowerCase(Locale.ROOT);
    return picture.targets().stream()
        .map(LiveTarget::latest)
        .filter(at -> at.target().toLowerCase(Locale.ROOT).contains(wanted))
        .sorted(
            Comparator.comparingInt((TrackPoint at) -> at.target().length())
                .thenComparing(TrackPoint::target))
        .limit(20)
        .map(at -> new Picture.Key(at.model(), at.target()))
        .toList();
  }
}
