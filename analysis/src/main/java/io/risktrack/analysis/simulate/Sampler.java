package io.risktrack.analysis.simulate;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.Seeds;
import io.risktrack.prior.Prior;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Seeded draws from the distributions that models use. */
public final class Sampler {
  private final Random random;

  public Sampler(long seed) {
    random = new Random(Seeds.mix(seed + Seeds.GAMMA));
  }

  public double uniform(double from, double to) {
    return from + (to - from) * random.nextDouble();
  }

  public boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  public double normal() {
    return random.nextGaussian();
  }

  public SimpleMatrix normals(int count) {
    return Matrices.column(DoubleStream.generate(this::normal).limit(count).toArray());
  }

  /** The mean plus Gaussian noise with this covariance. */
  public double[] around(double[] mean, SimpleMatrix covariance) {
    SimpleMatrix root = Matrices.root(covariance);
    return root.getNumCols() == 0
        ? mean
        : Matrices.elements(Matrices.column(mean).plus(root.mult(normals(root.getNumCols()))));
  }

  /** An index, by weights that sum to 1. */
  public int pick(double[] weights) {
    double left = random.nextDouble();
    int index = 0;
    while (index < weights.length - 1 && (left -= weights[index]) >= 0) {
      index++;
    }
    return index;
  }

  public int poisson(double mean) {
    int count = 0;
    for (double waited = random.nextExponential();
        waited < mean;
        waited += random.nextExponential()) {
      count++;
    }
    return count;
  }

  /** A state from a prior that gives one. */
  double[] from(Prior prior) {
    if (prior instanceof Prior.Points points) {
      return points.points()[pick(points.weights())];
    }
    if (prior instanceof Prior.Uniform box) {
      return IntStream.range(0, box.lower().length)
          .mapToDouble(i -> uniform(box.lower()[i], box.upper()[i]))
          .toArray();
    }
    Prior.Mixture mixture = (Prior.Mixture) prior;
    Gaussian part = mixture.parts().get(pick(mixture.weights()));
    return around(part.centre(), part.covariance());
  }
}
