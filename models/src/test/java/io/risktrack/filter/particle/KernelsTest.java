package io.risktrack.filter.particle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.risktrack.Fixtures;
import io.risktrack.math.Angles;
import io.risktrack.math.LogWeights;
import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class KernelsTest {
  private static final int SIZE = 1003;
  private final Kernels scalar = new ScalarKernels();

  private static double[] scaled(long seed, double scale) {
    return Arrays.stream(Fixtures.normals(seed, SIZE)).map(x -> x * scale).toArray();
  }

  private static double[][] all(Kernels kernels, int seed) {
    double[][] out = new double[7][SIZE];
    kernels.normals(seed, out[0], out[1]);
    kernels.exp(scaled(seed, 200), kernels.max(scaled(seed, 200)), out[2]);
    out[3] = Arrays.stream(scaled(seed, 30)).map(StrictMath::exp).toArray();
    kernels.log(out[3]);
    kernels.bearingResiduals(
        seed, scaled(seed, 900), scaled(seed + 1, 900), new Place(3, 4), out[4]);
    kernels.bearingResiduals(
        10, scaled(seed, 100), scaled(seed + 1, 900), new Place(-900, -5000), out[5]);
    out[6][0] = kernels.dot(out[0], out[1], seed % 7, SIZE - seed % 5);
    return out;
  }

  /**
   * The rounds outlast the compiler's thresholds, so both interpreted and compiled code are held.
   */
  @Test
  void theVectorKernelsGiveTheScalarOnesBits() {
    Optional<Kernels> vector = Kernels.vectorised();
    assumeTrue(vector.isPresent(), "this JVM or processor has no Vector API");
    for (int seed = 0; seed < 1500; seed++) {
      assertThat(Arrays.deepEquals(all(vector.get(), seed), all(scalar, seed)))
          .as("seed %d", seed)
          .isTrue();
    }
  }

  @Test
  void theSeriesAgreeWithStrictMath() {
    double[][] out = all(scalar, 200);
    double[] x = scaled(200, 900);
    double[] y = scaled(201, 900);
    double[] logs = scaled(200, 200);
    for (int i = 0; i < SIZE; i++) {
      double exp = StrictMath.exp(logs[i] - LogWeights.max(logs));
      assertThat(out[2][i]).isCloseTo(exp, within(1e-11 * exp + 1e-300));
      assertThat(out[3][i]).isCloseTo(x[i] / 30, within(1e-11));
      assertThat(out[4][i])
          .isCloseTo(Angles.wrap(200 - Angles.bearing(x[i] - 3, y[i] - 4), 360), within(1e-9));
    }
  }

  @Test
  void theNormalsHaveANormalsMomentsAndAreIndependent() {
    double[] first = new double[400_000];
    double[] second = new double[first.length];
    scalar.normals(1, first, second);
    for (double[] column : List.of(first, second)) {
      assertThat(Arrays.stream(column).average().orElseThrow()).isCloseTo(0, within(0.006));
      assertThat(scalar.dot(column, column) / column.length).isCloseTo(1, within(0.01));
      assertThat(Arrays.stream(column).map(x -> x * x * x * x).average().orElseThrow())
          .isCloseTo(3, within(0.06));
    }
    assertThat(scalar.dot(first, second) / first.length).isCloseTo(0, within(0.006));
  }
}
