package io.risktrack.analysis.association;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.analysis.Simulated;
import io.risktrack.analysis.check.Check;
import io.risktrack.analysis.simulate.BuiltInScenario;
import io.risktrack.analysis.simulate.BuoyField;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.engine.AlertRecord;
import io.risktrack.engine.EstimateRecord;
import io.risktrack.engine.Replay;
import io.risktrack.engine.ReplayListener;
import io.risktrack.engine.ReplaySummary;
import io.risktrack.engine.SensorRecord;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sensors learn their offsets from the tracks. */
class CalibrationTest {
  private static final String RADARS = BuiltInScenario.RADARS.model(false).text();

  @TempDir private Path folder;

  private final List<EstimateRecord> estimates = new ArrayList<>();
  private final List<AlertRecord> alerts = new ArrayList<>();
  private final List<SensorRecord> published = new ArrayList<>();

  private static String calibrated(String model, String sigmas) {
    return model.replace("range: 10}", "range: 10}, calibrate: " + sigmas);
  }

  private ReplaySummary replay(Path log, String model) throws IOException {
    return Replay.ofLogs(log)
        .model("m", model)
        .run(
            new ReplayListener() {
              @Override
              public void estimate(EstimateRecord estimate) {
                estimates.add(estimate);
              }

              @Override
              public void alert(AlertRecord alert) {
                alerts.add(alert);
              }

              @Override
              public void sensor(SensorRecord sensor) {
                published.add(sensor);
              }
            });
  }

  private Path simulate(String model, Scenario scenario) throws IOException {
    return Simulated.of(folder, model, scenario).log();
  }

  private static Scenario harbour(int steps) {
    return Scenario.confined(6, steps, 2.5, 4000, 1, 3);
  }

  private SensorRecord latest(String sensor) {
    return published.stream()
        .filter(each -> each.sensor().equals(sensor))
        .reduce((a, b) -> b)
        .orElseThrow();
  }

  private Stream<String[]> rows(String file) throws IOException {
    return Files.readAllLines(folder.resolve(file)).stream()
        .skip(1)
        .map(line -> line.split(",", -1));
  }

  /** Each offset is within four of its sigmas of the truth, and that sigma is small. */
  private void assertLearnt(Map<String, Double> mostSigma) throws IOException {
    assertThat(rows("offsets.csv").toList())
        .isNotEmpty()
        .allSatisfy(
            row -> {
              SensorRecord learnt = latest(row[0]);
              double sigma = learnt.sigma().get(row[1]);
              assertThat(sigma).as(row[0] + " " + row[1]).isLessThan(mostSigma.get(row[1]));
              assertThat(learnt.offset().get(row[1]))
                  .as(row[0] + " " + row[1])
                  .isCloseTo(Double.parseDouble(row[2]), within(4 * sigma));
            });
  }

  /** The share of the estimates whose 95% ellipse holds a target. */
  private double inside() throws IOException {
    Map<Instant, List<String[]>> truth =
        rows("truth.csv").collect(Collectors.groupingBy(row -> Instant.parse(row[0])));
    return estimates.stream()
        .mapToInt(
            estimate ->
                truth.get(estimate.time()).stream()
                        .anyMatch(
                            row -> {
                              double x = Double.parseDouble(row[2]) - estimate.state().get("x");
                              double y = Double.parseDouble(row[3]) - estimate.state().get("y");
                              double xx = estimate.covariance().get(0).get(0);
                              double xy = estimate.covariance().get(0).get(1);
                              double yy = estimate.covariance().get(1).get(1);
                              return (yy * x * x - 2 * xy * x * y + xx * y * y)
                                      / (xx * yy - xy * xy)
                                  < 5.991;
                            })
                    ? 1
                    : 0)
        .average()
        .orElseThrow();
  }

  @Test
  void buoysLearnTheirCompasses() throws IOException {
    String model = BuoyField.model(9, 3).text();
    ReplaySummary summary =
        replay(simulate(model, Scenario.confined(4, 160, 2.5, 3000, 1, 2)), model);
    assertThat(summary.targets()).isEqualTo(4);
    assertLearnt(Map.of("bearing", 1.0));
    assertThat(inside()).isGreaterThan(0.85);
    assertThat(alerts).noneMatch(alert -> alert.kind() == Alert.Kind.SENSOR);
    List<Instant> times =
        published.stream()
            .filter(each -> each.sensor().equals("buoy5"))
            .map(SensorRecord::time)
            .toList();
    assertThat(
            IntStream.range(1, times.size())
                .mapToLong(i -> Duration.between(times.get(i - 1), times.get(i)).toSeconds()))
        .allMatch(gap -> gap <= 60)
        .hasSizeBetween(6, 20);
  }

  @Test
  void radarsLearnTheirBearingsRangesAndOneClock() throws IOException {
    String model =
        calibrated(RADARS, "{bearing: 0.5, range: 60}")
            .replaceFirst("range: 60", "range: 60, time: 1");
    assertThat(replay(simulate(model, harbour(240)), model).targets()).isEqualTo(6);
    assertLearnt(Map.of("bearing", 0.1, "range", 10.0, "time", 0.5));
  }

  @Test
  void oneRadarCannotLearnItsNorthAndItsEllipsesSaySo() throws IOException {
    String model = calibrated(RADARS, "{bearing: 1}").replaceAll("  west.*\n", "");
    ReplaySummary summary = replay(simulate(model, harbour(120)), model);
    assertThat(latest("north").offset()).containsExactly(entry("bearing", 0.0));
    assertThat(latest("north").sigma()).containsExactly(entry("bearing", 1.0));
    assertThat(inside()).isGreaterThan(0.9);
    assertThat(summary.warnings()).isEmpty();
  }

  @Test
  void receiversLearnTheirClocksFromCalls() throws IOException {
    String model =
        BuiltInScenario.ARRIVALS
            .model(false)
            .text()
            .replaceFirst("window: 8", "window: 8, calibrate: {time: 0.05}");
    replay(simulate(model, Scenario.confined(3, 200, 10, 3500, 0.03, 1)), model);
    assertLearnt(Map.of("time", 0.005));
  }

  @Test
  void theEstimateIsOfTheWholeOffset() throws IOException {
    Path log =
        simulate(
            RADARS.replaceFirst("range: 10}", "range: 10}, offset: {range: 130}"), harbour(80));
    replay(
        log,
        RADARS.replaceFirst(
            "range: 10}", "range: 10}, offset: {range: 100}, calibrate: {range: 50}"));
    assertThat(latest("north").offset().get("range")).isCloseTo(130, within(5.0));
  }

  @Test
  void anOffsetThatJumpsRaisesOneAlertAndIsLearntAgain() throws IOException {
    simulate(BuoyField.model(9).text(), Scenario.confined(4, 240, 2.5, 3000, 1, 2));
    Instant jump = Instant.ofEpochSecond(300);
    Stream<String> turned =
        rows("measurements.csv")
            .map(
                row ->
                    row[0]
                        + ","
                        + row[1]
                        + ","
                        + (Double.parseDouble(row[2])
                                + (row[1].equals("buoy5") && Instant.parse(row[0]).isAfter(jump)
                                    ? 25
                                    : 0))
                            % 360);
    Path log =
        Files.write(
            folder.resolve("turned.csv"),
            Stream.concat(Stream.of("time,sensor,bearing"), turned).toList());
    replay(log, BuoyField.model(9, 3).text().replace("association:", "association:\n  tile: 6000"));
    List<AlertRecord> own =
        alerts.stream().filter(alert -> alert.kind() == Alert.Kind.SENSOR).toList();
    assertThat(own)
        .extracting(AlertRecord::target, AlertRecord::cause, AlertRecord::status)
        .containsExactly(
            tuple("sensor/buoy5", Alert.Cause.OFFSET, Alert.Status.RAISED),
            tuple("sensor/buoy5", Alert.Cause.OFFSET, Alert.Status.CLEARED));
    assertThat(own.get(0).time()).isBetween(jump, jump.plusSeconds(60));
    assertThat(latest("buoy5").offset().get("bearing")).isCloseTo(25, within(0.5));
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "3, 1"})
  void aRadarThatIsOutGetsAWarningThatNamesTheKey(double degrees, int warnings) throws IOException {
    Path log =
        simulate(
            RADARS.replaceFirst("range: 10}", "range: 10}, offset: {bearing: " + degrees + "}"),
            harbour(60));
    assertThat(replay(log, RADARS).warnings())
        .filteredOn(warning -> warning.contains("calibrate: {"))
        .hasSize(warnings);
  }

  @Test
  void labelledRecordsAreSentToTune() {
    assertThatThrownBy(
            () ->
                Simulated.parse(calibrated(RADARS, "{bearing: 1}").replaceAll("association.*", "")))
        .hasMessageContainingAll("sensors.north.calibrate", "tune");
  }

  @Test
  void checkSaysWhichOffsetsTheGeometryReveals() {
    String both = calibrated(RADARS, "{bearing: 1}");
    assertThat(check(both)).contains("revealed for 2 sensors").doesNotContain("NOT revealed");
    assertThat(check(both.replaceAll("  west.*\n", ""))).contains("NOT revealed for [north]");
  }

  private static String check(String model) {
    StringBuilder text = new StringBuilder();
    new Check(Simulated.parse(model), text::append, remark -> {}).run(null, 2.5);
    return text.toString();
  }
}
