package io.risktrack.track;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.Fixtures;
import io.risktrack.Recorder;
import io.risktrack.filter.Constraint;
import io.risktrack.filter.Risk;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.kalman.KalmanFilters;
import io.risktrack.math.Matrices;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.LinearMotion;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class TrackerTest {
  private static final Instrument FIX = Fixtures.planar(PlanarSensor.Kind.POSITION, 5, 5);
  private static final StateSpace SPACE =
      StateSpace.of(new ConstantVelocity(0.01), Fixtures.first(5, null), Risk.NEUTRAL);

  private final Recorder recorder = new Recorder();
  private final Track track = new Track();
  private Tracker tracker =
      new Tracker(
          "m",
          4,
          KalmanFilters.of(SPACE, new Constraint(Constraint.Mode.WATCH, 0.5, 20)),
          TrackPolicy.DEFAULT);

  private void step(Instrument instrument, int second, double x) {
    tracker.step(
        track,
        "t",
        second * 1_000_000L,
        List.of(Measurement.of(instrument, Place.ORIGIN, x, 0)),
        recorder);
  }

  private void turnUntil(int end) {
    IntStream.range(0, end).forEach(k -> step(FIX, k, 10.0 * Math.max(0, k - 50)));
  }

  @Test
  void oneManoeuvreIsOneAlertThatIsRaisedAndCleared() {
    turnUntil(200);
    assertThat(recorder.alerts)
        .extracting(Alert::status)
        .containsExactly(Alert.Status.RAISED, Alert.Status.CLEARED);
    assertThat(recorder.alerts.get(0).worstCaseCost()).isPositive();
    assertThat(recorder.alerts.get(0).id()).isEqualTo(recorder.alerts.get(1).id());
  }

  @Test
  void aGapAboveTheTimeoutClearsTheAlertAndStartsANewTrack() {
    int k = 0;
    while (recorder.alerts.isEmpty() && ++k < 200) {
      step(FIX, k, 10.0 * Math.max(0, k - 50));
    }
    step(FIX, k + 601, 7000);
    assertThat(recorder.alerts)
        .extracting(Alert::status)
        .containsExactly(Alert.Status.RAISED, Alert.Status.CLEARED);
    assertThat(recorder.alerts.get(1).time()).isEqualTo((k + 600) * 1_000_000L);
    assertThat(recorder.means.get(k)).containsExactly(7000, 0, 0, 0);
  }

  @Test
  void aGateRefusesAnOutlierButATrackThatKeepsFailingItStartsAgain() {
    Instrument gated =
        new Instrument("fix", FIX.sensor(), 4, Instrument.UNBIASED, Double.POSITIVE_INFINITY, 4);
    IntStream.range(0, 40).forEach(k -> step(gated, k, k == 10 || k >= 30 ? 900 : 0));
    assertThat(recorder.means.get(10)[0]).isZero();
    assertThat(recorder.refusals).hasSize(1 + 4).containsOnly(Tracker.Refusal.OUTLIER);
    assertThat(recorder.means.get(34)[0]).isEqualTo(900);
    assertThat(recorder.alerts)
        .extracting(Alert::kind)
        .containsExactly(Alert.Kind.BREAKDOWN, Alert.Kind.BREAKDOWN);
  }

  @Test
  void aTrackThatOverflowsStartsAgainWithAnAlert() {
    step(FIX, 0, 1e300);
    step(FIX, 1, -1e300);
    assertThat(recorder.alerts)
        .singleElement()
        .extracting(Alert::kind)
        .isEqualTo(Alert.Kind.BREAKDOWN);
    assertThat(recorder.means.get(1)[0]).isEqualTo(-1e300);
  }

  @Test
  void aUsersMotionThatThrowsHarmsOnlyItsTrack() {
    Motion broken =
        new LinearMotion(ConstantVelocity.STATE, SimpleMatrix.identity(3), Matrices.zeros(4));
    tracker =
        new Tracker(
            "m",
            4,
            KalmanFilters.of(StateSpace.of(broken, SPACE.prior(), Risk.NEUTRAL), null),
            TrackPolicy.DEFAULT);
    turnUntil(3);
    assertThat(recorder.means).hasSize(3);
    assertThat(recorder.alerts)
        .singleElement()
        .extracting(Alert::message)
        .asString()
        .contains("starts again");
  }
}
