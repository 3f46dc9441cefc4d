package io.risktrack.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.cli.live.Subscriber;
import io.risktrack.engine.export.ResultFolder;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.config.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The records of the three outputs, as a replay wrote them or as a job committed them. */
public record Emissions(List<String> estimates, List<String> alerts, List<String> rejects) {
  private static final Pattern OWNER =
      Pattern.compile("\"target\":\"[^\"]*\"|\"model\":\"[^\"]*\"");

  /** From a replay's folder. */
  public static Emissions read(Path folder) throws IOException {
    return new Emissions(
        Files.readAllLines(folder.resolve(ResultFolder.ESTIMATES)),
        Files.readAllLines(folder.resolve(ResultFolder.ALERTS)),
        Files.readAllLines(folder.resolve(ResultFolder.REJECTS)));
  }

  public int size() {
    return estimates.size() + alerts.size() + rejects.size();
  }

  /**
   * Reads a job's topics from their start until they hold this many records, then a little longer.
   */
  public static Emissions committed(ConfigFile config, int count) throws Exception {
    return committed(config, all -> all.size() >= count);
  }

  /** The same, until they pass a test. */
  public static Emissions committed(ConfigFile config, Predicate<Emissions> enough)
      throws Exception {
    Topics topics = config.topics();
    Map<String, List<String>> records =
        Map.of(
            topics.estimates(),
            new ArrayList<>(),
            topics.alerts(),
            new ArrayList<>(),
            topics.rejects(),
            new ArrayList<>());
    Emissions all =
        new Emissions(
            records.get(topics.estimates()),
            records.get(topics.alerts()),
            records.get(topics.rejects()));
    try (Subscriber subscriber =
        new Subscriber(config.broker(null), List.copyOf(records.keySet()), true)) {
      long until = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
      while (System.nanoTime() < until) {
        subscriber.poll((topic, value) -> records.get(topic).add(new String(value, UTF_8)));
        until =
            enough.test(all)
                ? Math.min(until, System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(1500))
                : until;
      }
    }
    return all;
  }

  /**
   * Each target's records are the same, digit for digit and in order; rejects, but for their
   * source.
   */
  public void assertCommittedBy(ConfigFile config) throws Exception {
    Emissions actual = committed(config, size());
    assertSame("rejects", withoutSource(actual.rejects), withoutSource(rejects));
    assertSame("estimates", byOwner(actual.estimates), byOwner(estimates));
    assertSame("alerts", byOwner(actual.alerts), byOwner(alerts));
  }

  private static void assertSame(String topic, List<String> actual, List<String> expected) {
    int first = Math.max(0, Arrays.mismatch(actual.toArray(), expected.toArray()));
    assertThat(actual.stream().skip(first).limit(2))
        .as("%s: %d records of %d, from number %d", topic, actual.size(), expected.size(), first)
        .isEqualTo(expected.stream().skip(first).limit(2).toList());
  }

  private static List<String> byOwner(List<String> records) {
    return records.stream()
        .collect(
            Collectors.groupingBy(
                record ->
                    OWNER
                        .matcher(record)
                        .results()
                        .map(MatchResult::group)
                        .collect(Collectors.joining()),
                TreeMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static List<String> withoutSource(List<String> rejects) {
    return rejects.stream()
        .map(reject -> reject.replaceFirst("\"source\":\\{.*?},", ""))
        .sorted()
        .toList();
  }
}
