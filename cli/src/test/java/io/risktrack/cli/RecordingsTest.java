package io.risktrack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.risktrack.formats.model.ModelText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The public recordings, by the method of docs/accuracy.md. Skipped where they are absent. */
class RecordingsTest {
  private static final List<String> SCENARIOS = List.of("2", "5", "13", "16");

  @TempDir Path out;

  private List<JsonNode> autoferry(String log, Path model) throws IOException {
    List<JsonNode> scores = new ArrayList<>();
    for (String scenario : SCENARIOS) {
      Path folder = Cli.data("autoferry/scenario" + scenario);
      scores.add(
          Cli.replay(
                  out,
                  folder.resolve(log),
                  "--model",
                  model,
                  "--truth",
                  folder.resolve("truth.csv"))
              .get("score"));
    }
    return scores;
  }

  private static double pooled(List<JsonNode> scores, String figure, int power, String weight) {
    double sum =
        scores.stream()
            .mapToDouble(
                score ->
                    Math.pow(score.get(figure).asDouble(), power) * score.get(weight).asDouble())
            .sum();
    return Math.pow(
        sum / scores.stream().mapToDouble(score -> score.get(weight).asDouble()).sum(),
        1.0 / power);
  }

  private double solent(String log, Path model) throws IOException {
    return Cli.replay(
            out,
            Cli.data("solent/" + log),
            "--model",
            model,
            "--truth",
            Cli.data("solent/truth.csv"),
            "--settle",
            60)
        .at("/score/rms")
        .asDouble();
  }

  @Test
  void autoferryWithLabels() throws IOException {
    assertThat(
            pooled(autoferry("labelled.csv", Cli.data("autoferry/model.yaml")), "rms", 2, "count"))
        .isLessThanOrEqualTo(7.1);
    List<JsonNode> scores = autoferry("labelled.csv", Cli.example("autoferry.yaml"));
    assertThat(pooled(scores, "rms", 2, "count")).isLessThanOrEqualTo(6.2);
    assertThat(pooled(scores, "inside_95", 1, "count")).isBetween(0.87, 0.99);
  }

  @ParameterizedTest
  @ValueSource(strings = {"history: 20", "history: 0"})
  void autoferryAsRawDetections(String history) throws IOException {
    Path model =
        Files.writeString(
            out.resolve("m.yaml"),
            Files.readString(Cli.example("autoferry-detections.yaml"))
                .replace("history: 20", history));
    List<JsonNode> scores = autoferry("detections.csv", model);
    assertThat(pooled(scores, "gospa", 1, "scans")).isLessThanOrEqualTo(14);
    assertThat(pooled(scores, "held", 1, "scans")).isGreaterThanOrEqualTo(0.8);
  }

  @Test
  void theConstraintRescuesAMistunedModel() throws IOException {
    assertThat(solent("positions.csv", Cli.data("solent/mistuned.yaml"))).isLessThanOrEqualTo(18.5);
    assertThat(Cli.records(out.resolve("estimates.jsonl")))
        .allMatch(estimate -> estimate.get("worst_case_cost").asDouble() <= 0);
  }

  @Test
  void solentFromPositionsAndFromBearings() throws IOException {
    assertThat(solent("positions.csv", Cli.example("solent-positions.yaml")))
        .isLessThanOrEqualTo(14);
    assertThat(solent("bearings.csv", Cli.example("solent-bearings.yaml"))).isLessThanOrEqualTo(80);
  }

  @ParameterizedTest
  @CsvSource({"0.0003, 2500", "3, 0.25", "300, 2500"})
  void tuneFindsSolentsSensorWithNoTruth(double noise, double sigma) throws IOException {
    Path wrong =
        Files.writeString(
            out.resolve("wrong.yaml"),
            "motion: {type: constant-velocity, noise: %s}\nsensors: {fix: {type: position, sigma: {x: %s, y: %2$s}}}"
                .formatted(noise, sigma));
    Cli.ok(
        "tune",
        Cli.data("solent/positions.csv"),
        "--model",
        wrong,
        "--out",
        out.resolve("tuned.yaml"));
    assertThat(
            ModelText.of(out.resolve("tuned.yaml")).parse().stations().find("fix").planar().sigma())
        .containsExactly(new double[] {25, 25}, within(2.5));
    assertThat(solent("positions.csv", out.resolve("tuned.yaml"))).isLessThanOrEqualTo(16.5);
  }

  @Test
  void theIonChannelIsLabelledByItsExampleAndByATunedPairOfStates() throws IOException {
    Path log = Cli.data("ion-channel/current.csv");
    Path truth = Cli.data("ion-channel/truth.csv");
    Path pair =
        Files.writeString(
            out.resolve("pair.yaml"),
            """
            state: [current]
            motion: {type: markov-chain, labels: [shut, open], values: [-3, -2], transition: [[0.9, 0.1], [0.1, 0.9]]}
            sensors: {amplifier: {type: linear, fields: [current], matrix: 1, noise: 1}}
            """);
    assertThat(Cli.ok("tune", log, "--model", pair, "--out", out.resolve("blind.yaml")).err())
        .contains("does not fit the sensor \"amplifier\"");
    Cli.ok("tune", log, "--model", pair, "--truth", truth, "--out", out.resolve("tuned.yaml"));
    for (Path model : List.of(Cli.example("ion-channel.yaml"), out.resolve("tuned.yaml"))) {
      assertThat(
              Cli.replay(out, log, "--model", model, "--truth", truth)
                  .at("/score/accuracy")
                  .asDouble())
          .isGreaterThanOrEqualTo(0.95);
    }
  }

  @Test
  void aisReplaysUntouched() throws IOException {
    assertThat(Cli.replay(out, Cli.data("solent/ais.csv")).get("targets").asInt()).isEqualTo(91);
    List<String> lines = Files.readAllLines(Cli.data("solent/ais.csv"));
    List<JsonNode> rejects = Cli.records(out.resolve("rejects.jsonl"));
    assertThat(rejects)
        .extracting(reject -> reject.get("reason").asText())
        .containsExactly("too-far", "duplicate", "duplicate", "duplicate");
    assertThat(rejects)
        .allMatch(
            reject ->
                lines
                    .get(reject.at("/source/line").asInt() - 1)
                    .equals(reject.get("record").asText()));
  }

  @Test
  void asterixAgreesWithAnotherDecoderAndDoubledReportsAreUsedOnce() throws IOException {
    Path capture = Cli.data("asterix/cat_034_048.pcap");
    List<JsonNode> actual =
        Cli.records(Files.writeString(out.resolve("converted"), Cli.ok("convert", capture).out()));
    List<Map<String, String>> expected =
        Cli.table(Cli.data("asterix/decoded.csv")).stream()
            .filter(row -> !row.get("rho_nm").isEmpty())
            .toList();
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.size(); i++) {
      JsonNode got = actual.get(i);
      Map<String, String> row = expected.get(i);
      String radar = row.get("sac") + "/" + row.get("sic");
      assertThat(got.get("sensor").asText()).isEqualTo(radar);
      assertThat(got.get("target").asText())
          .isEqualTo(
              row.get("address").isEmpty()
                  ? radar + "/" + row.get("track_number")
                  : row.get("address"));
      assertThat(OffsetDateTime.parse(got.get("time").asText()).toLocalTime().toNanoOfDay() / 1e9)
          .isCloseTo(Double.parseDouble(row.get("time_of_day")), within(1e-6));
      assertThat(got.get("slant_range").asDouble() / 1852)
          .isCloseTo(Double.parseDouble(row.get("rho_nm")), within(1e-6));
      assertThat(got.get("bearing").asDouble())
          .isCloseTo(Double.parseDouble(row.get("theta_deg")), within(1e-6));
    }
    assertThat(Cli.replay(out, capture, "--model", Cli.example("asterix.yaml")).get("used").asInt())
        .isEqualTo(actual.size() / 2);
  }

  @Test
  void everyDebriefLineIsAccountedForAndTheFrigateTracksTheSubmarine() throws IOException {
    Path tracks = Cli.data("debrief/sen_tracks.rep");
    for (String name :
        List.of("rep_test1.rep", "rep_test1_bad.rep", "sen_frig_sensor.dsf", "sen_ssk_freq.dsf")) {
      Path file = Cli.data("debrief/" + name);
      long lines = Files.readAllLines(file).stream().filter(line -> !line.isBlank()).count();
      assertThat(
              Cli.replay(out, file, tracks, "--model", Cli.example("debrief.yaml"))
                  .get("read")
                  .asLong())
          .isEqualTo(lines + Files.readAllLines(tracks).size());
    }
    Path optic =
        Files.write(
            out.resolve("optic.dsf"),
            Files.readAllLines(Cli.data("debrief/sen_frig_sensor.dsf")).stream()
                .filter(line -> line.contains("Frigate_Optic "))
                .toList());
    Path frigate =
        Files.write(
            out.resolve("frigate.rep"),
            Files.readAllLines(tracks).stream().filter(line -> line.contains("Frigate")).toList());
    Path submarine =
        Files.write(
            out.resolve("submarine.rep"),
            Files.readAllLines(tracks).stream().filter(line -> line.contains("New_SSK")).toList());
    JsonNode score =
        Cli.replay(
                out,
                optic,
                frigate,
                "--target",
                "New_SSK",
                "--model",
                Cli.example("debrief.yaml"),
                "--truth",
                submarine)
            .get("score");
    assertThat(score.get("count").asInt()).isEqualTo(Files.readAllLines(optic).size());
    assertThat(score.get("rms").asDouble()).isLessThan(100);
  }

  @ParameterizedTest
  @CsvSource({"acoustic-tags, 4.1, 54", "ranging, 0.93, 3177"})
  void distancesAloneReachTheTextbookFilter(String name, double rms, int estimates)
      throws IOException {
    JsonNode summary =
        Cli.replay(
            out,
            Cli.data(name + "/log.csv"),
            "--model",
            Cli.example(name + ".yaml"),
            "--truth",
            Cli.data(name + "/truth.csv"));
    assertThat(summary.at("/score/rms").asDouble()).isLessThanOrEqualTo(rms);
    assertThat(summary.get("estimates").asInt()).isGreaterThanOrEqualTo(estimates);
  }

  /** Fourteen of OpenSky's rows are outliers: their height is kilometres out, or they are stale. */
  @ParameterizedTest
  @CsvSource({
    "buses/route.csv, 8, 1533",
    "ais/satellite.nm4, 799, 915",
    "ais/coast-to-coast.csv, 1000, 1000",
    "opensky/states.csv, 84, 6038"
  })
  void otherPeoplesLogsNeedNoFlagAndNoModel(String log, int targets, int used) throws IOException {
    JsonNode summary = Cli.replay(out, Cli.data(log));
    assertThat(List.of(summary.get("targets").asInt(), summary.get("used").asInt()))
        .containsExactly(targets, used);
  }

  @ParameterizedTest
  @CsvSource({
    "solent/positions.csv, solent-positions",
    "solent/bearings.csv, solent-bearings",
    "ranging/log.csv, ranging"
  })
  void smoothingNearlyHalvesTheError(String log, String model) throws IOException {
    JsonNode summary =
        Cli.replay(
            out,
            Cli.data(log),
            "--model",
            Cli.example(model + ".yaml"),
            "--truth",
            Cli.data(log).resolveSibling("truth.csv"),
            "--smooth",
            "--settle",
            model.equals("ranging") ? 0 : 60);
    assertThat(summary.at("/score_smoothed/rms").asDouble())
        .isLessThanOrEqualTo(
            model.equals("ranging") ? 0.37 : 0.6 * summary.at("/score/rms").asDouble());
    assertThat(summary.at("/score_smoothed/inside_95").asDouble())
        .isBetween(0.9, model.equals("ranging") ? 0.99 : 0.98);
  }

  @Test
  void theSolentsUTurnIsDescribedAndItsMooredShipsAreQuiet() throws IOException {
    Path model =
        Files.writeString(
            out.resolve("ais.yaml"),
            Files.readString(Cli.example("ais.yaml"))
                + "constraint: {mode: watch}\nalerts: {min_change: {velocity: 1.5, place: 100}}");
    Cli.replay(out, Cli.data("solent/ais.csv"), "--model", model);
    List<JsonNode> alerts = Cli.records(out.resolve("alerts.jsonl"));
    assertThat(alerts)
        .filteredOn(
            alert ->
                alert.get("target").asText().equals("235061621")
                    && alert.get("time").asText().contains("T14:06"))
        .anyMatch(
            alert -> alert.get("message").asText().matches("turned (1[6-9]|20)\\d° to port.*"));
    Set<String> moving =
        Cli.table(Cli.data("solent/ais.csv")).stream()
            .filter(row -> Double.parseDouble(row.get("SOG_knots").strip()) >= 1)
            .map(row -> row.get("MMSI"))
            .collect(Collectors.toSet());
    assertThat(alerts).allMatch(alert -> moving.contains(alert.get("target").asText()));
  }
}
