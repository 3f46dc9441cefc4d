package io.risktrack.analysis.page;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.risktrack.engine.export.ResultFolder;
import io.risktrack.formats.text.Display;
import io.risktrack.formats.text.Malformed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads a replay's folder into a picture, thinned to a budget, and portrays all of it. */
final class ReplayReader {
  /** For all the replays of a report together. An estimate's budget is in numbers, not rows. */
  private static final int ESTIMATE_NUMBERS = 900_000;

  private static final int ROWS = 50_000;
  private static final int REJECTS_OF_A_REASON = 100;

  private final ReplayFolder folder;
  private final int share;
  private final Picture picture;
  private final List<String> thinned = new ArrayList<>();
  private final Map<Subject, Long> counts = new LinkedHashMap<>();

  /** By target, the times of its alerts. */
  private final Map<Subject, NavigableSet<Long>> events = new HashMap<>();

  private final Set<Subject> alerting = new HashSet<>();

  /**
   * What the page has of one replay.
   *
   * @param thinned a sentence for each thing that was
   */
  record Replayed(
      String name,
      JsonNode summary,
      Snapshot snapshot,
      List<Snapshot.Zone> zones,
      List<Truth.Route> truth,
      List<Coastlines.Land> land,
      List<JsonNode> rejects,
      List<String> thinned) {}

  /** This replay gets one part in {@code share} of the budget. */
  ReplayReader(ReplayFolder folder, int share) throws IOException {
    this.folder = folder;
    this.share = share;
    picture = new Picture(folder.layouts(), false);
    folder.records(
        ResultFolder.ESTIMATES, record -> counts.merge(record.ofTarget(), 1L, Long::sum));
    folder.records(
        ResultFolder.ALERTS,
        record -> {
          picture.keep(Picture.Source.ALERTS, record, 0);
          events
              .computeIfAbsent(record.ofTarget(), key -> new TreeSet<>())
              .add(record.point().time());
        });
    picture.alerts.index().all().stream()
        .filter(alert -> !alert.isOfTrack() && !alert.isOfSensor())
        .forEach(alert -> alerting.add(alert.about()));
  }

  /** By name, how much each target deserves to be drawn: for having alerts, and then for length. */
  void weigh(Map<String, Double> weights) {
    counts.forEach(
        (target, count) ->
            weights.merge(
                target.name(), count + (alerting.contains(target) ? 1e12 : 0), Double::sum));
  }

  /** Only the targets of these names are drawn. */
  Replayed read(Set<String> names) throws IOException {
    List<Subject> chosen =
        counts.keySet().stream().filter(target -> names.contains(target.name())).toList();
    note(
        chosen.size(),
        counts.size(),
        "targets are drawn: those with alerts first, then the longest");
    Predicate<PageRecord> drawn = record -> names.contains(record.target());
    estimates(chosen, drawn);
    thin(ResultFolder.SMOOTHED, Picture.Source.SMOOTHED, drawn, "smoothed estimates are drawn");
    thin(
        ResultFolder.MEASUREMENTS,
        Picture.Source.DETECTIONS,
        drawn.or(record -> !counts.containsKey(record.ofTarget())),
        "measurements are drawn");
    thin(
        ResultFolder.SENSORS,
        Picture.Source.OFFSETS,
        record -> true,
        "estimates of offsets are drawn");
    List<HeldTarget> targets =
        chosen.stream().map(target -> requireNonNull(picture.targets.get(target))).toList();
    Truth truth = new Truth(picture);
    folder.records(ResultFolder.TRUTH, truth::add);
    Map<Subject, Truth.Match> matches = judge(targets, truth);
    List<JsonNode> rejects = rejects();
    Portraits portraits = new Portraits(picture);
    Snapshot snapshot = snapshot(portraits, targets, matches);
    return new Replayed(
        folder.name(),
        folder.summary(),
        snapshot,
        portraits.zones(),
        routes(truth, matches.values()),
        snapshot.planes().stream()
            .filter(plane -> plane.name().equals(Snapshot.GLOBE))
            .flatMap(plane -> Coastlines.world().about(plane.bounds()).stream())
            .toList(),
        rejects,
        thinned);
  }

  private void estimates(List<Subject> chosen, Predicate<PageRecord> drawn) throws IOException {
    List<JsonNode> first = new ArrayList<>();
    folder.lines(ResultFolder.ESTIMATES, 1, line -> first.add(Page.tree(line)));
    int width =
        7
            + first.stream()
                .mapToInt(
                    record ->
                        2 * record.path("state").size()
                            + 3 * record.path("observer").size()
                            + 2
                                * Math.min(
                                    EstimateColumns.LIKELIEST, record.path("probabilities").size()))
                .sum();
    long most =
        Thinner.most(
            chosen.stream().mapToLong(target -> requireNonNull(counts.get(target))),
            ESTIMATE_NUMBERS / width / share);
    Map<Subject, Thinner> thinners = new HashMap<>();
    List<PageRecord> kept = new ArrayList<>();
    chosen.forEach(
        target ->
            thinners.put(target, new Thinner(requireNonNull(counts.get(target)), most, kept::add)));
    folder.records(
        ResultFolder.ESTIMATES,
        record -> {
          if (drawn.test(record)) {
            Thinner thinner = requireNonNull(thinners.get(record.ofTarget()));
            long time = record.point().time();
            Long next =
                events
                    .getOrDefault(record.ofTarget(), Collections.emptyNavigableSet())
                    .higher(thinner.last(time));
            thinner.offer(record, picture.hear(record, 0) || (next != null && next <= time));
          }
        });
    thinners.forEach(
        (target, thinner) -> {
          thinner.finish();
          requireNonNull(picture.targets.get(target))
              .end(thinner.last(0) + picture.layout(target.model()).timeout());
        });
    kept.forEach(record -> picture.keep(Picture.Source.ESTIMATES, record, 0));
    note(
        kept.size(),
        sum(counts),
        "estimates are drawn: each target's first and last, and those at its alerts and breaks as"
            + " far as there is room");
  }

  /** Each target's records from each sensor are one series, and so is each sensor's clutter. */
  private void thin(String file, Picture.Source source, Predicate<PageRecord> wanted, String what)
      throws IOException {
    record Series(Subject target, String sensor) {}
    Map<Series, Long> sizes = new HashMap<>();
    AtomicLong all = new AtomicLong();
    folder.records(
        file,
        record -> {
          all.incrementAndGet();
          if (wanted.test(record)) {
            sizes.merge(new Series(record.ofTarget(), record.sensor()), 1L, Long::sum);
          }
        });
    long most = Thinner.most(sizes.values().stream().mapToLong(Long::longValue), ROWS / share);
    Map<Series, Thinner> thinners = new LinkedHashMap<>();
    List<PageRecord> kept = new ArrayList<>();
    folder.records(
        file,
        record -> {
          if (wanted.test(record)) {
            thinners
                .computeIfAbsent(
                    new Series(record.ofTarget(), record.sensor()),
                    key -> new Thinner(requireNonNull(sizes.get(key)), most, kept::add))
                .offer(record, false);
          }
        });
    if (most > 1) {
      thinners.values().forEach(Thinner::finish);
    }
    kept.sort(Comparator.comparingLong(record -> record.point().time()));
    kept.forEach(record -> picture.keep(source, record, 0));
    note(kept.size(), all.get(), what);
  }

  /** Scores each target on all its estimates. */
  private Map<Subject, Truth.Match> judge(List<HeldTarget> targets, Truth truth)
      throws IOException {
    Map<Subject, Truth.Match> matches = new LinkedHashMap<>();
    targets.forEach(target -> matches.computeIfAbsent(target.subject, key -> truth.match(target)));
    if (!matches.isEmpty()) {
      folder.records(
          ResultFolder.ESTIMATES,
          record -> {
            Truth.Match match = matches.get(record.ofTarget());
            if (match != null) {
              match.judge(record);
            }
          });
    }
    return matches;
  }

  /** Those of the tracks that are drawn, and then of targets that have no track. */
  private List<Truth.Route> routes(Truth truth, Collection<Truth.Match> matches) {
    List<Subject> drawn =
        Stream.concat(
                matches.stream().map(match -> match.target),
                truth.subjects().stream().filter(target -> !counts.containsKey(target)))
            .distinct()
            .limit(Report.TARGETS)
            .toList();
    note(drawn.size(), truth.subjects().size(), "true targets are drawn");
    return drawn.stream()
        .map(target -> truth.route(target, Math.max(2, ROWS / share / drawn.size())))
        .toList();
  }

  private Snapshot snapshot(
      Portraits portraits, List<HeldTarget> targets, Map<Subject, Truth.Match> matches) {
    SortedMap<String, Bounds> planes = new TreeMap<>();
    LongSummaryStatistics span = new LongSummaryStatistics();
    for (HeldTarget target : targets) {
      List<TrackPoint> points = target.estimates.all();
      points.forEach(point -> span.accept(point.time()));
      // The first guesses of a track that starts from one bearing can be far off.
      points
          .subList(points.size() / 20, points.size())
          .forEach(planes.computeIfAbsent(portraits.plane(target), name -> new Bounds())::include);
    }
    List<HeldSensor> sensors =
        picture.sensors.values().stream()
            .sorted(
                Comparator.comparing((HeldSensor sensor) -> sensor.subject().model())
                    .thenComparing(sensor -> sensor.subject().name()))
            .toList();
    Map<String, List<TrackPoint>> detections = new TreeMap<>();
    for (HeldSensor sensor : sensors) {
      String model = sensor.subject().model();
      Stream.concat(sensor.path().all().stream(), Stream.ofNullable(sensor.at(0)))
          .forEach(planes.computeIfAbsent(portraits.plane(model), name -> new Bounds())::include);
      detections
          .computeIfAbsent(model, name -> new ArrayList<>())
          .addAll(sensor.detections().all());
    }
    detections.values().forEach(points -> points.forEach(point -> span.accept(point.time())));
    portraits.alerts().all().forEach(alert -> span.accept(alert.from()));
    return new Snapshot(
        Bounds.planes(planes),
        span.getCount() == 0 ? 0 : span.getMin() / 1e6,
        span.getCount() == 0 ? 0 : span.getMax() / 1e6,
        targets.stream()
            .map(target -> portraits.whole(target, matches.get(target.subject)))
            .toList(),
        sensors.stream()
            .map(
                sensor ->
                    portraits.sensor(sensor, Long.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE))
            .toList(),
        detections.entrySet().stream()
            .map(model -> portraits.detections(model.getKey(), model.getValue()))
            .toList(),
        portraits.alerts().all().stream().map(portraits::alert).toList());
  }

  /** Returns the first few, and counts each target's. */
  private List<JsonNode> rejects() throws IOException {
    List<JsonNode> rejects = new ArrayList<>();
    Map<String, Long> reasons = new HashMap<>();
    folder.lines(
        ResultFolder.REJECTS,
        Long.MAX_VALUE,
        line -> {
          if (!(Page.tree(line) instanceof ObjectNode reject)) {
            throw new Malformed("it is no object");
          }
          String reason = reject.path("reason").asText();
          HeldTarget target =
              picture.targets.get(
                  new Subject(reject.path("model").asText(), reject.path("target").asText()));
          if (target != null) {
            target.rejects.merge(reason, 1L, Long::sum);
          }
          if (reasons.merge(reason, 1L, Long::sum) <= REJECTS_OF_A_REASON) {
            String text = reject.path("record").asText();
            rejects.add(reject.put("record", text.substring(0, Math.min(text.length(), 300))));
          }
        });
    note(rejects.size(), sum(reasons), "rejects are listed: the first of each reason");
    return rejects;
  }

  private static long sum(Map<?, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  private void note(long shown, long all, String what) {
    if (shown < all) {
      thinned.add(Display.format("%,d of %,d %s.", shown, all, what));
    }
  }
}
