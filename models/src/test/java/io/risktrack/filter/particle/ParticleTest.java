package io.risktrack.filter.particle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.risktrack.Fixtures;
import io.risktrack.Recorder;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Risk;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.kalman.KalmanFilters;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.LinearMotion;
import io.risktrack.motion.Motion;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.track.Track;
import io.risktrack.track.TrackPolicy;
import io.risktrack.track.Tracker;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class ParticleTest {
  private static final StateSpace SPACE =
      StateSpace.of(Fixtures.PAIR, Prior.Mixture.of(Fixtures.START), Risk.NEUTRAL);

  private static double effectiveShare(boolean guided) {
    ParticleSet particles = new ParticleSet(2, 2000, 0, new ScalarKernels());
    particles.draw(
        Prior.Mixture.of(new Gaussian(Matrices.column(0, 0), SimpleMatrix.diag(0.01, 0.01))), 1);
    Measurement sharp = Measurement.of(Fixtures.linear(1e-4, 1, 0.5), Place.ORIGIN, 0.5);
    SimpleMatrix root = Matrices.root(Fixtures.PAIR.noise(1));
    if (guided) {
      GuidedProposal.apply(
          particles, root, List.of(sharp), Matrices.zeros(2), Matrices.column(0, 0));
    } else {
      particles.diffuse(root);
    }
    double[] logs = new Likelihood(particles.cloud).of(sharp);
    ColumnMath.add(particles.cloud.changeLogWeights(), 1, logs);
    return particles.cloud.effectiveShare();
  }

  @Test
  void theGuidedProposalKeepsTheCloudThatBootstrapLoses() {
    assertThat(effectiveShare(false)).isLessThan(0.05);
    assertThat(effectiveShare(true)).isGreaterThan(0.9);
  }

  @Test
  void jitterSavesACloudThatHasNoProcessNoiseToSpreadIt() {
    Motion still = new LinearMotion(List.of("a", "b"), SimpleMatrix.identity(2), Matrices.zeros(2));
    StateSpace space =
        StateSpace.of(
            still,
            Prior.Mixture.of(new Gaussian(Matrices.column(0, 0), SimpleMatrix.diag(1e4, 1e4))),
            Risk.NEUTRAL);
    List<Step> steps = Fixtures.steps(Fixtures.linear(1, 1, 0), 1, Fixtures.normals(1, 400));
    DoubleUnaryOperator variance =
        jitter ->
            Fixtures.last(
                    Fixtures.run(
                        space.filter(
                            new ParticleEstimator(space, ParticleOptions.of(300, jitter)), null),
                        2,
                        steps))
                .covariance()[0];
    assertThat(variance.applyAsDouble(1)).isCloseTo(1.0 / 400, withinPercentage(50));
    assertThat(variance.applyAsDouble(0)).isLessThan(1e-5);
  }

  @Test
  void aTrackWhoseWeightsAllVanishStartsAgainWithAnAlert() {
    StateSpace space =
        StateSpace.of(new ConstantVelocity(0.1), Fixtures.first(5, null), Risk.NEUTRAL);
    Tracker tracker =
        new Tracker(
            "m",
            4,
            space.filter(new ParticleEstimator(space, ParticleOptions.of(200, 1)), null),
            TrackPolicy.DEFAULT);
    Recorder recorder = new Recorder();
    Track track = new Track();
    for (int k = 0; k < 3; k++) {
      tracker.step(
          track,
          "t",
          k * 1_000_000L,
          List.of(
              Measurement.of(
                  Fixtures.planar(PlanarSensor.Kind.POSITION, 5, 5),
                  Place.ORIGIN,
                  k < 2 ? 0 : 1e5,
                  0)),
          recorder);
    }
    assertThat(recorder.alerts)
        .singleElement()
        .satisfies(alert -> assertThat(alert.message()).contains("weight vanished"));
    assertThat(recorder.means.get(2)[0]).isCloseTo(1e5, within(5.0));
  }

  @Test
  void breakdownIsFoundFromTheCloudsCovariance() {
    StateSpace space =
        StateSpace.of(Fixtures.PAIR, SPACE.prior(), Fixtures.risk(5, SimpleMatrix.identity(2)));
    Estimate estimate =
        Fixtures.run(
                space.filter(new ParticleEstimator(space, ParticleOptions.of(500, 0)), null),
                2,
                Fixtures.steps(Fixtures.linear(1, 1, 0), 1, 0))
            .get(0);
    assertThat(estimate.breakdown()).isNotNull();
    assertThat(estimate.theta()).isZero();
  }

  @Test
  void aStoredCloudGoesOnWithAnotherNumberOfParticles() {
    List<Step> steps = Fixtures.steps(Fixtures.linear(1, 1, 0), 1, 2, 2);
    Estimate estimate = new Estimate(2);
    double[] state =
        new ParticleEstimator(SPACE, ParticleOptions.of(9000, 0))
            .start(steps.get(0), 1, estimate)
            .orElseThrow()
            .pass()
            .state();
    assertThat(
            new ParticleEstimator(SPACE, ParticleOptions.of(20_000, 0))
                .advance(state, steps.get(1), estimate)
                .own()
                .centre())
        .containsExactly(
            Fixtures.last(Fixtures.run(KalmanFilters.of(SPACE, null), 2, steps)).mean(),
            within(0.06));
  }
}
