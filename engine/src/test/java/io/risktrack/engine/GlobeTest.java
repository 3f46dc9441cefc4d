package io.risktrack.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.math.Angles;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GlobeTest {
  private static final String MODEL =
      """
      motion: {type: constant-velocity, noise: 0.001}
      sensors: {ais: {type: position, sigma: 5}, radar: {type: range-bearing, sigma: {bearing: 0.1, range: 5}}}
      origin: per-track
      """;

  private static MeasurementRecord fix(long second, String target, double lat, double lon) {
    return MeasurementRecord.labelled(
        Instant.ofEpochSecond(second), target, "ais", Map.of("lat", lat, "lon", lon));
  }

  /** A voyage of 12,000 km that passes near the pole and over the antimeridian. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGeodesicIsAStraightLineWithTrueVelocities(boolean byRadar) throws IOException {
    List<GeodesicData> path =
        IntStream.range(0, 2000)
            .mapToObj(i -> Geodesic.WGS84.Direct(30, 100, 8, 6000.0 * i))
            .toList();
    List<MeasurementRecord> log = new ArrayList<>();
    for (GeodesicData point : path) {
      long second = Math.round(point.s12 / 100);
      GeodesicData radar = Geodesic.WGS84.Direct(point.lat2, point.lon2, 70, 9000);
      log.add(
          byRadar
              ? MeasurementRecord.labelled(
                  Instant.ofEpochSecond(second),
                  "a",
                  "radar",
                  Map.of(
                      "sensor_lat",
                      radar.lat2,
                      "sensor_lon",
                      radar.lon2,
                      "bearing",
                      radar.azi2 + 180,
                      "range",
                      9000.0))
              : fix(second, "a", point.lat2, point.lon2));
    }
    ReplayResult result = Replay.of(log).model("m", MODEL + "prior: {speed: 100}").run();
    assertThat(result.estimates()).hasSameSizeAs(path);
    for (int i = 20; i < path.size(); i++) {
      EstimateRecord estimate = result.estimates().get(i);
      GeodesicData truth = path.get(i);
      assertThat(Geodesic.WGS84.Inverse(estimate.lat(), estimate.lon(), truth.lat2, truth.lon2).s12)
          .isLessThan(0.1);
      assertThat(estimate.state().get("vx")).isCloseTo(100 * Angles.sin(truth.azi2), within(0.01));
      assertThat(estimate.state().get("vy")).isCloseTo(100 * Angles.cos(truth.azi2), within(0.01));
    }
  }

  @Test
  void oneWildPlaceIsRejectedAndTwoMoveTheTrack() throws IOException {
    ReplayResult result =
        Replay.of(
                List.of(
                    fix(0, "a", 10, 10),
                    fix(10, "a", 10, 80),
                    fix(20, "a", 10, 10),
                    fix(30, "a", -40, 10),
                    fix(40, "a", -40, 10)))
            .model("m", MODEL)
            .run();
    assertThat(result.rejects())
        .extracting(RejectRecord::reason)
        .containsExactly("too-far", "too-far");
    assertThat(result.estimates())
        .extracting(estimate -> Math.round(estimate.lat()))
        .containsExactly(10L, 10L, -40L);
  }

  @Test
  void theGuessTakesAFrameForEachTrackOnlyIfOneWillNotDo() throws IOException {
    List<MeasurementRecord> log =
        new ArrayList<>(
            IntStream.range(0, 200)
                .mapToObj(i -> fix(10L * i, "a", 10 + 1e-4 * i, i == 50 ? 80 : 10))
                .toList());
    assertThat(Replay.of(log).run().summary().models().get("model"))
        .contains("origin: {lat: 10.01");
    log.addAll(List.of(fix(0, "b", -30, 170), fix(0, "c", 60, -100)));
    assertThat(Replay.of(log).run().summary().models().get("model")).contains("origin: per-track");
  }

  @Test
  void truthIsScoredOnTheGlobe(@TempDir Path folder) throws IOException {
    Path truth =
        Files.writeString(
            folder.resolve("truth.csv"),
            "target,time,lat,lon\na,0,0.0009,179.999\na,20,0.0009,-179.999\n");
    assertThat(
            Replay.of(List.of(fix(10, "a", 0, 180)))
                .model("m", MODEL)
                .truth(truth)
                .run()
                .summary()
                .score()
                .get("rms"))
        .isCloseTo(99.5, within(0.1));
  }

  @Test
  void anEndStartsTheNextTrackAfresh(@TempDir Path folder) throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log"),
            """
            {"time":0,"target":"a","sensor":"ais","lat":10,"lon":10}
            {"time":1,"target":"a","end":true}
            {"time":2,"target":"a","sensor":"ais","lat":10.1,"lon":10}
            """);
    ReplayResult result = Replay.ofLogs(log).model("m", MODEL).run();
    assertThat(result.alerts()).extracting(AlertRecord::status).containsExactly(Alert.Status.ENDED);
    assertThat(result.estimates().get(1).state().get("vy")).isZero();
    assertThat(result.summary().used()).isEqualTo(3);
  }

  @Test
  void nonsenseIsWarnedOf() throws IOException {
    assertThat(
            Replay.of(IntStream.range(0, 30).mapToObj(i -> fix(i, "row" + i, 10, 10)).toList())
                .run()
                .summary()
                .warnings())
        .anyMatch(text -> text.contains("--column target="));
    assertThat(
            Replay.of(
                    IntStream.range(0, 30)
                        .mapToObj(i -> fix(i, "235000111", 10 + 0.005 * i, 10))
                        .toList())
                .run()
                .summary()
                .warnings())
        .anyMatch(text -> text.contains("faster than is likely"));
  }
}
