package io.risktrack.analysis.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StudiesTest {
  @Test
  void theParticleFilterIsNearTheBoundInThePapersBearingsExample() {
    ParticleStudy.Bearings result = ParticleStudy.Bearings.of(0.0001, 1000);
    assertThat(result.error() / result.bound()).isBetween(0.9, 1.1);
  }

  @Test
  void onTheNonlinearPlantParticlesBeatCentralDifferencesWhichBeatTheTangent() {
    double[] errors = ParticleStudy.plant(0.05, 300);
    assertThat(errors[2]).isLessThan(errors[1]);
    assertThat(errors[1]).isLessThan(errors[0]);
  }

  @Test
  void theChainsNeutralErrorIsThePapers() {
    assertThat(ChainStudy.Outcome.of(0, null, false, 50_000).error()).isCloseTo(3.36, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{type: range-bank}", "{type: particle}"})
  void oneObserverEndsNearTheBound(String filter) {
    ObserverStudy result = ObserverStudy.of(filter, 200, 2);
    assertThat(result.error() / result.bound()).isLessThanOrEqualTo(1.2);
    assertThat(result.diverged()).isLessThanOrEqualTo(0.01);
  }

  @ParameterizedTest
  @ValueSource(strings = {"range-bank", "particle"})
  void tailsHoldTheErrorWhenATenthOfTheBearingsAreRandom(String filter) {
    assertThat(
            RiskStudy.withOutliers(filter, ", tails: 4", 0.1, 40)
                / RiskStudy.withOutliers(filter, "", 0, 40))
        .isLessThanOrEqualTo(1.3);
  }

  @Test
  void aToneGivesTheRangeThatBearingsCannot() {
    ObserverStudy heard = ToneStudy.of(true, 40, 2);
    assertThat(heard.normalised()).isLessThanOrEqualTo(1.2);
    assertThat(ToneStudy.of(false, 40, 2).error()).isGreaterThan(20 * heard.error());
  }

  @Test
  void aircraftEndNearTheBound() {
    assertThat(AirStudy.of("kalman", 100, 2).normalised()).isBetween(0.85, 1.15);
  }
}
