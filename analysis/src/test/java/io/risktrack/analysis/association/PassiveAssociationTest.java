package io.risktrack.analysis.association;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.engine.ReplayResult;
import io.risktrack.engine.ReplaySummary;
import io.risktrack.sensor.Place;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PassiveAssociationTest {
  private static final String ANY = Scene.SHIPS + "sensors: {'*': {type: bearing, sigma: 1}}\n";
  private static final String STATED = ANY + "association: {sensors: {'*': {range: [0, 6000]}}}";

  @TempDir Path folder;

  private static List<Scene.Sensor> buoys(int side) {
    return IntStream.range(0, side * side)
        .mapToObj(
            i ->
                Scene.Sensor.passive(
                    "b" + i,
                    4000 * (i % side) + 2000 * (i / side % 2) - 2000 * side + 1000,
                    4000 * (i / side) - 2000 * side + 2000,
                    6000,
                    1))
        .toList();
  }

  /**
   * Ships that are close in bearing from one of three stations can trade that station's bearings
   * for a minute, which shifts a track or costs an id. About one scene in four has that, so the
   * figures are taken over twelve.
   */
  @Test
  void threeStationsGiveNearlyEveryShipOneId() throws IOException {
    List<ReplaySummary> scenes = new ArrayList<>();
    for (int seed = 1; seed <= 12; seed++) {
      scenes.add(
          new Scene(seed, Scene.scattered(5, 2500, 6, seed))
              .scan(
                  List.of(
                      Scene.Sensor.passive("n", 0, 7000, 15000, 1),
                      Scene.Sensor.passive("e", 6000, -4000, 15000, 1),
                      Scene.Sensor.passive("w", -6000, -4000, 15000, 1)),
                  400,
                  2.5)
              .replay(folder, ANY + "association: {}")
              .summary());
    }
    assertThat(scenes.stream().mapToLong(ReplaySummary::targets).sum()).isBetween(60L, 66L);
    assertThat(mean(scenes, "switches")).isLessThan(0.5);
    assertThat(mean(scenes, "held")).isGreaterThan(0.95);
    assertThat(mean(scenes, "ghosts")).isLessThan(0.03);
    assertThat(scenes)
        .filteredOn(scene -> scene.score().get("ghosts") < 0.01)
        .hasSizeGreaterThan(8);
  }

  private static double mean(List<ReplaySummary> scenes, String figure) {
    return scenes.stream().mapToDouble(scene -> scene.score().get(figure)).average().orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {STATED, ANY + "association: {}"})
  void aHundredStationsGiveEachShipOneIdWhetherTheirReachIsStatedOrLearnt(String model)
      throws IOException {
    new Scene(4, Scene.scattered(30, 14_000, 8, 4))
        .scan(buoys(10), 100, 2.5)
        .assertHeld(folder, model, 0.97);
  }

  @Test
  void lineArraysThatCannotTellTheirSidesApartMakeNoMirrorImages() throws IOException {
    List<Scene.Sensor> arrays =
        buoys(5).stream()
            .map(
                buoy ->
                    new Scene.Sensor(buoy.name(), buoy.place(), 6000, 1, Double.NaN, 1, 0, true, 0))
            .toList();
    new Scene(5, Scene.scattered(6, 5000, 8, 5))
        .scan(arrays, 100, 2.5)
        .assertHeld(folder, STATED, 0.95);
  }

  @Test
  void buoysMayDriftAndEachReportAtItsOwnMoment() throws IOException {
    Scene scene = new Scene(6, Scene.scattered(6, 5000, 8, 6));
    List<Scene.Sensor> drifting =
        buoys(5).stream()
            .map(
                buoy -> {
                  Place start = buoy.place().apply(0);
                  return new Scene.Sensor(
                      buoy.name(),
                      Scene.straight(start.x(), start.y(), 1, 0.5),
                      6000,
                      1,
                      Double.NaN,
                      1,
                      0,
                      false,
                      scene.random.nextDouble(2.5));
                })
            .toList();
    scene.scan(drifting, 100, 2.5).assertHeld(folder, STATED, 0.95);
  }

  @Test
  void shipsKeepTheirIdsAlongABorderAndThroughACornerOfTiles() throws IOException {
    // Tiles of 8 km are centred on the origin, so their borders are at 4 km.
    new Scene(
            7,
            List.of(
                Scene.straight(4000, -6000, 0, 8),
                Scene.straight(-1000, -1000, -5, -5),
                Scene.straight(-6000, 3990, 8, 0.02),
                time -> new Place(time, -4000 + 300 * Math.sin(time / 150))))
        .scan(buoys(6), 400, 2.5)
        .assertHeld(folder, STATED.replace("association: {", "association: {tile: 8000, "), 0.99);
  }

  @Test
  void twoStationsConfirmALoneShipButHoldBackWhatMayBeAGhost() throws IOException {
    List<Scene.Sensor> two =
        List.of(
            Scene.Sensor.passive("a", -3000, -5000, 15000, 0.5),
            Scene.Sensor.passive("b", 3000, -5000, 15000, 0.5));
    new Scene(8, List.of(Scene.straight(0, 0, 4, 1)))
        .scan(two, 300, 2.5)
        .assertHeld(folder, ANY + "association: {}", 0.7);
    // Two ships that lie still fit their two ghosts' places just as well.
    assertThat(
            new Scene(8, List.of(Scene.straight(-400, 0, 0, 0), Scene.straight(400, 0, 0, 0)))
                .scan(two, 100, 2.5)
                .replay(folder, ANY + "association: {}")
                .estimates())
        .isEmpty();
  }

  @Test
  void oneObserverHoldsABearingAcrossNorth() throws IOException {
    ReplayResult result =
        new Scene(9, List.of(Scene.straight(-1000, 5000, 8, 0)))
            .scan(List.of(Scene.Sensor.passive("own", 0, 0, 15000, 0.5)), 120, 2.5)
            .replay(
                folder,
                Scene.SHIPS + "sensors: {own: {type: bearing, sigma: 0.5}}\nassociation: {}");
    assertThat(result.summary().targets()).isEqualTo(1);
    assertThat(result.estimates()).hasSizeGreaterThan(95);
  }

  @Test
  void aStationAtAnAbsurdPlaceIsRejectedAndDisturbsNothing() throws IOException {
    Scene scene =
        new Scene(10, Scene.scattered(3, 3000, 6, 10))
            .scan(buoys(4), 60, 2.5)
            .add("50,lost,1e200,0,10,,");
    scene.assertHeld(folder, STATED, 0.95);
    assertThat(scene.replay(folder, STATED).summary().rejected()).containsEntry("too-far", 1L);
  }
}
