package io.risktrack.filter;

import io.risktrack.gaussian.Lineariser;
import io.risktrack.math.Packer;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Measurement;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An {@link Estimator} and, if there is a constraint, its {@link WorstCaseCost}. */
final class ContinuousFilter implements Filter {
  private final Estimator estimator;
  private final StateSpace space;
  private final @Nullable WorstCaseCost cost;
  private final Lineariser lineariser;
  private final Evidence evidence;

  ContinuousFilter(Estimator estimator, StateSpace space, @Nullable Constraint constraint) {
    this.estimator = estimator;
    this.space = space;
    this.cost =
        constraint == null ? null : new WorstCaseCost(constraint, space, estimator.isNeutral());
    this.lineariser = new Lineariser(space.dimension());
    this.evidence = new Evidence(space.dimension());
  }

  @Override
  public String layout() {
    return estimator.layout() + " of " + space.mode(0).state();
  }

  @Override
  public boolean start(FilterState state, Step step, long seed, Estimate estimate) {
    Optional<Estimator.First> first = estimator.start(step, seed, estimate);
    if (first.isEmpty()) {
      return false;
    }
    Estimator.Pass pass = first.get().pass();
    keep(pass, state, step, estimate);
    if (cost == null || straddles(pass, step)) {
      state.dropGame();
    } else {
      cost.start(
          state,
          Packer.of(first.get().prior()),
          evidence,
          weight(pass),
          Packer.of(pass.own()),
          estimate);
    }
    return true;
  }

  @Override
  public void advance(FilterState state, Step step, Estimate estimate) {
    Estimator.Pass pass = estimator.advance(state.belief(), step, estimate);
    keep(pass, state, step, estimate);
    if (cost == null || straddles(pass, step)) {
      state.dropGame();
    } else {
      cost.advance(state, step, evidence, weight(pass), Packer.of(pass.own()), estimate);
    }
  }

  /**
   * Whether the belief lies on both sides of a line array. The game has one Gaussian, which would
   * lie between them, so it waits until the side is known. A belief on one side is never wider than
   * the noise of the measurements that it has just taken, but for what theta adds.
   */
  private boolean straddles(Estimator.Pass pass, Step step) {
    double kept = 1 - Math.min(Math.max(0, space.risk().theta()), Tilt.LIMIT);
    return step.measurements().stream().anyMatch(Measurement::isAmbiguous)
        && pass.evidence().stream()
            .anyMatch(
                tangent ->
                    kept * tangent.information().mult(pass.own().covariance()).trace()
                        > tangent.noise().getNumRows());
  }

  private Evidence weight(Estimator.Pass pass) {
    return Evidence.of(pass.weight(), space.dimension());
  }

  /** On a later step, the evidence has a member for each measurement that is no outlier. */
  private void keep(Estimator.Pass pass, FilterState state, Step step, Estimate estimate) {
    state.setBelief(pass.state());
    estimate.setBelief(pass.own());
    evidence.clear();
    for (int i = 0; cost != null && evidence.size() < pass.evidence().size(); i++) {
      Instrument instrument = step.measurements().get(i).instrument();
      if (!estimate.innovations().isOutlier(i)) {
        Linearisation applied = pass.evidence().get(evidence.size());
        double widening =
            instrument.hasTails()
                ? applied.noise().get(0, 0) / instrument.sensor().covariance(0, 0)
                : 1;
        lineariser.load(applied, widening, evidence.spare());
        evidence.keep(instrument);
      }
    }
  }
}
