package io.risktrack.analysis.simulate;

import io.risktrack.motion.MarkovChain;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Sensor;
import org.ejml.simple.SimpleMatrix;

/** Walks a chain's states. */
final class ChainTarget extends SimulatedTarget {
  private final MarkovChain chain;
  private final Sampler sampler;
  private int cell;

  ChainTarget(MarkovChain chain, Prior.Probabilities prior, Sampler sampler) {
    this.chain = chain;
    this.sampler = sampler;
    cell = sampler.pick(prior.values());
    state = chain.values()[cell];
  }

  @Override
  void advance(double dt) {
    for (long i = Math.min(chain.transitions(dt), 100_000); i > 0; i--) {
      double[] chances = new double[chain.size()];
      for (int to = 0; to < chances.length; to++) {
        MarkovChain.Arrivals arrivals = chain.arrivals().get(to);
        for (int k = 0; k < arrivals.sources().length; k++) {
          chances[to] +=
              arrivals.sources()[k] == cell ? StrictMath.exp(arrivals.logChances()[k]) : 0;
        }
      }
      cell = sampler.pick(chances);
    }
    state = chain.values()[cell];
  }

  @Override
  SimpleMatrix noise(Sensor sensor) {
    return sensor.noiseByState().isEmpty() ? sensor.noise() : sensor.noiseByState().get(cell);
  }

  @Override
  String label() {
    return chain.labels().get(cell);
  }
}
