package io.risktrack.analysis.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.risktrack.engine.export.ResultFolder;
import io.risktrack.formats.InputException;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Display;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Track;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Reads a replay's folder into the columns that the page draws, thinned to a budget. */
final class ReplayData {
  /** For all the replays of a report together. An estimate's budget is in numbers, not rows. */
  private static final int ESTIMATE_NUMBERS = 900_000;

  private static final int MEASUREMENT_ROWS = 60_000;
  private static final int TRUTH_ROWS = 50_000;
  private static final int TARGETS = 2000;
  private static final int REJECTS_OF_A_REASON = 100;
  private static final int LIKELIEST = 8;

  private final ObjectMapper json = new ObjectMapper();
  private final Path folder;
  private final int share;
  private final List<String> thinned = new ArrayList<>();
  private final Map<Key, ObjectNode> targets = new LinkedHashMap<>();
  private JsonNode models = json.createObjectNode();
  private final Shore shore = new Shore();
  private long epoch = Track.NEVER;

  /** A target of no name holds a model's raw detections. */
  private record Key(String model, String target) {
    static Key of(JsonNode record) {
      return new Key(record.path("model").asText(), record.path("target").asText());
    }
  }

  /** This replay gets one part in {@code share} of the budget. */
  ReplayData(Path folder, int share) {
    this.folder = folder;
    this.share = share;
  }

  List<String> thinned() {
    return thinned;
  }

  ObjectNode read() throws IOException {
    if (!Files.isRegularFile(folder.resolve(ResultFolder.SUMMARY))) {
      throw new InputException(
          folder
              + " has no "
              + ResultFolder.SUMMARY
              + ". Give the --out folder of a replay that ran to its end");
    }
    ObjectNode data =
        json.createObjectNode()
            .put("name", String.valueOf(folder.toAbsolutePath().normalize().getFileName()));
    data.set("summary", json.readTree(folder.resolve(ResultFolder.SUMMARY).toFile()));
    models = data.path("summary").path("models");
    Map<Key, Long> counts = count(ResultFolder.ESTIMATES);
    Set<Key> alerting = count(ResultFolder.ALERTS).keySet();
    Set<Key> chosen =
        counts.keySet().stream()
            .sorted(
                Comparator.comparing((Key key) -> !alerting.contains(key))
                    .thenComparing(counts::get, Comparator.reverseOrder()))
            .limit(TARGETS / share)
            .collect(Collectors.toSet());
    counts.keySet().stream().filter(chosen::contains).forEach(this::target);
    note(
        chosen.size(),
        counts.size(),
        "targets are drawn: those with alerts first, then the longest");
    int[] width = {16};
    each(
        ResultFolder.ESTIMATES,
        1,
        first ->
            width[0] =
                7
                    + 2 * first.path("state").size()
                    + 2 * Math.min(LIKELIEST, first.path("probabilities").size()));
    thin(
        ResultFolder.ESTIMATES,
        counts,
        chosen::contains,
        ESTIMATE_NUMBERS / width[0],
        "estimates are drawn: of each stretch, the one that stood worst with the constraint",
        this::estimate);
    thin(
        ResultFolder.SMOOTHED,
        count(ResultFolder.SMOOTHED),
        chosen::contains,
        MEASUREMENT_ROWS,
        "smoothed estimates are drawn",
        this::smoothed);
    thin(
        ResultFolder.MEASUREMENTS,
        count(ResultFolder.MEASUREMENTS),
        key -> chosen.contains(key) || key.target.isEmpty(),
        MEASUREMENT_ROWS,
        "measurements are drawn",
        this::sample);
    Map<Key, Long> truths = count(ResultFolder.TRUTH);
    Set<Key> untracked =
        truths.keySet().stream()
            .filter(key -> !counts.containsKey(key))
            .limit(TARGETS / share)
            .collect(Collectors.toSet());
    thin(
        ResultFolder.TRUTH,
        truths,
        key -> chosen.contains(key) || untracked.contains(key),
        TRUTH_ROWS,
        "true states are drawn",
        this::sample);
    data.set("land", json.valueToTree(shore.rings(models)));
    data.set("alerts", alerts());
    data.set("rejects", rejects());
    data.putArray("targets").addAll(targets.values());
    thinned.forEach(data.putArray("thinned")::add);
    return data.put("epoch", epoch == Track.NEVER ? 0 : epoch / 1000);
  }

  /**
   * Tracks that each have their own frame are drawn on one map of the world, with degrees of equal
   * size.
   */
  private JsonNode onOneMap(JsonNode record) {
    if (models.path(record.path("model").asText()).path("origin").isTextual()) {
      for (String whose : List.of("", "sensor_")) {
        if (record.has(whose + Row.LAT)) {
          ((ObjectNode) (record.has("state") ? record.get("state") : record))
              .put(whose + Row.X, record.path(whose + Row.LON).asDouble() * Shore.DEGREE)
              .put(whose + Row.Y, record.path(whose + Row.LAT).asDouble() * Shore.DEGREE);
        }
      }
    }
    return record;
  }

  private ObjectNode target(Key key) {
    return targets.computeIfAbsent(
        key, k -> json.createObjectNode().put("model", k.model).put("name", k.target));
  }

  private void note(long shown, long all, String what) {
    if (shown < all) {
      thinned.add(Display.format("%,d of %,d %s.", shown, all, what));
    }
  }

  private Map<Key, Long> count(String file) throws IOException {
    Map<Key, Long> counts = new LinkedHashMap<>();
    each(file, Long.MAX_VALUE, record -> counts.merge(Key.of(record), 1L, Long::sum));
    return counts;
  }

  private void each(String name, long most, Consumer<JsonNode> visitor) throws IOException {
    Path file = folder.resolve(name);
    if (Files.exists(file)) {
      try (MappingIterator<JsonNode> records =
          json.readerFor(JsonNode.class).readValues(file.toFile())) {
        for (long i = 0; i < most && records.hasNextValue(); i++) {
          visitor.accept(onOneMap(records.nextValue()));
        }
      } catch (JsonProcessingException e) {
        throw new InputException(
            file + ":" + e.getLocation().getLineNr() + ": this is not a record that replay wrote");
      }
    }
  }

  /** Every target keeps the same number of rows at most, so a short track is not thinned at all. */
  private void thin(
      String file,
      Map<Key, Long> counts,
      Predicate<Key> wanted,
      int budget,
      String what,
      BiConsumer<JsonNode, ThinnedSeries> row)
      throws IOException {
    long[] sizes =
        counts.keySet().stream()
            .filter(wanted)
            .mapToLong(key -> requireNonNull(counts.get(key)))
            .sorted()
            .toArray();
    long left = budget / share;
    int small = 0;
    while (small < sizes.length && sizes[small] * (sizes.length - small) <= left) {
      left -= sizes[small++];
    }
    long most = small == sizes.length ? Long.MAX_VALUE : Math.max(2, left / (sizes.length - small));
    Map<Key, ThinnedSeries> allSeries = new HashMap<>();
    each(
        file,
        Long.MAX_VALUE,
        record -> {
          Key key = Key.of(record);
          if (wanted.test(key)) {
            double importance = record.path("constraint").asText("met").equals("met") ? 0 : 1;
            allSeries
                .computeIfAbsent(
                    key, k -> new ThinnedSeries((counts.getOrDefault(k, 1L) - 1) / most + 1))
                .offer(importance, series -> row.accept(record, series));
          }
        });
    long shown = 0;
    for (Key key : counts.keySet().stream().filter(allSeries::containsKey).toList()) {
      ObjectNode columns = requireNonNull(allSeries.get(key)).finish();
      target(key).set(file.substring(0, file.indexOf('.')), columns);
      shown += columns.path("t").size();
    }
    note(shown, counts.values().stream().mapToLong(Long::longValue).sum(), what);
  }

  /** Seconds since the first time that was met, which keeps the numbers short. */
  private double seconds(JsonNode record) {
    JsonNode time = record.path("time");
    long micros =
        time.isNumber()
            ? Times.of(time.asDouble(), Times.SECOND)
            : TimeParser.STANDARD.parse(time.asText(), Double.NaN, false);
    epoch = epoch == Track.NEVER ? Math.floorDiv(micros, Times.SECOND) * Times.SECOND : epoch;
    return (micros - epoch) / 1e6;
  }

  /** Columns are named by a letter for their kind, a colon, and the user's own name. */
  private void estimate(JsonNode record, ThinnedSeries series) {
    shore.include(record);
    series.put("t", seconds(record), 13);
    JsonNode covariance = record.path("covariance");
    List<String> names = record.path("state").properties().stream().map(Map.Entry::getKey).toList();
    for (int i = 0; i < names.size(); i++) {
      series.put("v:" + names.get(i), record.path("state").path(names.get(i)).asDouble(), 7);
      series.put(
          "s:" + names.get(i), Math.sqrt(covariance.path(i).path(i).asDouble(Double.NaN)), 4);
    }
    series.put(
        "xy",
        covariance.path(names.indexOf(Row.X)).path(names.indexOf(Row.Y)).asDouble(Double.NaN),
        5);
    series.put("cost", record.path("worst_case_cost").asDouble(Double.NaN), 3);
    if (!record.path("constraint").asText("met").equals("met")) {
      series.put(
          "verdict",
          IntNode.valueOf(record.path("constraint").asText().equals("overridden") ? 1 : 2));
    }
    if (record.has("probabilities")) {
      ObjectNode likeliest = json.createObjectNode();
      record.path("probabilities").properties().stream()
          .sorted(Comparator.comparingDouble(entry -> -entry.getValue().asDouble()))
          .limit(LIKELIEST)
          .filter(entry -> entry.getValue().asDouble() >= 0.001)
          .forEach(
              entry ->
                  likeliest.set(
                      entry.getKey(), ThinnedSeries.rounded(entry.getValue().asDouble(), 3)));
      series.put("p", likeliest);
      series.put("label", record.path("label"));
    }
  }

  private void smoothed(JsonNode record, ThinnedSeries series) {
    series.put("t", seconds(record), 13);
    record
        .path("state")
        .properties()
        .forEach(entry -> series.put("v:" + entry.getKey(), entry.getValue().asDouble(), 7));
  }

  private void sample(JsonNode record, ThinnedSeries series) {
    series.put("t", seconds(record), 13);
    record.properties().stream()
        .filter(entry -> entry.getValue().isNumber() && !entry.getKey().equals("time"))
        .forEach(entry -> series.put("v:" + entry.getKey(), entry.getValue().asDouble(), 7));
    if (record.has(Row.SENSOR_X)) {
      series.put("sensor", record.path("sensor"));
    }
  }

  /** Every alert, with each distinct text written once. */
  private ObjectNode alerts() throws IOException {
    Map<String, Integer> words = new LinkedHashMap<>();
    ThinnedSeries series = new ThinnedSeries(1);
    each(
        ResultFolder.ALERTS,
        Long.MAX_VALUE,
        record ->
            series.offer(
                0,
                row -> {
                  row.put("t", seconds(record), 13);
                  row.put(
                      "cost",
                      record
                          .path(record.has("peak_cost") ? "peak_cost" : "worst_case_cost")
                          .asDouble(Double.NaN),
                      3);
                  row.put("duration", record.path("duration").asDouble(Double.NaN), 4);
                  for (String key :
                      List.of("model", "target", "kind", "status", "sensor", "message")) {
                    row.put(
                        key,
                        IntNode.valueOf(
                            words.computeIfAbsent(
                                record.path(key).asText(), word -> words.size())));
                  }
                }));
    ObjectNode alerts = series.finish();
    words.keySet().forEach(alerts.putArray("words")::add);
    return alerts;
  }

  private ArrayNode rejects() throws IOException {
    ArrayNode rejects = json.createArrayNode();
    Map<String, Long> counts = new HashMap<>();
    each(
        ResultFolder.REJECTS,
        Long.MAX_VALUE,
        record -> {
          if (counts.merge(record.path("reason").asText(), 1L, Long::sum) <= REJECTS_OF_A_REASON) {
            String text = record.path("record").asText();
            rejects.add(
                ((ObjectNode) record)
                    .put("record", text.substring(0, Math.min(text.length(), 300))));
          }
        });
    note(
        rejects.size(),
        counts.values().stream().mapToLong(Long::longValue).sum(),
        "rejects are listed: the first of each reason");
    return rejects;
  }
}
