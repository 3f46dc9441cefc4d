package io.risktrack.filter.kalman;

import io.risktrack.filter.EchoScreen;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Estimator;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.Tilt;
import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Measurement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ejml.simple.SimpleMatrix;

/**
 * The risk-sensitive Riccati filter (Dey and Charalambous 1998, Theorem 3.1): a Kalman filter whose
 * covariance is inflated after each step by the cost of that step's error. Its state is the mean,
 * the covariance and the log risk.
 */
public final class RiccatiEstimator implements Estimator {
  private final StateSpace space;
  private final Motion motion;
  private final Approximation approximation;

  public RiccatiEstimator(StateSpace space, Approximation approximation) {
    this.space = space;
    this.motion = space.mode(0);
    this.approximation = approximation;
  }

  @Override
  public String layout() {
    return approximation == Approximation.TANGENT ? "kalman" : "central-difference";
  }

  @Override
  public boolean isNeutral() {
    return space.risk().theta() == 0;
  }

  @Override
  public Optional<First> start(Step step, long seed, Estimate estimate) {
    return space
        .start(step, false)
        .map(
            start -> {
              Gaussian prior = start.belief().moments();
              return new First(prior, finish(prior, 0, step, start.spent(), estimate));
            });
  }

  @Override
  public Pass advance(double[] state, Step step, Estimate estimate) {
    Unpacker stored = new Unpacker(state);
    Gaussian predicted =
        approximation.predict(stored.gaussian(space.dimension()), motion, step.dt());
    return finish(predicted, stored.number(), step, Set.of(), estimate);
  }

  private Pass finish(
      Gaussian predicted, double logRisk, Step given, Set<Integer> spent, Estimate estimate) {
    Step step = EchoScreen.apply(given, () -> predicted);
    Gaussian belief = predicted;
    List<Linearisation> evidence = new ArrayList<>();
    List<Linearisation> weighed = new ArrayList<>();
    for (int i = 0; i < step.measurements().size(); i++) {
      Measurement measurement = step.measurements().get(i);
      if (spent.contains(i)) {
        weighed.add(measurement.linearise(predicted.mean()));
        continue;
      }
      Instrument instrument = measurement.instrument();
      Update update = Update.of(belief, approximation.linearise(belief, measurement));
      if (estimate
          .innovations()
          .admit(i, instrument, update.distance(), update.covariance().determinant())) {
        update = update.withTails(instrument);
        belief = update.posterior();
        evidence.add(update.measurement());
      }
    }
    weighed.addAll(evidence);
    SimpleMatrix weight = space.risk().weightFor(weighed, space.dimension());
    Tilt tilt = Tilt.forStep(belief.covariance(), space.risk().theta(), weight, logRisk, estimate);
    Packer state = new Packer().add(tilt.apply(belief, belief.mean())).add(estimate.logRisk());
    return new Pass(state.toArray(), belief, evidence, weight);
  }
}
