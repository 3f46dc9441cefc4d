package io.risktrack.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.risktrack.formats.geo.Frame;
import io.risktrack.sensor.Place;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A ship goes east at 10 m/s, from 3 km west of a middle, with an exact fix every 10 s. */
class ZonesTest {
  private static final String MODEL =
      """
      motion: {type: constant-velocity, noise: 0.001}
      sensors: {fix: {type: position, sigma: 2}}
      prior: {speed: 5}
      """;

  @TempDir Path folder;

  /** Flat for a middle of null. */
  private static List<MeasurementRecord> voyage(Frame middle) {
    return IntStream.rangeClosed(0, 60)
        .mapToObj(
            step -> {
              double x = 100 * step - 3000;
              Frame.LatLon at = middle == null ? null : middle.unproject(x, 0);
              return MeasurementRecord.labelled(
                  Instant.ofEpochSecond(10L * step),
                  "ship",
                  "fix",
                  at == null ? Map.of("x", x, "y", 0.0) : Map.of("lat", at.lat(), "lon", at.lon()));
            })
        .toList();
  }

  private List<AlertRecord> alerts(List<MeasurementRecord> log, String model) throws IOException {
    return Replay.of(log).model(Files.writeString(folder.resolve("m.yaml"), model)).run().alerts();
  }

  private static List<Long> times(List<AlertRecord> alerts) {
    return alerts.stream().map(alert -> alert.time().getEpochSecond()).toList();
  }

  private static String square(double x, double y, double east, double north) {
    return Stream.of(
            new int[] {-1, -1},
            new int[] {1, -1},
            new int[] {1, 1},
            new int[] {-1, 1},
            new int[] {-1, -1})
        .map(corner -> "[" + (x + corner[0] * east) + "," + (y + corner[1] * north) + "]")
        .collect(Collectors.joining(",", "[", "]"));
  }

  private void polygon(String... rings) throws IOException {
    Files.writeString(
        folder.resolve("z.json"),
        "{\"type\":\"Feature\",\"geometry\":{\"coordinates\":["
            + String.join(",", rings)
            + "],\"type\":\"Polygon\"}}");
  }

  /** The ship enters at 204.5 s and leaves at 395.5 s. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 | 0 | '' | [0, 0]",
        "60 | 10 | 'origin: {lat: 58, lon: 0}' | {lat: 60, lon: 10}",
        "60 | 10 | '' | {lat: 60, lon: 10}",
        "-40 | 180 | 'origin: per-track' | {lat: -40, lon: 180}"
      })
  void aCircleWarnsInTimeInEveryKindOfFrame(double lat, double lon, String origin, String at)
      throws IOException {
    List<AlertRecord> alerts =
        alerts(
            voyage(lat == 0 ? null : new Frame(lat, lon, 1e6)),
            MODEL
                + origin
                + "\nzones: [{name: bay, circle: {at: "
                + at
                + ", radius: 955}, within: 60}]");
    assertThat(times(alerts)).containsExactly(150L, 420L);
    Alert.Crossing crossing = (Alert.Crossing) alerts.get(0).detail();
    assertThat(crossing.zone()).isEqualTo("bay");
    assertThat(crossing.seconds()).isBetween(50.0, 54.5);
    Alert.Waypoint end = crossing.path().get(crossing.path().size() - 1);
    Place edge =
        lat == 0
            ? new Place(end.x(), end.y())
            : new Frame(lat, lon, 1e6).project(end.lat(), end.lon()).place();
    assertThat(edge.distance(new Place(-955, 0))).isLessThan(5);
  }

  @Test
  void aHoleIsOutsideAndOnlyATargetThatWasInsideCanLeave() throws IOException {
    polygon(square(0, 0, 2550, 900), square(0, 0, 1050, 500));
    assertThat(times(alerts(voyage(null), MODEL + "zones: [{name: z, file: z.json}]")))
        .containsExactly(50L, 220L, 410L, 580L);
    assertThat(
            alerts(
                voyage(null), MODEL + "zones: [{name: z, file: z.json, alert: leave, within: 20}]"))
        .extracting(alert -> alert.time().getEpochSecond(), AlertRecord::status)
        .containsExactly(
            tuple(180L, Alert.Status.RAISED),
            tuple(430L, Alert.Status.CLEARED),
            tuple(540L, Alert.Status.RAISED));
  }

  @Test
  void aThinZoneIsNotPassedOver() throws IOException {
    polygon(square(50, 0, 1, 5000));
    assertThat(alerts(voyage(null), MODEL + "zones: [{name: z, file: z.json}]").get(0).message())
        .isEqualTo("has passed through z");
    assertThat(
            alerts(voyage(null), MODEL + "zones: [{name: z, file: z.json, within: 100}]")
                .get(0)
                .time()
                .getEpochSecond())
        .isBetween(190L, 210L);
  }

  @Test
  void aPolygonThatIsCutAtTheAntimeridianHasNoEdgeThere() throws IOException {
    Files.writeString(
        folder.resolve("z.json"),
        "{\"type\":\"MultiPolygon\",\"coordinates\":[[%s],[%s]]}"
            .formatted(square(179.5, 0, 0.5, 1), square(-179.5, 0, 0.5, 1)));
    String model =
        MODEL + "origin: per-track\nzones: [{name: z, file: z.json, within: 60, alert: %s}]";
    assertThat(alerts(voyage(new Frame(0, 180, 1e6)), model.formatted("leave"))).isEmpty();
    assertThat(times(alerts(voyage(new Frame(0, 180, 1e6)), model.formatted("enter"))))
        .containsExactly(0L);
  }

  /** The radar comes from the east at 10 m/s, so the two are 1,010 m apart at 249.5 s. */
  @Test
  void aCircleMovesWithItsSensor() throws IOException {
    List<MeasurementRecord> log =
        IntStream.range(0, 29)
            .mapToObj(
                step ->
                    MeasurementRecord.labelled(
                        Instant.ofEpochSecond(10L * step),
                        "ship",
                        "own",
                        Map.of(
                            "sensor_x",
                            3000.0 - 100 * step,
                            "sensor_y",
                            0.0,
                            "bearing",
                            270.0,
                            "range",
                            6000.0 - 200 * step)))
            .toList();
    String model =
        MODEL.replace(
            "fix: {type: position, sigma: 2}",
            "own: {type: range-bearing, sigma: {bearing: 0.1, range: 2}}");
    assertThat(
            times(
                alerts(
                    log,
                    model
                        + "zones: [{name: guard, circle: {sensor: own, radius: 1010}, within:"
                        + " 60}]")))
        .containsExactly(190L);
  }

  /**
   * Ships that wander as their model says cross a line with at least the warning that was asked.
   */
  @Test
  void theShareOfLateWarningsIsWithinTheMiss() throws IOException {
    polygon(square(1e5, 0, 99_000, 1e5));
    Random random = new Random(1);
    List<MeasurementRecord> log = new ArrayList<>();
    Map<String, Long> entries = new HashMap<>();
    for (int ship = 0; ship < 300; ship++) {
      double x = 0;
      double speed = 1;
      for (long time = 0; time < 900 && x < 1000; time++) {
        if (time % 5 == 0) {
          log.add(
              MeasurementRecord.labelled(
                  Instant.ofEpochSecond(time),
                  "s" + ship,
                  "fix",
                  Map.of("x", x + 2 * random.nextGaussian(), "y", 0.0)));
        }
        speed += Math.sqrt(0.01) * random.nextGaussian();
        x += speed;
        if (x >= 1000) {
          entries.put("s" + ship, time);
        }
      }
    }
    Map<String, Long> warned = new HashMap<>();
    alerts(
            log,
            MODEL.replace("0.001", "0.01")
                + "zones: [{name: z, file: z.json, within: 90, miss: 0.05}]")
        .forEach(
            alert ->
                warned.put(
                    alert.target(),
                    alert.status() == Alert.Status.RAISED
                        ? alert.time().getEpochSecond()
                        : Long.MAX_VALUE));
    List<Long> warnings =
        entries.keySet().stream()
            .map(ship -> entries.get(ship) - warned.get(ship))
            .sorted()
            .toList();
    assertThat(warnings).hasSizeGreaterThan(100);
    assertThat(warnings.get(warnings.size() / 20)).isGreaterThanOrEqualTo(85);
    assertThat(warnings.get(warnings.size() / 2)).isLessThan(200);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"type\":\"Point\",\"coordinates\":[0,0]} | only a Polygon",
        "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[1,1],[1,0],[0,1],[0,0]]]} |"
            + " self-intersection near 0.5",
        "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[400000,1],[1,0]]]} | not a longitude",
        "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[1 | not valid JSON"
      })
  void aBadFileIsNamedWithItsFault(String text, String fault) throws IOException {
    Files.writeString(folder.resolve("z.json"), text);
    assertThatThrownBy(
            () ->
                alerts(
                    voyage(null),
                    MODEL + "origin: {lat: 0, lon: 0}\nzones: [{name: z, file: z.json}]"))
        .hasMessageContainingAll("m.yaml:5", "z.json:1", fault);
  }

  @Test
  void aTargetThatLeavesWhileItIsUnheardAlertsWhenItReturns() throws IOException {
    List<MeasurementRecord> log =
        voyage(null).stream()
            .filter(fix -> Math.abs(fix.time().getEpochSecond() - 400) > 90)
            .toList();
    String zone = "zones: [{name: z, circle: {at: [0, 0], radius: 955}, alert: leave}]";
    assertThat(times(alerts(log, MODEL + "track: {timeout: 100}\n" + zone))).containsExactly(500L);
  }
}
