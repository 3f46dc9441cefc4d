package io.risktrack.filter.mixture;

import io.risktrack.filter.Tilt;
import io.risktrack.filter.particle.WeightedSamples;
import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Linearisation;
import org.ejml.simple.SimpleMatrix;

/**
 * The five statistics of Dey and Charalambous's Theorem 4.1. Given the first state x₀, the present
 * one is N(β + Φx₀, S), and the prior is reweighted by exp(ρ′x₀ − ½ x₀′Lx₀). This form needs no
 * inverse of S, and has the "+" that is missing from their equation (4.8).
 *
 * @param given β and S
 * @param memory Φ
 * @param curvature L
 * @param slope ρ
 */
record SufficientStatistics(
    Gaussian given, SimpleMatrix memory, SimpleMatrix curvature, SimpleMatrix slope) {
  /** The statistics before any measurement, with x₀ counted from a point within the prior. */
  static SufficientStatistics initial(SimpleMatrix centre) {
    int size = centre.getNumRows();
    return new SufficientStatistics(
        new Gaussian(centre, Matrices.zeros(size)),
        SimpleMatrix.identity(size),
        Matrices.zeros(size),
        new SimpleMatrix(size, 1));
  }

  static SufficientStatistics read(Unpacker stored, int size) {
    return new SufficientStatistics(
        stored.gaussian(size),
        stored.matrix(size, size),
        stored.matrix(size, size),
        stored.matrix(size, 1));
  }

  Packer write(Packer packer) {
    return packer.add(given).add(memory).add(curvature).add(slope);
  }

  SufficientStatistics predict(Motion motion, double dt) {
    return new SufficientStatistics(
        motion.predict(given, dt),
        motion.jacobian(given.centre(), dt).mult(memory),
        curvature,
        slope);
  }

  SufficientStatistics update(Linearisation measurement) {
    Update update = Update.of(given, measurement);
    SimpleMatrix seen = measurement.jacobian().mult(memory);
    SimpleMatrix weighted = Matrices.solve(update.covariance(), seen).transpose();
    return new SufficientStatistics(
        update.posterior(),
        memory.minus(update.gain().mult(seen)),
        curvature.plus(Matrices.symmetric(weighted.mult(seen))),
        slope.plus(weighted.mult(update.innovation())));
  }

  SufficientStatistics tilt(Tilt tilt, SimpleMatrix estimate) {
    return new SufficientStatistics(
        tilt.apply(given, estimate),
        memory.plus(given.covariance().mult(tilt.matrix()).mult(memory)),
        curvature.minus(Matrices.sandwich(memory.transpose(), tilt.matrix())),
        slope.plus(memory.transpose().mult(tilt.matrix().mult(given.mean().minus(estimate)))));
  }

  /** The present state's conditional mean at each of the prior's nodes, with its weight. */
  WeightedSamples means(QuadratureNodes nodes) {
    int size = given.dimension();
    WeightedSamples cloud = new WeightedSamples(size, nodes.logWeights().length);
    for (int k = 0; k < cloud.size(); k++) {
      double[] point = nodes.points()[k];
      double logWeight = nodes.logWeights()[k];
      for (int i = 0; i < size; i++) {
        double mean = given.mean().get(i);
        logWeight += slope.get(i) * point[i];
        for (int j = 0; j < size; j++) {
          mean += memory.get(i, j) * point[j];
          logWeight -= point[i] * curvature.get(i, j) * point[j] / 2;
        }
        cloud.column(i)[k] = mean;
      }
      cloud.changeLogWeights()[k] = logWeight;
    }
    return cloud;
  }
}
