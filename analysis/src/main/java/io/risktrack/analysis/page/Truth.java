package io.risktrack.analysis.page;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Angles;
import io.risktrack.score.Series;
import io.risktrack.sensor.Place;
import io.risktrack.track.Track;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A replay's true states, and the errors of its estimates as the replay reckons them. */
final class Truth {
  /** At how many of its steps a track from association looks for its nearest target. */
  private static final int VOTES = 5;

  private final Map<Subject, Series> targets = new LinkedHashMap<>();

  /** By model, the names of the values. With a frame for each track, x and y are lon and lat. */
  private final Map<String, List<String>> components = new HashMap<>();

  private final Picture picture;

  /**
   * How a track did.
   *
   * @param name of the true target
   * @param count of all its estimates that the replay scores, whether they are drawn or not
   */
  record Score(String name, double rms, long count) {}

  /** A true target's way across the map. */
  record Route(String model, String name, String plane, ColumnSet columns) {}

  Truth(Picture picture) {
    this.picture = picture;
  }

  void add(PageRecord record) {
    JsonNode values = Page.tree(record.point().json());
    List<String> names =
        components.computeIfAbsent(
            record.model(),
            model ->
                values
                    .propertyStream()
                    .map(Map.Entry::getKey)
                    .filter(key -> !key.matches("model|target|time"))
                    .toList());
    targets
        .computeIfAbsent(record.ofTarget(), key -> new Series(names.size()))
        .add(
            record.point().time(),
            names.stream().mapToDouble(name -> values.path(name).asDouble()).toArray());
  }

  Set<Subject> subjects() {
    return targets.keySet();
  }

  /** The route of one of {@link #subjects}, with about so many places. */
  Route route(Subject target, int most) {
    Series series = requireNonNull(targets.get(target));
    Layout layout = picture.layout(target.model());
    ColumnSet columns = new ColumnSet();
    int rows = Math.min(most, series.size());
    for (long row = 0; row < rows; row++) {
      int i = (int) (row * (series.size() - 1) / Math.max(1, rows - 1));
      columns.row(series.time(i)).put("", place(target.model(), series.get(i)));
    }
    return new Route(
        target.model(), target.name(), picture.plane(target.model(), layout.onGlobe()), columns);
  }

  private @Nullable Place place(String model, double[] values) {
    List<String> names = requireNonNull(components.get(model));
    boolean placed =
        names.size() > 1 && (names.get(1).equals(Row.Y) || names.get(1).equals(Row.LAT));
    return placed ? picture.layout(model).onMap(new Place(values[0], values[1])) : null;
  }

  /**
   * A track's true target: that of its name, or if association made it, the one most often nearest.
   */
  @Nullable Match match(HeldTarget track) {
    if (!track.associated) {
      return Stream.of(track.subject, new Subject(track.subject.model(), ""))
          .filter(targets::containsKey)
          .findFirst()
          .map(Match::new)
          .orElse(null);
    }
    List<TrackPoint> points = track.estimates.all();
    Map<Subject, Integer> votes = new LinkedHashMap<>();
    for (int i = 0; i < VOTES && components.containsKey(track.subject.model()); i++) {
      Subject nearest =
          nearest(track.subject.model(), points.get((2 * i + 1) * points.size() / (2 * VOTES)));
      if (nearest != null) {
        votes.merge(nearest, 1, Integer::sum);
      }
    }
    return votes.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(most -> new Match(most.getKey()))
        .orElse(null);
  }

  private @Nullable Subject nearest(String model, TrackPoint point) {
    double[] estimate = values(model, Page.tree(point.json()));
    Subject nearest = null;
    double least = Double.POSITIVE_INFINITY;
    for (Map.Entry<Subject, Series> target : targets.entrySet()) {
      double[] truth =
          target.getKey().model().equals(model) ? target.getValue().at(point.time()) : null;
      double squared = truth == null ? least : squared(estimate, truth, 0, 0);
      if (squared < least) {
        least = squared;
        nearest = target.getKey();
      }
    }
    return nearest;
  }

  private double[] values(String model, JsonNode estimate) {
    return requireNonNull(components.get(model)).stream()
        .mapToDouble(
            name ->
                (estimate.path("state").has(name) ? estimate.path("state") : estimate)
                    .path(name)
                    .asDouble(Double.NaN))
        .toArray();
  }

  /** The squared distance, over the values from an index on. They may lie on a ring. */
  private static double squared(double[] estimate, double[] truth, int from, double ring) {
    double sum = 0;
    for (int i = from; i < truth.length; i++) {
      double error = ring > 0 ? Angles.wrap(estimate[i] - truth[i], ring) : estimate[i] - truth[i];
      sum += error * error;
    }
    return sum;
  }

  /** One track beside its true target. */
  final class Match {
    final Subject target;
    private final Series series;
    private final List<String> names;
    private final DoubleSummaryStatistics squares = new DoubleSummaryStatistics();

    private long first = Track.NEVER;

    private Match(Subject target) {
      this.target = target;
      series = requireNonNull(targets.get(target));
      names = requireNonNull(components.get(target.model()));
    }

    /** Counts an estimate toward the score. */
    void judge(PageRecord estimate) {
      JsonNode record = Page.tree(estimate.point().json());
      double[] truth = at(record, estimate.point().time());
      first = first == Track.NEVER ? estimate.point().time() : first;
      if (truth != null
          && estimate.point().time() - first >= picture.layout(target.model()).settle()) {
        squares.accept(squaredError(record, truth));
      }
    }

    Score score() {
      return new Score(
          target.name(),
          squares.getCount() == 0 ? Double.NaN : Math.sqrt(squares.getAverage()),
          squares.getCount());
    }

    /** Adds the truth and the error to an estimate's row. */
    void describe(JsonNode estimate, long time, ColumnSet columns) {
      double[] truth = at(estimate, time);
      if (truth != null) {
        Place place = place(target.model(), truth);
        columns.put("error", Math.sqrt(squaredError(estimate, truth)), 4).put("true:", place);
        for (int i = place == null ? 0 : 2; i < truth.length; i++) {
          columns.put("true:v:" + names.get(i), truth[i], 6);
        }
      }
    }

    /** A chain holds its state between two rows. */
    private double @Nullable [] at(JsonNode estimate, long time) {
      double[] between = series.at(time);
      return between != null && estimate.has("probabilities")
          ? series.get(series.floor(time))
          : between;
    }

    private double squaredError(JsonNode record, double[] truth) {
      double[] estimate = values(target.model(), record);
      if (!names.get(0).equals(Row.LON)) {
        return squared(estimate, truth, 0, picture.layout(target.model()).circumference());
      }
      double ground =
          Layout.distance(new Place(estimate[0], estimate[1]), new Place(truth[0], truth[1]), true);
      return ground * ground + squared(estimate, truth, 2, 0);
    }
  }
}
