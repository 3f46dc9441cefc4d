package io.risktrack.analysis;

import io.risktrack.formats.text.Display;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows of text, printed as a Markdown table with its columns aligned. */
public final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  public Table(String... headings) {
    rows.add(List.of(headings));
  }

  /** A decimal number is shown to four significant digits. */
  public Table add(Object... cells) {
    rows.add(
        Arrays.stream(cells)
            .map(
                cell ->
                    cell instanceof Double number ? Display.round(number, 4) : String.valueOf(cell))
            .toList());
    return this;
  }

  public static String percent(double share) {
    return Double.isNaN(share) ? "none" : Display.format("%.1f%%", 100 * share);
  }

  @Override
  public String toString() {
    int[] widths = new int[rows.get(0).size()];
    Arrays.setAll(
        widths,
        i -> Math.max(3, rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0)));
    List<List<String>> lines = new ArrayList<>(rows);
    lines.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
    return lines.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .mapToObj(i -> row.get(i) + " ".repeat(widths[i] - row.get(i).length()))
                    .collect(Collectors.joining(" | ", "| ", " |")))
        .collect(Collectors.joining("\n"));
  }
}
