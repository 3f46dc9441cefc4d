package io.risktrack.association;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SharesTest {
  private static final int ROWS = 4;

  @Test
  void withNoCycleTheyAreThoseOfAllMatchings() {
    Random random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      // Each row may take its own column or the next.
      List<List<Assignment.Edge>> rows =
          IntStream.range(0, ROWS)
              .mapToObj(
                  row ->
                      List.of(
                          new Assignment.Edge(row, -random.nextDouble(6)),
                          new Assignment.Edge(row + 1, -random.nextDouble(6))))
              .toList();
      double[] idle = random.doubles(ROWS, 0.1, 5).toArray();
      Shares shares = new Shares(rows, 0.1, idle, ROWS + 1);
      double all = matchings(rows, idle, 0, 0);
      for (int column = 0; column <= ROWS; column++) {
        assertThat(shares.free(column))
            .isCloseTo(matchings(rows, idle, 0, 1 << column) / all, within(1e-12));
      }
      double first = 0.1 * Math.exp(-rows.get(0).get(1).cost()) * matchings(rows, idle, 1, 1 << 1);
      assertThat(shares.weight(0, 1) / (idle[0] + shares.total(0)))
          .isCloseTo(first / all, within(1e-12));
    }
  }

  /** The total weight of the matchings of the rows from one on, with some columns taken. */
  private static double matchings(
      List<List<Assignment.Edge>> rows, double[] idle, int row, int taken) {
    if (row == rows.size()) {
      return 1;
    }
    double total = idle[row] * matchings(rows, idle, row + 1, taken);
    for (Assignment.Edge edge : rows.get(row)) {
      int bit = 1 << edge.column();
      if ((taken & bit) == 0) {
        total += 0.1 * Math.exp(-edge.cost()) * matchings(rows, idle, row + 1, taken | bit);
      }
    }
    return total;
  }
}
