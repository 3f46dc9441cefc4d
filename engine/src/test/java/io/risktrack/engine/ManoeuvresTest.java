package io.risktrack.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.filter.Verdict;
import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Vectors;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ships at 8 m/s, with a 5 m fix every 10 s, that do something after ten minutes. */
class ManoeuvresTest {
  private static final int ONSET = 600;

  private enum Deed {
    CALM,
    STOP,
    TURN,
    DRIFT,
    JUMP
  }

  private static String model(double noise, boolean velocity) {
    return "motion: {type: constant-velocity, noise: %s}\nsensors: {fix: {type: position, sigma: {x: 5, y: 5%s}}}\n"
        .formatted(noise, velocity ? ", speed: 0.2, course: 2" : "");
  }

  /** The ships wander by a process noise. */
  private static List<MeasurementRecord> log(Deed deed, int ships, double noise) {
    Random random = new Random(List.of(Deed.values()).indexOf(deed));
    List<MeasurementRecord> log = new ArrayList<>();
    for (int ship = 0; ship < ships; ship++) {
      Place place = Place.ORIGIN;
      Place velocity = Place.ORIGIN.toward(random.nextDouble(360), 8);
      for (int time = 0; time < 2 * ONSET; time++) {
        if (time % 10 == 0) {
          double offset = deed == Deed.JUMP && time > ONSET ? 200 : 0;
          log.add(
              MeasurementRecord.labelled(
                  Instant.ofEpochSecond(time),
                  "s" + ship,
                  "fix",
                  Map.of(
                      "x",
                      place.x() + offset + 5 * random.nextGaussian(),
                      "y",
                      place.y() + 5 * random.nextGaussian(),
                      "speed",
                      Math.abs(Vectors.length(velocity) + 0.2 * random.nextGaussian()),
                      "course",
                      Angles.compass(
                          Angles.bearing(velocity.x(), velocity.y())
                              + 2 * random.nextGaussian()))));
        }
        int since = time - ONSET;
        Place next =
            since < 0
                ? velocity
                : switch (deed) {
                  case STOP -> Vectors.times(since < 10 ? 1 - 1.0 / (10 - since) : 1, velocity);
                  case TURN -> MovingFrame.turned(velocity, since < 60 ? 1.5 : 0);
                  case DRIFT -> MovingFrame.turned(velocity, since < 180 ? -0.5 : 0);
                  default -> velocity;
                };
        next =
            Vectors.plus(
                next, Math.sqrt(noise), new Place(random.nextGaussian(), random.nextGaussian()));
        place = Vectors.plus(place, 0.5, Vectors.plus(velocity, 1, next));
        velocity = next;
      }
    }
    return log;
  }

  private static List<AlertRecord> alerts(List<MeasurementRecord> log, String model)
      throws IOException {
    return Replay.of(log).model("m", model).run().alerts();
  }

  @Test
  void aTrackThatIsTooUncertainAtItsFirstStepHasChangedNothing() throws IOException {
    List<AlertRecord> alerts =
        alerts(
            log(Deed.CALM, 1, 0).subList(0, 20),
            model(0.01, false) + "constraint: {mode: watch, mu: 0.99, credit: 20}");
    assertThat(alerts.get(0).message()).startsWith("is too new");
    assertThat(change(alerts.get(0))).isEqualTo(new Alert.Change(0, 0));
  }

  private static Alert.Change change(AlertRecord alert) {
    return (Alert.Change) alert.detail();
  }

  @ParameterizedTest
  @CsvSource({"STOP, SPEED", "TURN, TURN", "DRIFT, TURN", "JUMP, JUMP"})
  void oneEventIsOneAlertWithItsCauseAndSpeedAndCourseOnlyHelp(Deed deed, Alert.Cause cause)
      throws IOException {
    List<MeasurementRecord> log = log(deed, 100, 0.005);
    List<Double> delays = new ArrayList<>();
    for (boolean velocity : List.of(false, true)) {
      List<AlertRecord> raised =
          alerts(log, model(0.005, velocity) + "constraint: {}").stream()
              .filter(alert -> alert.status() == Alert.Status.RAISED)
              .toList();
      assertThat(raised).hasSizeBetween(95, 105);
      assertThat(raised).filteredOn(alert -> alert.cause() == cause).hasSizeGreaterThan(90);
      delays.add(
          raised.stream()
                  .mapToDouble(alert -> alert.time().getEpochSecond())
                  .average()
                  .orElseThrow()
              - ONSET);
    }
    assertThat(delays.get(0)).isBetween(0.0, 80.0);
    assertThat(delays.get(1)).isLessThan(delays.get(0) + 2);
  }

  @Test
  void calmShipsAreQuiet() throws IOException {
    assertThat(alerts(log(Deed.CALM, 300, 0.05), model(0.05, true) + "constraint: {}"))
        .hasSizeLessThanOrEqualTo(4);
  }

  /** A turn of 90° at 8 m/s changes the velocity by 11.3 m/s. */
  @ParameterizedTest
  @CsvSource({"0.0005, watch", "0.003, mixed", "0.02, watch"})
  void aClearingHasTheWholeChangeWhateverTheModelsNoise(double noise, String mode)
      throws IOException {
    List<AlertRecord> alerts =
        alerts(log(Deed.TURN, 1, 0), model(noise, false) + "constraint: {mode: " + mode + "}");
    assertThat(alerts).hasSize(2);
    assertThat(change(alerts.get(0)).velocity()).isLessThan(change(alerts.get(1)).velocity());
    assertThat(change(alerts.get(1)).velocity()).isCloseTo(11.3, within(1.3));
    assertThat(alerts.get(1).message())
        .matches("turned (8|9)\\d° to starboard at [78]\\.\\d m/s within \\d+ s; .*");
    assertThat(alerts.get(1).time().getEpochSecond()).isGreaterThan(ONSET + 60);
  }

  @Test
  void anAlertWaitsForTheLeastChange() throws IOException {
    List<MeasurementRecord> log = log(Deed.TURN, 1, 0);
    String model = model(0.0005, false) + "constraint: {}\n";
    AlertRecord later = alerts(log, model + "alerts: {min_change: {velocity: 9}}").get(0);
    assertThat(change(later).velocity()).isGreaterThan(9);
    assertThat(later.time()).isAfter(alerts(log, model).get(0).time());
    assertThat(alerts(log, model + "alerts: {min_change: {velocity: 20, place: 5000}}")).isEmpty();
    assertThatThrownBy(() -> alerts(log, model(1, false) + "alerts: {min_change: {place: 9}}"))
        .hasMessageContainingAll("alerts.min_change", "needs a constraint");
  }

  @Test
  void anOverriddenEstimateSaysWhatTheFiltersOwnWouldHaveCost() throws IOException {
    assertThat(
            Replay.of(log(Deed.STOP, 1, 0))
                .model("m", model(0.003, false) + "constraint: {mode: mixed}")
                .run()
                .estimates())
        .anyMatch(estimate -> estimate.filterCost() > 0)
        .allMatch(
            estimate -> estimate.filterCost() > 0 == (estimate.constraint() == Verdict.OVERRIDDEN));
  }

  @Test
  void aSilenceIsDatedAfterTheLastStepIfTheLogRunsOnThatLong() throws IOException {
    List<MeasurementRecord> log = new ArrayList<>(log(Deed.CALM, 3, 0));
    log.removeIf(
        record -> {
          long time = record.time().getEpochSecond();
          return switch (record.target()) {
            case "s0" -> time > 100 && time < 900;
            case "s1" -> time > 1000;
            default -> time > 300 && time < 360;
          };
        });
    assertThat(alerts(log, model(0.01, false) + "alerts: {silence: 60}"))
        .allMatch(alert -> alert.kind() == Alert.Kind.SILENCE)
        .extracting(
            AlertRecord::target, AlertRecord::status, alert -> alert.time().getEpochSecond())
        .containsExactly(
            tuple("s0", Alert.Status.RAISED, 160L),
            tuple("s0", Alert.Status.CLEARED, 900L),
            tuple("s1", Alert.Status.RAISED, 1060L));
  }

  private static List<MeasurementRecord> fixes(
      String ship, Random random, IntFunction<Place> path) {
    return IntStream.range(0, 120)
        .mapToObj(
            step ->
                MeasurementRecord.labelled(
                    Instant.ofEpochSecond(10L * step),
                    ship,
                    "fix",
                    Map.of(
                        "x",
                        path.apply(step).x() + 5 * random.nextGaussian(),
                        "y",
                        path.apply(step).y() + 5 * random.nextGaussian())))
        .toList();
  }

  private static final String PLACES_ONLY =
      "motion: {type: constant-velocity, noise: 0.01}\n"
          + "sensors: {fix: {type: position, sigma: 5}}\n"
          + "constraint: {}";

  @Test
  void shipsThatLieStillAreQuiet() throws IOException {
    Random random = new Random(4);
    List<MeasurementRecord> log =
        IntStream.range(0, 50)
            .boxed()
            .flatMap(ship -> fixes("s" + ship, random, step -> Place.ORIGIN).stream())
            .toList();
    assertThat(alerts(log, PLACES_ONLY)).isEmpty();
  }

  @Test
  void aFullCircleIsATurn() throws IOException {
    double radius = 80 * 12 / (2 * Math.PI);
    IntFunction<Place> path =
        step ->
            step < 60
                ? new Place(0, 80.0 * (step - 60))
                : step > 72
                    ? new Place(0, 80.0 * (step - 72))
                    : new Place(radius, 0).toward(270 + 30.0 * (step - 60), radius);
    List<AlertRecord> alerts = alerts(fixes("s", new Random(4), path), PLACES_ONLY);
    assertThat(alerts).hasSize(2);
    assertThat(alerts.get(1).message()).matches("turned 3[4-7]\\d° to starboard.*");
  }
}
