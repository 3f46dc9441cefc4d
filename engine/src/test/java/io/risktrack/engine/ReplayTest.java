package io.risktrack.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.risktrack.engine.export.ResultFolder;
import io.risktrack.formats.InputException;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.log.ReadOptions;
import io.risktrack.formats.model.ModelText;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayTest {
  private static final Path EXAMPLES = Path.of(System.getProperty("risktrack.root"), "examples");
  private static final String MODEL =
      "motion: {type: constant-velocity, noise: 0.01}\n"
          + "sensors: {fix: {type: position, sigma: 5}}\n";

  @Test
  void theValuesAreThoseOfTheResultFiles(@TempDir Path out) throws IOException {
    Path log = EXAMPLES.resolve("samples/ais.csv");
    Path model = EXAMPLES.resolve("ais.yaml");
    try (LogSet logs = LogSet.of(List.of(log), ReadOptions.NONE)) {
      new ResultFolder(out, ResultFolder.Options.DEFAULT, remark -> {})
          .replay(logs, List.of(ModelText.of(model).parse()), null);
    }
    ReplayResult result = Replay.ofLogs(log).model(model).run();
    List<String> lines = Files.readAllLines(out.resolve(ResultFolder.ESTIMATES));
    assertThat(result.estimates()).isNotEmpty().hasSameSizeAs(lines);
    ObjectMapper json = new ObjectMapper();
    for (int i = 0; i < lines.size(); i++) {
      JsonNode line = json.readTree(lines.get(i));
      EstimateRecord value = result.estimates().get(i);
      assertThat(value.target()).isEqualTo(line.get("target").asText());
      assertThat(value.time()).isEqualTo(Instant.parse(line.get("time").asText()));
      assertThat(value.lat()).isEqualTo(line.get("lat").asDouble());
      assertThat(value.state()).containsEntry("vy", line.at("/state/vy").asDouble());
      assertThat(value.covariance().get(1).get(3)).isEqualTo(line.at("/covariance/1/3").asDouble());
    }
    assertThat(result.alerts()).hasSameSizeAs(Files.readAllLines(out.resolve(ResultFolder.ALERTS)));
  }

  @Test
  void aLogWithNoModelGetsAGuessedOneThatTheSummaryShows() throws IOException {
    Path log = EXAMPLES.resolve("samples/ais.csv");
    ReplayResult guessed = Replay.ofLogs(log).run();
    String model = guessed.summary().models().get("model");
    assertThat(guessed.estimates())
        .isNotEmpty()
        .isEqualTo(Replay.ofLogs(log).model("model", model).run().estimates());
  }

  @Test
  void sensorsOfNoStatedPlaceGetAGuessedModelOnlyIfTheyStandTogether(@TempDir Path folder)
      throws IOException {
    assertThat(Replay.ofLogs(bearings(folder, 1)).run().estimates()).hasSize(50);
    assertThatThrownBy(Replay.ofLogs(bearings(folder, 40))::run)
        .hasMessageContainingAll("does not say where its sensors are", "40 degrees apart");
  }

  private static Path bearings(Path folder, int apart) throws IOException {
    StringBuilder log = new StringBuilder("time,target,sensor,bearing\n");
    for (int second = 0; second < 50; second++) {
      double bearing = 10 + second / 10.0;
      log.append(
          second
              + ",ship,bow,"
              + bearing
              + "\n"
              + second
              + ",ship,flank,"
              + (bearing + apart)
              + "\n");
    }
    return Files.writeString(folder.resolve(apart + ".csv"), log);
  }

  @Test
  void theCallersDetectionsAreAssociatedInAnyOrder() throws IOException {
    List<MeasurementRecord> detections = new ArrayList<>();
    for (int second = 0; second < 40; second++) {
      for (double y : new double[] {0, 2000}) {
        detections.add(
            MeasurementRecord.detection(
                Instant.ofEpochSecond(second), "fix", Map.of("x", 8.0 * second, "y", y)));
      }
    }
    ReplayResult result = Replay.of(detections).model("boats", MODEL + "association: {}").run();
    assertThat(result.alerts())
        .extracting(AlertRecord::target, AlertRecord::status)
        .containsExactly(tuple("T1", Alert.Status.CONFIRMED), tuple("T2", Alert.Status.CONFIRMED));
    assertThat(result.estimates().get(result.estimates().size() - 1).state().get("vx"))
        .isCloseTo(8, within(0.1));
    assertThat(result.summary().used() + result.summary().clutter()).isEqualTo(80);

    Collections.shuffle(detections, new Random(1));
    List<EstimateRecord> streamed = new ArrayList<>();
    Replay.of(detections).model("boats", MODEL + "association: {}").run(streamed::add);
    assertThat(streamed).isEqualTo(result.estimates());
  }

  @Test
  void aBadMeasurementIsARejectThatSaysWhichOneItWas() throws IOException {
    ReplayResult result =
        Replay.of(
                List.of(
                    MeasurementRecord.labelled(
                        Instant.EPOCH, "a", "fix", Map.of("x", 1.0, "y", 2.0)),
                    MeasurementRecord.labelled(Instant.EPOCH, "a", "sonar", Map.of("bearing", 1.0)),
                    MeasurementRecord.labelled(Instant.MAX, "a", "fix", Map.of("x", 1.0, "y", 2.0)),
                    MeasurementRecord.labelled(
                        Instant.EPOCH, "b", "fix", Map.of("x", 1 / 0.0, "y", 2.0))))
            .model("boats", MODEL)
            .run();
    assertThat(result.estimates()).hasSize(1);
    assertThat(result.rejects())
        .extracting(RejectRecord::source, RejectRecord::reason)
        .containsExactly(
            tuple("measurements:2", "unknown-sensor"),
            tuple("measurements:3", "malformed"),
            tuple("measurements:4", "malformed"));
    assertThat(result.summary().rejected())
        .isEqualTo(Map.of("unknown-sensor", 1L, "malformed", 2L));
  }

  @Test
  void columnsUnitsAndTruthAreTakenAsTheCommandTakesThem(@TempDir Path folder) throws IOException {
    Path log = Files.writeString(folder.resolve("log.csv"), "time,a,b\n12:00:00,1,2\n");
    Path truth = Files.writeString(folder.resolve("truth.csv"), "time,x,y\n12:00:00,1003,2004\n");
    ReplayResult result =
        Replay.ofLogs(log)
            .model("m", MODEL)
            .column("x", "a")
            .column("y", "b")
            .unit("x", "km")
            .unit("y", "km")
            .target("boat")
            .date(LocalDate.of(2024, 6, 1))
            .timeZone(ZoneId.of("+02:00"))
            .truth(truth)
            .run();
    assertThat(result.estimates().get(0).time()).isEqualTo("2024-06-01T10:00:00Z");
    assertThat(result.summary().score().get("rms")).isCloseTo(5, within(1e-9));
  }

  @Test
  void aBadModelIsRefusedWithItsLine() {
    assertThatThrownBy(
            () -> Replay.of(List.of()).model("boats", MODEL + "risk: {theta: high}").run())
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("boats.yaml:3");
  }
}
