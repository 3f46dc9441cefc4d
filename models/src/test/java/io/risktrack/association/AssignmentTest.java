package io.risktrack.association;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AssignmentTest {
  private static double best(List<List<Assignment.Edge>> rows, int row, int taken) {
    if (row == rows.size()) {
      return 0;
    }
    return rows.get(row).stream()
        .filter(edge -> (taken >> edge.column() & 1) == 0)
        .mapToDouble(edge -> edge.cost() + best(rows, row + 1, taken | 1 << edge.column()))
        .reduce(best(rows, row + 1, taken), Math::min);
  }

  @Test
  void theAssignmentIsAsCheapAsAnyOther() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      List<List<Assignment.Edge>> rows =
          Stream.generate(
                  () ->
                      IntStream.range(0, 5)
                          .filter(j -> random.nextBoolean())
                          .mapToObj(j -> new Assignment.Edge(j, random.nextDouble(-5, 1)))
                          .toList())
              .limit(6)
              .toList();
      int[] chosen = Assignment.solve(rows, 5);
      assertThat(Arrays.stream(chosen).filter(column -> column != Assignment.NONE))
          .doesNotHaveDuplicates();
      double cost =
          IntStream.range(0, 6)
              .mapToDouble(
                  i ->
                      rows.get(i).stream()
                          .filter(edge -> edge.column() == chosen[i])
                          .mapToDouble(Assignment.Edge::cost)
                          .sum())
              .sum();
      assertThat(cost).isCloseTo(best(rows, 0, 0), within(1e-9));
    }
  }

  @Test
  void theIndexFindsExactlyThePointsInABox() {
    Random random = new Random(1);
    double[] x = random.ints(2000, 0, 300).asDoubleStream().toArray();
    double[] y = random.ints(2000, 0, 300).asDoubleStream().toArray();
    PointIndex index = new PointIndex(x, y);
    for (int k = 0; k < 200; k++) {
      int centre = k;
      List<Integer> found = new ArrayList<>();
      index.near(x[k], y[k], 12, 7, found::add);
      assertThat(found)
          .containsExactlyInAnyOrderElementsOf(
              IntStream.range(0, x.length)
                  .filter(i -> Math.abs(x[i] - x[centre]) <= 12 && Math.abs(y[i] - y[centre]) <= 7)
                  .boxed()
                  .toList());
    }
  }
}
