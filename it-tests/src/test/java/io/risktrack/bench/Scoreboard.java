package io.risktrack.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.risktrack.analysis.Table;
import io.risktrack.formats.text.Display;
import io.risktrack.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Prints the table of comparisons as it grows, and keeps it in target/bench.json and
 * target/bench.md.
 */
final class Scoreboard {
  static final int REPEATS = Integer.getInteger("bench.repeats", 3);

  private static final List<Comparison> ALL = new ArrayList<>();

  private Scoreboard() {}

  /** A figure over some repeats, in the order that they ran. */
  record Figure(List<Double> samples) {
    static Figure of(double... samples) {
      return new Figure(Arrays.stream(samples).boxed().toList());
    }

    static <T> Figure of(List<T> runs, ToDoubleFunction<T> sample) {
      return of(runs.stream().mapToDouble(sample).toArray());
    }

    double median() {
      return samples.stream().sorted().toList().get(samples.size() / 2);
    }

    /** Divides each sample by the peer's of the same turn, so that the machine's drift cancels. */
    Figure over(Figure peer) {
      boolean paired = samples.size() == peer.samples.size();
      return of(
          IntStream.range(0, samples.size())
              .mapToDouble(i -> samples.get(i) / (paired ? peer.samples.get(i) : peer.median()))
              .toArray());
    }

    String show() {
      double lowest = Collections.min(samples);
      double highest = Collections.max(samples);
      return Display.round(median(), 3)
          + (lowest == highest
              ? ""
              : " (" + Display.round(lowest, 3) + " to " + Display.round(highest, 3) + ")");
    }
  }

  record Comparison(
      String what,
      String unit,
      Figure ours,
      String beside,
      Figure peer,
      Figure ratio,
      String goal) {}

  static void add(String what, String unit, Figure ours, String beside, Figure peer, String goal)
      throws IOException {
    assertThat(ours.median()).as(what).isFinite().isNotNegative();
    assertThat(peer.median()).as(beside).isFinite().isPositive();
    ALL.add(new Comparison(what, unit, ours, beside, peer, ours.over(peer), goal));
    Table table =
        new Table("What", "Unit", "Median (range)", "Beside", "Median (range)", "Ratio", "Goal");
    ALL.forEach(
        row ->
            table.add(
                row.what,
                row.unit,
                row.ours.show(),
                row.beside,
                row.peer.show(),
                row.ratio.show(),
                row.goal));
    Path target = Files.createDirectories(Programs.ROOT.resolve("it-tests/target"));
    new ObjectMapper()
        .writerWithDefaultPrettyPrinter()
        .writeValue(target.resolve("bench.json").toFile(), ALL);
    Files.writeString(target.resolve("bench.md"), table + "\n");
    System.out.println(table);
  }
}
