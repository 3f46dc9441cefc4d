package io.risktrack.association.assignment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.association.index.PointIndex;
import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.Comparator;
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
    PointIndex index =
        PointIndex.of(IntStream.range(0, x.length).mapToObj(i -> new Place(x[i], y[i])).toList());
    for (int k = 0; k < 200; k++) {
      int centre = k;
      assertThat(Arrays.stream(index.within(x[k], y[k], 12, 7)).boxed())
          .containsExactlyInAnyOrderElementsOf(
              IntStream.range(0, x.length)
                  .filter(i -> Math.abs(x[i] - x[centre]) <= 12 && Math.abs(y[i] - y[centre]) <= 7)
                  .boxed()
                  .toList());
    }
  }

  @Test
  void theIndexGivesTheNearestPointsInOrder() {
    Random random = new Random(2);
    List<Place> places =
        Stream.generate(() -> new Place(random.nextDouble(300), random.nextDouble(300)))
            .limit(2000)
            .toList();
    PointIndex index = PointIndex.of(places);
    for (Place centre : places.subList(0, 50)) {
      assertThat(
              Arrays.stream(index.nearest(centre.x(), centre.y(), 100, 64)).mapToObj(places::get))
          .containsExactlyElementsOf(
              places.stream()
                  .sorted(Comparator.comparingDouble(centre::distance))
                  .limit(64)
                  .toList());
    }
  }

  @Test
  void withNoCycleTheProbabilitiesAreThoseOfAllMatchings() {
    // Track 0 may take detection 0 or 1, and track 1 only detection 1.
    double a = 3;
    double b = 5;
    double c = 7;
    double all = 1 + a + b + c + a * c;
    AssociationProbabilities solved =
        new AssociationProbabilities(new int[][] {{0, 1}, {1}}, new double[][] {{a, b}, {c}}, 3);
    assertThat(solved.free(0)).isCloseTo((1 + b + c) / all, within(1e-9));
    assertThat(solved.free(1)).isCloseTo((1 + a) / all, within(1e-9));
    assertThat(solved.free(2)).isEqualTo(1);
    double odds = c * solved.availability(1, 0);
    assertThat(odds / (1 + odds)).isCloseTo((c + a * c) / all, within(1e-9));
  }
}
