package io.risktrack.analysis.association;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.engine.AlertRecord;
import io.risktrack.engine.EstimateRecord;
import io.risktrack.engine.MeasurementRecord;
import io.risktrack.engine.Replay;
import io.risktrack.engine.ReplayResult;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Vectors;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Labelled reports and raw detections in one picture. */
class IdentityTest {
  private static final String TILED = Harbour.MODEL.replace("fuse: true", "fuse: true, tile: 1500");

  private static final Scene.Course FERRY = Scene.straight(-2500, 800, 6, 0);
  private static final Scene.Course TUG = Scene.straight(1000, -2000, 0, 4);
  private static final Scene.Course YACHT = Scene.straight(3000, 3000, -2, -3);
  private static final Scene.Course BARGE = Scene.straight(-3000, -3000, 2, 0);

  private static List<AlertRecord> raised(ReplayResult result) {
    return result.alerts().stream()
        .filter(alert -> alert.kind() == Alert.Kind.IDENTITY)
        .filter(alert -> alert.status() == Alert.Status.RAISED)
        .toList();
  }

  private static void assertNamed(
      Scene.Course ship, String label, double from, ReplayResult result) {
    assertThat(Harbour.on(ship, 60, from, result))
        .hasSizeGreaterThan(30)
        .extracting(EstimateRecord::identity)
        .containsOnly(label);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aShipHasOneTrackWithItsNameAndADarkOneHasNone(boolean tiled) throws IOException {
    Harbour harbour = new Harbour(1, 600).scan(0, FERRY, TUG).report("F", FERRY);
    harbour.log.add(
        new MeasurementRecord(
            Harbour.at(-5), "F", null, null, Map.of(), Map.of("ShipName", "ÆGIR")));
    ReplayResult result = harbour.replay(tiled ? TILED : Harbour.MODEL);

    assertThat(result.summary().targets()).isEqualTo(2);
    assertThat(result.rejects()).isEmpty();
    assertThat(raised(result)).isEmpty();
    assertNamed(FERRY, "F", 15, result);
    assertNamed(TUG, null, 0, result);
    assertThat(Harbour.on(FERRY, 60, 60, result))
        .allSatisfy(
            estimate -> {
              assertThat(estimate.attributes()).isEqualTo(Map.of("name", "ÆGIR"));
              assertThat(estimate.sensors()).containsExactly("ais", "radar");
              assertThat(estimate.speed()).isCloseTo(6, within(2.5));
              assertThat(estimate.course()).isCloseTo(90, within(25.0));
            });
  }

  @Test
  void withoutFusionTheyAreTwoTracksAndAWarningSaysSo() throws IOException {
    ReplayResult result =
        new Harbour(1, 120)
            .scan(0, FERRY)
            .report("F", FERRY)
            .replay(Harbour.MODEL.replace("fuse: true, ", ""));
    assertThat(result.estimates()).extracting(EstimateRecord::target).containsOnly("F", "T1");
    assertThat(result.summary().warnings()).anyMatch(warning -> warning.contains("--fuse"));
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "0, 4, 4", "-600, 5, 3"})
  void shipsThatLieSideBySideOrPassCloseKeepTheirNames(double behind, double speed, double other)
      throws IOException {
    Scene.Course west = Scene.straight(2000, behind, 0, speed);
    Scene.Course east = Scene.straight(2025, 0, 0, other);
    ReplayResult result =
        new Harbour(2, 600)
            .scan(0, west, east)
            .report("W", west)
            .report("E", east)
            .replay(Harbour.MODEL);
    assertThat(result.summary().targets()).isEqualTo(2);
    assertThat(raised(result)).isEmpty();
    Map.of("W", west, "E", east)
        .forEach(
            (label, ship) ->
                assertThat(
                        Harbour.on(ship, 10, 20, result).stream()
                            .filter(each -> label.equals(each.identity())))
                    .hasSizeGreaterThan(9 * Harbour.on(ship, 10, 20, result).size() / 10)
                    .hasSizeGreaterThan(150));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachFaultOfALabelIsNamedWithinThreeMinutes(boolean tiled) throws IOException {
    Scene.Course spoofed =
        time -> Vectors.plus(TUG.apply(time), 2 * Math.max(0, time - 300), new Place(1, 0));
    ReplayResult result =
        new Harbour(3, 720)
            .scan(0, FERRY, TUG, YACHT, BARGE)
            .report("quiet", FERRY, 10, 300)
            .report("walks", spoofed)
            .report("twice", YACHT)
            .report("twice", BARGE)
            .replay(tiled ? TILED : Harbour.MODEL);
    assertThat(raised(result))
        .allSatisfy(
            alert ->
                assertThat(
                        Harbour.secondsOf(alert.time())
                            - (alert.cause() == Alert.Cause.SHARED ? 0 : 300))
                    .isBetween(0.0, 180.0))
        .extracting(AlertRecord::detail, AlertRecord::cause)
        .containsExactlyInAnyOrder(
            tuple(new Alert.Identity("quiet"), Alert.Cause.SILENT),
            tuple(new Alert.Identity("walks"), Alert.Cause.SPLIT),
            tuple(new Alert.Identity("twice"), Alert.Cause.SHARED),
            tuple(new Alert.Identity("twice"), Alert.Cause.SHARED));
    assertNamed(FERRY, "quiet", 480, result);
    assertNamed(TUG, null, 480, result);
    assertNamed(YACHT, "twice", 60, result);
    assertNamed(BARGE, "twice", 60, result);
  }

  @Test
  void theAlertOfASilentLabelClearsWhenTheLabelReturns() throws IOException {
    Harbour harbour = new Harbour(4, 600).scan(0, FERRY).report("F", FERRY);
    harbour.log.removeIf(
        record ->
            record.target() != null && Math.abs(Harbour.secondsOf(record.time()) - 350) < 100);
    assertThat(harbour.replay(Harbour.MODEL).alerts())
        .filteredOn(alert -> alert.kind() == Alert.Kind.IDENTITY)
        .extracting(AlertRecord::status, alert -> Math.round(Harbour.secondsOf(alert.time()) / 50))
        .containsExactly(tuple(Alert.Status.RAISED, 7L), tuple(Alert.Status.CLEARED, 9L));
  }

  /** The far ship is beyond the radar, and the near one is too small for it. */
  @Test
  void seldomReportsHoldAnIdAcrossTilesAndAWildFixMakesNoTrack() throws IOException {
    Scene.Course far = Scene.straight(-4000, 9000, 9, 1);
    Harbour harbour =
        new Harbour(5, 1200).scan(0).report("far", far, 90, 1200).report("near", TUG, 30, 1200);
    harbour.log.add(
        MeasurementRecord.labelled(Harbour.at(500), "near", "ais", Map.of("x", 3e4, "y", 0.0)));
    ReplayResult result = harbour.replay(TILED);
    assertThat(result.estimates()).filteredOn(each -> "far".equals(each.identity())).hasSize(13);
    assertThat(result.summary().targets()).isEqualTo(2);
    assertThat(result.alerts())
        .extracting(AlertRecord::status)
        .containsExactly(Alert.Status.CONFIRMED, Alert.Status.CONFIRMED);
  }

  @Test
  void aRadarIsAlignedToThePlacesThatShipsReport() throws IOException {
    Harbour harbour =
        new Harbour(6, 300).scan(70, FERRY, TUG, YACHT).report("F", FERRY).report("T", TUG);
    ReplayResult result =
        harbour.replay(Harbour.MODEL.replace("range: 10}", "range: 10}, calibrate: {range: 60}"));
    assertThat(result.summary().targets()).isEqualTo(3);
    assertThat(raised(result)).isEmpty();
    assertThat(Harbour.on(YACHT, 25, 150, result)).hasSizeGreaterThan(35);
  }

  @Test
  void aRadarsOwnTrackNumbersDoNotKeepItsTargetsFromTheirNames() throws IOException {
    Harbour harbour = new Harbour(7, 300).report("235000001", FERRY);
    for (int time = 0; time < 300; time += 3) {
      Place place = FERRY.apply(time);
      harbour.log.add(
          MeasurementRecord.labelled(
              Harbour.at(time), "17", "arpa", Map.of("x", place.x(), "y", place.y())));
    }
    ReplayResult result = Replay.of(harbour.log).fuse().run();
    assertThat(result.summary().targets()).isEqualTo(1);
    assertNamed(FERRY, "235000001", 15, result);
  }

  @Test
  void bearingsStartTracksBesideTargetsThatReportThemselves() throws IOException {
    Harbour harbour = new Harbour(8, 300).report("F", FERRY);
    Random random = new Random(8);
    for (int time = 0; time < 300; time += 5) {
      for (int station = 0; station < 5; station++) {
        Place at = Place.ORIGIN.toward(72 * station, 4000);
        for (Scene.Course ship : List.of(FERRY, TUG)) {
          Place offset = Vectors.plus(ship.apply(time), -1, at);
          double bearing = Angles.bearing(offset.x(), offset.y()) + 0.3 * random.nextGaussian();
          harbour.log.add(
              MeasurementRecord.detection(
                  Harbour.at(time),
                  "b" + station,
                  Map.of(
                      "bearing", Angles.compass(bearing), "sensor_x", at.x(), "sensor_y", at.y())));
        }
      }
    }
    ReplayResult result =
        harbour.replay(
            Scene.SHIPS
                + """
                sensors: {ais: {type: position, sigma: 5}, "*": {type: bearing, sigma: 0.3}}
                association: {fuse: true, sensors: {"*": {range: [0, 9000]}}}
                """);
    assertThat(result.summary().targets()).isEqualTo(2);
    assertNamed(FERRY, "F", 15, result);
    assertNamed(TUG, null, 0, result);
  }

  @Test
  void whatCannotBeFusedIsRefusedByName() {
    Harbour harbour = new Harbour(9, 30).report("F", FERRY);
    assertThatThrownBy(() -> harbour.replay(Harbour.MODEL.replace("fuse:", "calls: 60, fuse:")))
        .hasMessageContainingAll("association.fuse", "calls");
    assertThatThrownBy(
            () ->
                Replay.of(harbour.log)
                    .model("m", Harbour.MODEL.replace("true", "false"))
                    .fuse()
                    .run())
        .hasMessageContaining("association: {fuse: true}");
  }

  @Test
  void aBoatThatLeavesAShipIsNoSplitHoweverLongTracksCoast() throws IOException {
    Scene.Course boat =
        time ->
            time < 200
                ? new Place(1e5, 0)
                : Vectors.plus(TUG.apply(time), time - 150, new Place(3, 0));
    ReplayResult result =
        new Harbour(10, 600)
            .scan(0, TUG, boat)
            .report("T", TUG)
            .replay(Harbour.MODEL.replace("fuse:", "coast: 120, fuse:"));
    assertThat(result.summary().targets()).isEqualTo(2);
    assertThat(raised(result)).isEmpty();
  }

  @Test
  void aLabelThatComesEverySixMinutesKeepsOneTrack() throws IOException {
    Scene.Course far = Scene.straight(9000, 0, 0, 3);
    ReplayResult result =
        new Harbour(11, 2000).scan(0).report("far", far, 360, 2000).replay(Harbour.MODEL);
    assertThat(result.alerts()).hasSize(1);
    assertThat(result.estimates().get(3).speed()).isCloseTo(3, within(1.0));
  }

  @Test
  void aNameNeedsNoLaterReportAndAMisnamedValueIsStillRejected() throws IOException {
    Harbour harbour = new Harbour(12, 200).scan(0, FERRY).report("F", FERRY, 10, 100);
    harbour.log.add(
        new MeasurementRecord(Harbour.at(150), "F", "ais", null, Map.of(), Map.of("name", "LATE")));
    harbour.log.add(
        new MeasurementRecord(
            Harbour.at(160), "F", "ais", null, Map.of("eastwards", 5.0), Map.of("name", "LATE")));
    ReplayResult result = harbour.replay(Harbour.MODEL);
    assertThat(Harbour.on(FERRY, 60, 151, result))
        .isNotEmpty()
        .allMatch(each -> each.attributes().containsValue("LATE"));
    assertThat(result.rejects()).hasSize(1);
  }
}
