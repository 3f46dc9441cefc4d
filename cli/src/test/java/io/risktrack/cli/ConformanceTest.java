package io.risktrack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Cases from an independent implementation, through `replay`. */
class ConformanceTest {
  static final Path CASES = Cli.ROOT.resolve("cli/src/test/resources/conformance");

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "/conformance/cases.csv", numLinesToSkip = 1)
  void replayGivesTheExpectedRows(String name, String measure, double tolerance, @TempDir Path out)
      throws IOException {
    Path folder = CASES.resolve(name);
    Cli.replay(out, folder.resolve("log.csv"), "--model", folder.resolve("model.yaml"));
    List<JsonNode> actual = Cli.records(out.resolve("estimates.jsonl"));
    List<Map<String, String>> expected = Cli.table(folder.resolve("expected.csv"));
    assertThat(actual).hasSameSizeAs(expected);
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    for (int i = 0; i < actual.size(); i++) {
      JsonNode estimate = actual.get(i);
      expected
          .get(i)
          .forEach(
              (column, value) -> {
                switch (column) {
                  case "constraint" -> assertThat(estimate.get(column).asText()).isEqualTo(value);
                  case "time" ->
                      assertThat(Instant.parse(estimate.get(column).asText()).toEpochMilli())
                          .isEqualTo(Math.round(1000 * Double.parseDouble(value)));
                  default ->
                      squares.accept(
                          Math.pow(
                              (number(estimate, column) - Double.parseDouble(value))
                                  / Math.max(1, Math.abs(Double.parseDouble(value))),
                              2));
                }
              });
    }
    assertThat(Math.sqrt(measure.equals("max") ? squares.getMax() : squares.getAverage()))
        .isLessThanOrEqualTo(tolerance);
  }

  private static double number(JsonNode estimate, String column) {
    int index =
        estimate
            .get("state")
            .propertyStream()
            .map(entry -> "var_" + entry.getKey())
            .toList()
            .indexOf(column);
    return (index >= 0
            ? estimate.get("covariance").get(index).get(index)
            : estimate.get("state").has(column)
                ? estimate.get("state").get(column)
                : estimate.get(column))
        .asDouble();
  }
}
