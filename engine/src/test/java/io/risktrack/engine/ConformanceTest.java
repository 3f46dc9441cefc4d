package io.risktrack.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.formats.output.JsonText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Cases from an independent implementation, through a replay. */
class ConformanceTest {
  private static final Path CASES = Path.of("src/test/resources/conformance");

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "/conformance/cases.csv", numLinesToSkip = 1)
  void replayGivesTheExpectedRows(String name, String measure, double tolerance)
      throws IOException {
    Path folder = CASES.resolve(name);
    List<EstimateRecord> actual =
        Replay.ofLogs(folder.resolve("log.csv"))
            .model(folder.resolve("model.yaml"))
            .run()
            .estimates();
    List<String> lines = Files.readAllLines(folder.resolve("expected.csv"));
    String[] columns = lines.get(0).split(",", -1);
    assertThat(actual).hasSize(lines.size() - 1);
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    for (int row = 0; row < actual.size(); row++) {
      EstimateRecord estimate = actual.get(row);
      String[] cells = lines.get(row + 1).split(",", -1);
      for (int i = 0; i < columns.length; i++) {
        switch (columns[i]) {
          case "constraint" ->
              assertThat(JsonText.spelling(estimate.constraint())).isEqualTo(cells[i]);
          case "time" ->
              assertThat(estimate.time().toEpochMilli())
                  .isEqualTo(Math.round(1000 * Double.parseDouble(cells[i])));
          default -> {
            double expected = Double.parseDouble(cells[i]);
            squares.accept(
                Math.pow(
                    (number(estimate, columns[i]) - expected) / Math.max(1, Math.abs(expected)),
                    2));
          }
        }
      }
    }
    assertThat(Math.sqrt(measure.equals("max") ? squares.getMax() : squares.getAverage()))
        .isLessThanOrEqualTo(tolerance);
  }

  private static double number(EstimateRecord estimate, String column) {
    int index =
        estimate.state().keySet().stream().map(name -> "var_" + name).toList().indexOf(column);
    return switch (column) {
      case "theta" -> estimate.theta();
      case "log_risk" -> estimate.logRisk();
      case "worst_case_cost" -> estimate.worstCaseCost();
      default ->
          index >= 0 ? estimate.covariance().get(index).get(index) : estimate.state().get(column);
    };
  }
}
