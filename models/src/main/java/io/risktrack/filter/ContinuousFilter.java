package io.risktrack.filter;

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
 */
public final class ContinuousFilter implements Filter {
  private static final String GAME_BREAKDOWN =
      "mu is too large for this step's uncertainty, so the worst-case cost starts again";

  private final Estimator estimator;
  private final Motion motion;
  private final @Nullable Constraint constraint;

  /** The motion is the one that the game assumes, over the whole state with its biases. */
  public ContinuousFilter(Estimator estimator, Motion motion, @Nullable Constraint constraint) {
    this.estimator = estimator;
    this.motion = motion;
    this.constraint = constraint;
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
      state.setGame(play(constraint, first.get().prior(), 0, pass.evidence(), pass, estimate));
    }
    return true;
  }

  @Override
  public void advance(FilterState state, Step step, Estimate estimate) {
    Estimator.Pass pass = estimator.advance(state.belief(), step, estimate);
    keep(pass, state, estimate);
    if (constraint == null) {
      state.dropGame();
    } else if (state.game().length == 0) {
      state.setGame(play(constraint, pass.own(), 0, List.of(), pass, estimate));
    } else {
      Unpacker stored = new Unpacker(state.game());
      Gaussian game = motion.predict(stored.gaussian(pass.own().dimension()), step.dt());
      state.setGame(play(constraint, game, stored.number(), pass.evidence(), pass, estimate));
    }
  }

  private static void keep(Estimator.Pass pass, FilterState state, Estimate estimate) {
    state.setBelief(pass.state());
    estimate.setBelief(pass.own());
  }

  private static double[] play(
      Constraint constraint,
      Gaussian predicted,
      double carried,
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
    Optional<Tilt> tilt = Tilt.of(game.covariance(), mu, pass.weight());
    if (tilt.isEmpty()) {
      estimate.setBreakdown(GAME_BREAKDOWN);
      game = pass.own();
      cost = 0;
      tilt = Tilt.of(game.covariance(), mu, pass.weight());
    }
    if (tilt.isEmpty()) {
      estimate.setVerdict(Verdict.INFEASIBLE, Double.NaN, Double.NaN);
      return new Packer().add(game).add(0).toArray();
    }
    SimpleMatrix own = pass.own().mean();
    double share = judge(constraint, cost, tilt.get().excess(game.mean(), own) / mu, estimate);
    SimpleMatrix emitted = share == 1 ? own : game.mean().plus(share, own.minus(game.mean()));
    estimate.setMean(emitted);
    return new Packer()
        .add(tilt.get().apply(game, emitted))
        .add(constraint.carried(estimate.worstCaseCost()))
        .toArray();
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
