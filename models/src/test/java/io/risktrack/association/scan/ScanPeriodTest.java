package io.risktrack.association.scan;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.sensor.Place;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ScanPeriodTest {
  @Test
  void noisyBearingsOfSlowTargetsEachSecondAreNoRevolution() {
    for (int seed = 0; seed < 50; seed++) {
      Random random = new Random(seed);
      ScanPeriod learner = new ScanPeriod();
      for (long second = 0; second < 70; second++) {
        for (int target = 0; target < 3; target++) {
          learner.add(second * 1_000_000, new Place(target + 0.02 * random.nextGaussian(), 0));
        }
        learner.update();
        assertThat(learner.period()).as("seed %d at %d s", seed, second).isZero();
      }
    }
  }

  @Test
  void radarWhoseClockCountsWholeSecondsStillRevolves() {
    ScanPeriod learner = new ScanPeriod();
    for (long second = 0; second < 70; second++) {
      for (int target = 0; target < 3; target++) {
        double azimuth = 2 * Math.PI * (second % 5 + target / 3.0) / 5;
        double range = 20_000 + 5_000 * target + 200.0 * second;
        learner.add(
            second * 1_000_000, new Place(range * Math.sin(azimuth), range * Math.cos(azimuth)));
      }
      learner.update();
    }
    assertThat(learner.period()).isEqualTo(5_000_000);
  }
}
