package io.risktrack.bench;

import io.risktrack.math.Angles;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Measurement;
import java.util.Arrays;
import java.util.Random;

/**
 * The baseline: the same risk-sensitive bearings-only filter as one would first write it, with an
 * array for each particle and the JDK's own functions. It does without the jitter, the gate and the
 * test for breakdown, so it has less to do.
 */
final class PlainParticles {
  private static final int COUNT = 1000;
  private static final double DENSITY = 0.05;
  private static final double THETA = 0.1;

  private final Random random = new Random(1);
  private final double[] logWeights = new double[COUNT];
  private double[][] particles = new double[COUNT][];

  PlainParticles() {
    Arrays.setAll(
        particles,
        i ->
            new double[] {
              30 * random.nextGaussian(),
              500 + 30 * random.nextGaussian(),
              3 + random.nextGaussian(),
              random.nextGaussian()
            });
  }

  double step(Measurement bearing) {
    for (int i = 0; i < COUNT; i++) {
      double[] particle = particles[i];
      for (int axis = 0; axis < 2; axis++) {
        double push = Math.sqrt(DENSITY) * random.nextGaussian();
        particle[axis] +=
            particle[axis + 2] + push / 2 + Math.sqrt(DENSITY / 12) * random.nextGaussian();
        particle[axis + 2] += push;
      }
      double residual =
          Angles.wrap(
              bearing.values()[0]
                  - Math.toDegrees(
                      Math.atan2(particle[0] - bearing.at().x(), particle[1] - bearing.at().y())),
              360);
      logWeights[i] -= residual * residual / 2;
    }
    double[] mean = mean(weights(logWeights));
    double[] row = Matrices.elements(bearing.instrument().jacobian(mean, bearing.at()));
    double[] estimate = mean;
    for (int round = 0; round < 2; round++) {
      estimate = mean(weights(tilted(row, estimate)));
    }
    System.arraycopy(tilted(row, estimate), 0, logWeights, 0, COUNT);
    double[] weights = weights(logWeights);
    if (1 / Arrays.stream(weights).map(weight -> weight * weight).sum() < COUNT / 2.0) {
      resample(weights);
    }
    return estimate[0];
  }

  private double[] tilted(double[] row, double[] estimate) {
    double[] logs = new double[COUNT];
    for (int i = 0; i < COUNT; i++) {
      double error =
          row[0] * (particles[i][0] - estimate[0]) + row[1] * (particles[i][1] - estimate[1]);
      logs[i] = logWeights[i] + THETA / 2 * error * error;
    }
    return logs;
  }

  private static double[] weights(double[] logs) {
    double max = LogWeights.max(logs);
    double[] weights = new double[COUNT];
    double total = 0;
    for (int i = 0; i < COUNT; i++) {
      weights[i] = Math.exp(logs[i] - max);
      total += weights[i];
    }
    for (int i = 0; i < COUNT; i++) {
      weights[i] /= total;
    }
    return weights;
  }

  private double[] mean(double[] weights) {
    double[] mean = new double[4];
    for (int i = 0; i < COUNT; i++) {
      for (int j = 0; j < 4; j++) {
        mean[j] += weights[i] * particles[i][j];
      }
    }
    return mean;
  }

  private void resample(double[] weights) {
    double[][] children = new double[COUNT][];
    double reach = random.nextDouble() + weights[0] * COUNT;
    for (int child = 0, parent = 0; child < COUNT; child++) {
      while (reach < child + 1 && parent < COUNT - 1) {
        reach += weights[++parent] * COUNT;
      }
      children[child] = particles[parent].clone();
    }
    particles = children;
    Arrays.fill(logWeights, 0);
  }
}
