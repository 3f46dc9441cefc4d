package io.risktrack.analysis.page;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The targets and sensors of a live picture whose names hold some text.
 *
 * @param found the first few of them, the shortest names first
 * @param count how many there are
 */
public record Matches(List<Match> found, int count) {
  private static final int MOST = 20;

  /** A kind is `target` or `sensor`. */
  public record Match(String kind, String model, String name, String title) {}

  /** Letter case does not matter. A target is also found by its identity and its attributes. */
  public static Matches of(Picture picture, String text) {
    Pattern wanted =
        Pattern.compile(text, Pattern.LITERAL | Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
    Predicate<String> holds = wanted.asPredicate();
    List<Match> all =
        Stream.concat(
                picture.targets.values().stream()
                    .filter(
                        held ->
                            held.steps > 0
                                && (holds.test(held.subject.name()) || holds.test(held.aliases)))
                    .map(
                        held ->
                            new Match(
                                "target", held.subject.model(), held.subject.name(), held.title)),
                picture.sensors.keySet().stream()
                    .filter(sensor -> holds.test(sensor.name()))
                    .map(sensor -> new Match("sensor", sensor.model(), sensor.name(), "")))
            .sorted(
                Comparator.comparing(
                        (Match match) ->
                            !match.name.equalsIgnoreCase(text)
                                && !match.title.equalsIgnoreCase(text))
                    .thenComparingInt(match -> match.name.length())
                    .thenComparing(Match::name))
            .toList();
    return new Matches(all.subList(0, Math.min(MOST, all.size())), all.size());
  }
}
