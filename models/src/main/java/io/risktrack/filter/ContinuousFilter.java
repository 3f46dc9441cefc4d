package io.risktrack.filter;

import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Linearisation;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Estimator} and, if there is a constraint, Dey and Marcus's game for a Gaussian model.
 * The game's recursion (g, S, J) follows the emitted estimates; the estimator never sees it.
 *
 * <p>A calibrated constraint adds a {@link ManoeuvreTest}. Whatever that finds is withdrawn from
 * the step's credit, which can only raise the cost, so a cost of at most 0 still proves the bound.
 */
public final class ContinuousFilter implements Filter {
  /** The manoeuvre test's part in the cost, where there is no test. */
  public static final double NO_ALARM = Double.NEGATIVE_INFINITY;

  private static final String GAME_BREAKDOWN =
      "mu is too large for this step's uncertainty, so the worst-case cost starts again";

  private final Estimator estimator;
  private final Motion motion;
  private final @Nullable Constraint constraint;
  private final ManoeuvreTest test;

  public ContinuousFilter(Estimator estimator, StateSpace space, @Nullable Constraint constraint) {
    this.estimator = estimator;
    this.constraint = constraint;
    this.test = new ManoeuvreTest(space, estimator.isNeutral());
    this.motion = gameMotion(space, constraint);
  }

  /** The game assumes the first mode of motion or, if it is calibrated, the liveliest. */
  public static Motion gameMotion(StateSpace space, @Nullable Constraint constraint) {
    return space.mode(
        constraint != null && constraint.calibrated() ? space.motion().liveliest() : 0);
  }

  @Override
  public String layout() {
    return estimator.layout() + " of " + motion.state();
  }

  @Override
  public boolean start(FilterState state, Step step, long seed, Estimate estimate) {
    Optional<Estimator.First> first = estimator.start(step, seed, estimate);
    if (first.isEmpty()) {
      return false;
    }
    Estimator.Pass pass = first.get().pass();
    keep(pass, state, estimate);
    if (constraint != null) {
      state.setGame(begin(constraint, first.get().prior(), pass.evidence(), pass, estimate));
    }
    return true;
  }

  @Override
  public void advance(FilterState state, Step step, Estimate estimate) {
    Estimator.Pass pass = estimator.advance(state.belief(), step, estimate);
    keep(pass, state, estimate);
    if (constraint == null) {
      state.dropGame();
      return;
    }
    Unpacker stored = new Unpacker(state.game());
    int dimension = pass.own().dimension();
    int tested = dimension * (dimension + 3) / 2 + 1 + test.size();
    if (!stored.hasMore() || (constraint.calibrated() && state.game().length != tested)) {
      state.setGame(begin(constraint, pass.own(), List.of(), pass, estimate));
      return;
    }
    Gaussian game = motion.predict(stored.gaussian(dimension), step.dt());
    double carried = stored.number();
    double[] numbers = stored.array(constraint.calibrated() ? test.size() : 0);
    double alarm =
        constraint.calibrated()
            ? test.advance(
                numbers, game, step, pass.evidence(), estimate.innovations(), constraint.credit())
            : NO_ALARM;
    state.setGame(
        play(constraint, game, carried, alarm, pass.evidence(), pass, estimate)
            .add(numbers)
            .toArray());
  }

  private double[] begin(
      Constraint constraint,
      Gaussian prior,
      List<Linearisation> evidence,
      Estimator.Pass pass,
      Estimate estimate) {
    Packer game =
        play(constraint, prior, constraint.initialCost(), NO_ALARM, evidence, pass, estimate);
    return (constraint.calibrated() ? game.add(test.start(pass.own())) : game).toArray();
  }

  private static void keep(Estimator.Pass pass, FilterState state, Estimate estimate) {
    state.setBelief(pass.state());
    estimate.setBelief(pass.own());
  }

  private static Packer play(
      Constraint constraint,
      Gaussian predicted,
      double carried,
      double alarm,
      List<Linearisation> evidence,
      Estimator.Pass pass,
      Estimate estimate) {
    double mu = constraint.mu();
    Gaussian game = predicted;
    double cost = carried;
    for (Linearisation measurement : evidence) {
      Update update = Update.of(game, measurement);
      cost -= update.distance() / (2 * mu);
      game = update.posterior();
    }
    SimpleMatrix weight =
        constraint.calibrated()
            ? Risk.NEUTRAL.weightFor(evidence, game.dimension())
            : pass.weight();
    Optional<Tilt> tilt = Tilt.of(game.covariance(), mu, weight);
    if (tilt.isEmpty()) {
      estimate.setBreakdown(GAME_BREAKDOWN);
      game = pass.own();
      cost = constraint.initialCost();
      tilt = Tilt.of(game.covariance(), mu, weight);
    }
    if (tilt.isEmpty()) {
      estimate.setVerdict(Verdict.INFEASIBLE, Double.NaN, Double.NaN);
      return new Packer().add(game).add(0);
    }
    SimpleMatrix own = pass.own().mean();
    double excess = tilt.get().excess(game.mean(), own) / mu;
    double withdrawn = Math.max(0, alarm - cost - excess);

    double share = judge(constraint, cost + withdrawn, excess, estimate);
    SimpleMatrix emitted = share == 1 ? own : game.mean().plus(share, own.minus(game.mean()));
    estimate.setMean(emitted);
    return new Packer()
        .add(tilt.get().apply(game, emitted))
        .add(constraint.carried(estimate.worstCaseCost() - withdrawn));
  }

  /**
   * Gives the estimate its verdict.
   *
   * @param cost the worst-case cost of the minimax estimate g
   * @param excess what the filter's own estimate m costs beyond that
   * @return how far to go from g toward m for the estimate to emit
   */
  public static double judge(Constraint constraint, double cost, double excess, Estimate estimate) {
    double own = cost + excess;
    if (constraint.mode() == Constraint.Mode.MINIMAX) {
      estimate.setVerdict(Verdict.MET, cost, own);
      return 0;
    }
    if (own <= 0 || constraint.mode() == Constraint.Mode.WATCH) {
      estimate.setVerdict(own <= 0 ? Verdict.MET : Verdict.VIOLATED, own, own);
      return 1;
    }
    estimate.setVerdict(Verdict.OVERRIDDEN, 0, own);
    return cost < 0 ? Math.sqrt(-cost / excess) : 0;
  }
}
