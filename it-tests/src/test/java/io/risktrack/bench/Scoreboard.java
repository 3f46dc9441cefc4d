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
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Prints the table of comparisons as it grows, and keeps it in target/bench.json and
 * target/bench.md.
 */
final class Scoreboard {
  static final int REPEATS = Integer.getInteger("bench.repeats", 3);

  private static final List<Comparison> ALL = new ArrayList<>();

  private Scoreboard() {}

  /** A figure over some repeats. */
  record Figure(double median, double lowest, double highest) {
    static Figure of(double... samples) {
      double[] sorted = Arrays.stream(samples).sorted().toArray();
      return new Figure(sorted[sorted.length / 2], sorted[0], sorted[sorted.length - 1]);
    }

    static <T> Figure of(List<T> runs, ToDoubleFunction<T> sample) {
      return of(runs.stream().mapToDouble(sample).toArray());
    }

    String show() {
      return Display.round(median, 3)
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
      double ratio,
      String goal) {}

  static void add(String what, String unit, Figure ours, String beside, Figure peer, String goal)
      throws IOException {
    assertThat(ours.median).as(what).isFinite().isNotNegative();
    assertThat(peer.median).as(beside).isFinite().isPositive();
    ALL.add(new Comparison(what, unit, ours, beside, peer, ours.median / peer.median, goal));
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
                Display.round(row.ratio, 3),
                row.goal));
    Path target = Files.createDirectories(Programs.ROOT.resolve("it-tests/target"));
    new ObjectMapper()
        .writerWithDefaultPrettyPrinter()
        .writeValue(target.resolve("bench.json").toFile(), ALL);
    Files.writeString(target.resolve("bench.md"), table + "\n");
    System.out.println(table);
  }
}
