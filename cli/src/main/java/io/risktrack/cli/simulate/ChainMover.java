package io.risktrack.cli.simulate;

import io.risktrack.motion.MarkovChain;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.StateNoiseSensor;
import org.ejml.simple.SimpleMatrix;

/** Walks a chain's states. */
final class ChainMover extends Mover {
  private final MarkovChain chain;
  private final Dice dice;
  private int cell;

  ChainMover(MarkovChain chain, Prior.Probabilities prior, Dice dice) {
    this.chain = chain;
    this.dice = dice;
    cell = dice.pick(prior.values());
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
      cell = dice.pick(chances);
    }
    state = chain.values()[cell];
  }

  @Override
  SimpleMatrix noise(Sensor sensor) {
    return sensor instanceof StateNoiseSensor varying ? varying.noises().get(cell) : sensor.noise();
  }

  @Override
  String label() {
    return chain.labels().get(cell);
  }
}
