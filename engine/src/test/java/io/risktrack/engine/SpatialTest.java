package io.risktrack.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpatialTest {
  private static final String RANGES =
      "motion: {type: constant-velocity, noise: 0.05}\n"
          + "sensors: {'*': {type: range, sigma: 0.3}}\n"
          + "prior: {speed: 1}\n";
  private static final List<Place> RADIOS =
      List.of(
          new Place(0, 0),
          new Place(60, 0),
          new Place(60, 50),
          new Place(0, 50),
          new Place(25, 70));

  private final Random random = new Random(1);

  private static Instant at(double seconds) {
    return Instant.EPOCH.plusNanos(Math.round(seconds * 1e6) * 1000);
  }

  private MeasurementRecord range(double time, int radio, Place target, double extra) {
    Place from = RADIOS.get(radio);
    return MeasurementRecord.labelled(
        at(time),
        "a",
        "r" + radio,
        Map.of(
            "sensor_x",
            from.x(),
            "sensor_y",
            from.y(),
            "range",
            from.distance(target) + extra + 0.3 * random.nextGaussian()));
  }

  private static double miss(EstimateRecord estimate, Place truth) {
    return truth.distance(new Place(estimate.state().get("x"), estimate.state().get("y")));
  }

  private static EstimateRecord last(ReplayResult result) {
    return result.estimates().get(result.estimates().size() - 1);
  }

  @Test
  void aTrackWaitsOutItsMirrorImageAndAWildValue() throws IOException {
    Place truth = new Place(20, -15);
    List<MeasurementRecord> log =
        IntStream.range(0, 40)
            .mapToObj(k -> range(0.2 * k, k < 8 ? k % 2 : k % 5, truth, k == 1 ? 25 : 0))
            .toList();
    ReplayResult result = Replay.of(log).model("m", RANGES).run();
    assertThat(result.estimates())
        .hasSizeBetween(28, 32)
        .allSatisfy(estimate -> assertThat(miss(estimate, truth)).isLessThan(2));
  }

  /** Two of the four radios cannot tell the two places apart. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 60})
  void aTrackIsFoundAgainAtItsMirrorImage(double silence) throws IOException {
    List<MeasurementRecord> log =
        IntStream.range(0, 120)
            .mapToObj(
                k ->
                    range(
                        0.2 * k + (k < 60 ? 0 : silence),
                        k % 4,
                        new Place(20, k < 60 ? -15 : 15),
                        0))
            .toList();
    ReplayResult result = Replay.of(log).model("m", RANGES).run();
    assertThat(miss(last(result), new Place(20, 15))).isLessThan(1);
    assertThat(result.alerts())
        .extracting(AlertRecord::kind)
        .isEqualTo(silence > 0 ? List.of() : List.of(Alert.Kind.BREAKDOWN, Alert.Kind.BREAKDOWN));
  }

  @Test
  void oneRadioFarOutForSecondsDoesNotMoveTheTrack() throws IOException {
    Place truth = new Place(20, 15);
    ReplayResult result =
        Replay.of(
                IntStream.range(0, 1000)
                    .mapToObj(
                        k ->
                            range(
                                0.02 * k, k % 5, truth, k % 5 == 2 && k > 300 && k < 800 ? 1.6 : 0))
                    .toList())
            .model("m", RANGES)
            .run();
    assertThat(result.alerts()).isEmpty();
    assertThat(result.estimates().subList(50, 990))
        .allSatisfy(estimate -> assertThat(miss(estimate, truth)).isLessThan(0.5));
    assertThat(result.rejects())
        .filteredOn(reject -> reject.reason().equals("outlier"))
        .hasSizeBetween(85, 100);
  }

  @Test
  void aPingIsOneStepWhateverHearsItAndHoweverLate() throws IOException {
    Place truth = new Place(35, 20);
    List<MeasurementRecord> log = new ArrayList<>();
    for (int ping = 0; ping < 20; ping++) {
      for (int i = 0; i < (ping == 7 ? 1 : ping == 11 ? 6 : 5); i++) {
        Place from = RADIOS.get(i % 5);
        double late = i == 5 || (ping > 0 && ping % 3 == 0 && i == ping % 5) ? 0.05 : 0;
        log.add(
            MeasurementRecord.labelled(
                at(10 * ping + from.distance(truth) / 1500 + late + 1e-4 * random.nextGaussian()),
                "a",
                "h" + i % 5,
                Map.of("sensor_x", from.x(), "sensor_y", from.y())));
      }
    }
    ReplayResult result =
        Replay.of(log)
            .model(
                "m",
                "motion: {type: constant-velocity, noise: 0.0001}\n"
                    + "sensors: {'*': {type: arrival, wave_speed: 1500, sigma: 0.0001}}\n"
                    + "prior: {speed: 0.1}")
            .run();
    assertThat(result.estimates())
        .hasSize(20)
        .allSatisfy(estimate -> assertThat(miss(estimate, truth)).isLessThan(1));
    assertThat(result.rejects())
        .singleElement()
        .extracting(RejectRecord::message)
        .asString()
        .contains("echo");
  }

  /**
   * With the reference's error counted once, the answer is that of the pseudoranges, whichever is
   * the reference.
   */
  @Test
  void differencesThatShareAReferenceAreCorrelated(@TempDir Path folder) throws IOException {
    double[] ranges =
        RADIOS.stream()
            .mapToDouble(radio -> radio.distance(new Place(35, 20)) + 0.1 * random.nextGaussian())
            .toArray();
    String model =
        "motion: {type: constant-velocity, noise: 1}\nsensors:\n"
            + IntStream.range(0, 5)
                .mapToObj(
                    i ->
                        "  r%d: {type: range-difference, wave_speed: 340, sigma: 0.5, at: [%s, %s]}\n"
                            .formatted(i, RADIOS.get(i).x(), RADIOS.get(i).y()))
                .collect(Collectors.joining());
    List<EstimateRecord> estimates = new ArrayList<>();
    for (int reference : new int[] {0, 3}) {
      Path log =
          Files.writeString(
              folder.resolve("log.csv"),
              IntStream.range(0, 5)
                  .filter(i -> i != reference)
                  .mapToObj(
                      i ->
                          "0,a,r"
                              + i
                              + ",r"
                              + reference
                              + ","
                              + (ranges[i] - ranges[reference]) / 340)
                  .collect(
                      Collectors.joining(
                          "\n", "time,target,sensor,reference,time_difference\n", "")));
      estimates.add(last(Replay.ofLogs(log).model("m", model).run()));
    }
    assertThat(estimates.get(0).state().get("x"))
        .isCloseTo(estimates.get(1).state().get("x"), within(1e-3))
        .isCloseTo(35, within(0.3));
    assertThat(estimates.get(0).covariance().get(0).get(0))
        .isCloseTo(estimates.get(1).covariance().get(0).get(0), withinPercentage(0.1));
  }

  /** At 200 km, a line that is level at the radar has risen 3,130 m above the sea. */
  @ParameterizedTest
  @ValueSource(strings = {"{lat: 47, lon: 3}", "per-track"})
  void elevationIsFromTheSensorsOwnHorizontal(String origin) throws IOException {
    EstimateRecord estimate =
        last(
            Replay.of(
                    List.of(
                        MeasurementRecord.labelled(
                            at(0),
                            "a",
                            "r",
                            Map.of("bearing", 90.0, "elevation", 0.0, "range", 2e5))))
                .model(
                    "m",
                    "motion: {type: constant-velocity, noise: 1, dimensions: 3}\norigin: "
                        + origin
                        + "\n"
                        + "sensors: {r: {type: range-bearing, at: {lat: 50, lon: 0, altitude: 500},"
                        + " sigma: {bearing: 0.01, elevation: 0.01, range: 10}}}")
                .run());
    GeodesicData line = Geodesic.WGS84.Inverse(50, 0, estimate.lat(), estimate.lon());
    assertThat(estimate.altitude()).isCloseTo(3630, within(15.0));
    assertThat(line.azi1).isCloseTo(90, within(0.005));
    assertThat(line.s12).isCloseTo(199_919, within(10.0));
  }

  @Test
  void aValueCountsOnlyIfTheModelNamesItAndARecordMayBringItsOwnSigma() throws IOException {
    List<MeasurementRecord> log =
        List.of(
            MeasurementRecord.labelled(
                at(0),
                "a",
                "p",
                Map.of("x", 0.0, "y", 0.0, "speed", 5.0, "course", 90.0, "x_sigma", 2.0)));
    String model =
        "motion: {type: constant-velocity, noise: 1}\nsensors: {p: {type: position, %s}}";
    EstimateRecord plain = last(Replay.of(log).model("m", model.formatted("sigma: 9")).run());
    EstimateRecord full =
        last(
            Replay.of(log)
                .model(
                    "m",
                    model.formatted(
                        "record_sigma: true, sigma: {x: 9, y: 9, speed: 0.1, course: 1}"))
                .run());
    assertThat(List.of(plain.state().get("vx"), plain.covariance().get(0).get(0)))
        .containsExactly(0.0, 81.0);
    assertThat(new double[] {full.state().get("vx"), full.covariance().get(0).get(0)})
        .containsExactly(new double[] {5, 4}, within(0.01));
  }

  /** The lines give no velocity of the sensor, which follows from its places. */
  @Test
  void debriefsFrequenciesGiveTheRangeToAnObserverThatNeverTurns(@TempDir Path folder)
      throws IOException {
    StringBuilder lines = new StringBuilder();
    for (int k = 0; k < 170; k++) {
      double east = -4000 + 60.0 * k;
      double north = 5000 - 20.0 * k;
      double along = StrictMath.hypot(east, north);
      lines.append(
          String.format(
              Locale.ROOT,
              ";SENSOR2: 220809 12%02d%02d OWN @A 0 %d %.6f N 0 30 0 E %.3f NULL %.4f NULL TAIL"
                  + " a%n",
              k / 6,
              k % 6 * 10,
              (int) (50 * k / 1842.9),
              50 * k / 1842.9 % 1 * 60,
              Angles.compass(Angles.bearing(east, north)),
              300 * (1500 + 5 * north / along) / (1500 + (6 * east + 3 * north) / along)));
    }
    EstimateRecord estimate =
        last(
            Replay.ofLogs(Files.writeString(folder.resolve("log.dsf"), lines))
                .model(
                    "m",
                    "motion: {type: constant-velocity, noise: 0.00001}\n"
                        + "origin: {lat: 0, lon: 0.5}\n"
                        + "sensors: {TAIL: {type: bearing, wave_speed: 1500, sigma: {bearing: 0.5,"
                        + " frequency: 0.02}}}")
                .run());
    assertThat(miss(estimate, new Place(-4000 + 60 * 169, 5000 + 30 * 169))).isLessThan(60);
    assertThat(estimate.state().get("source_frequency")).isCloseTo(300, within(0.02));
  }

  @Test
  void theGuessTakesAHeightFromElevations() throws IOException {
    ReplayResult result =
        Replay.of(
                IntStream.range(0, 8)
                    .mapToObj(
                        k ->
                            MeasurementRecord.labelled(
                                at(k),
                                "a",
                                "r",
                                Map.of(
                                    "bearing", 90.0, "elevation", 30.0, "range", 1000.0 + 10 * k)))
                    .toList())
            .run();
    assertThat(last(result).state().get("z")).isCloseTo(535, within(1.0));
  }

  @Test
  void rangesWithNoTargetAreRefused() {
    assertThatThrownBy(() -> Replay.of(List.of()).model("m", RANGES + "association: {}").run())
        .hasMessageContaining("Give those records a target");
  }
}
