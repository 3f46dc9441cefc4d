package io.risktrack.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.risktrack.Fixtures;
import io.risktrack.math.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class ScoreTest {
  private static Series series(double[]... rows) {
    Series series = new Series(rows[0].length - 1);
    Arrays.stream(rows)
        .forEach(row -> series.add((long) (row[0] * 1e6), Arrays.copyOfRange(row, 1, row.length)));
    return series;
  }

  @Test
  void gospaHasItsPartsAsWorkedByHand() {
    List<Series> truth = List.of(series(Fixtures.row(0, 0, 0), Fixtures.row(10, 100, 0)));
    List<Series> tracks =
        List.of(
            series(Fixtures.row(0, 0, 3, 10, 0)),
            series(Fixtures.row(6, 60, 4, 10, 0)),
            series(Fixtures.row(6, 900, 0, 0, 0)));
    // At 2 s it is held 3 m off; at 5 s missed; at 7 s held 4 m off by another track, beside a
    // false one.
    Gospa gospa = Gospa.of(truth, tracks, new long[] {2_000_000, 5_000_000, 7_000_000}, 25, 3);
    assertThat(gospa.mean())
        .isCloseTo((3 + Math.sqrt(312.5) + Math.sqrt(16 + 312.5)) / 3, within(1e-9));
    assertThat(gospa.held()).isEqualTo(2.0 / 3);
    assertThat(gospa.ghosts()).isEqualTo(1.0 / 3);
    assertThat(gospa.switches()).isEqualTo(1);
  }

  @Test
  void honestEllipsesHoldTheTruth95TimesIn100() {
    Errors errors = new Errors();
    double[] normals = Fixtures.normals(1, 40_000);
    IntStream.range(0, 20_000)
        .forEach(
            i ->
                errors.add(
                    Matrices.column(3 * normals[2 * i], 3 * normals[2 * i + 1]),
                    SimpleMatrix.diag(9, 9)));
    assertThat(errors.inside()).isCloseTo(0.95, within(0.005));
    assertThat(errors.rms()).isCloseTo(3 * Math.sqrt(2), withinPercentage(1));
    assertThat(errors.quantile(0.99))
        .isCloseTo(3 * Math.sqrt(-2 * Math.log(0.01)), withinPercentage(2));
  }
}
