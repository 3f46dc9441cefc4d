package io.risktrack.filter.chain;

import io.risktrack.filter.Constraint;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.FilterState;
import io.risktrack.filter.Risk;
import io.risktrack.filter.ShiryaevRoberts;
import io.risktrack.filter.Step;
import io.risktrack.filter.Verdict;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import io.risktrack.motion.MarkovChain;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Measurement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Neutral, risk-sensitive, minimax and mixed estimates of a Markov chain (Dey and Marcus, Theorems
 * 3.1 and 4.1). The belief is the log information vector q and the log risk; the game is the vector
 * s of worst costs of the paths that end in each state.
 */
public final class ChainFilter implements Filter {
  /** The most elements of the transition matrix that one gap may visit. */
  private static final long MOST_WORK = 100_000_000;

  private static final double[] NOTHING = {};

  private final MarkovChain chain;
  private final double[] logPrior;
  private final Risk risk;
  private final @Nullable Constraint constraint;
  private final long mostTransitions;
  private final boolean calibrated;
  private final boolean shadowed;
  private final int testSize;

  /**
   * What a calibrated constraint keeps after its game.
   *
   * @param neutral the log probabilities with no theta, or nothing if the filter has none either
   */
  private record Test(double[] statistic, double[] neutral) {}

  public ChainFilter(
      MarkovChain chain, Prior.Probabilities prior, Risk risk, @Nullable Constraint constraint) {
    this.chain = chain;
    this.logPrior = Arrays.stream(prior.values()).map(StrictMath::log).toArray();
    this.risk = risk;
    this.constraint = constraint;
    this.calibrated = constraint != null && constraint.calibrated();
    this.shadowed = calibrated && risk.theta() != 0;
    this.testSize = ShiryaevRoberts.SIZE + (shadowed ? chain.size() : 0);
    long elements =
        chain.arrivals().stream().mapToLong(column -> column.sources().length + 50L).sum();
    this.mostTransitions = Math.max(1, MOST_WORK / elements);
  }

  @Override
  public String layout() {
    return "hmm in " + chain.size() + " states of " + chain.state();
  }

  @Override
  public boolean start(FilterState state, Step step, long seed, Estimate estimate) {
    finish(state, logPrior.clone(), newGame(logPrior), newTest(logPrior), 0, step, estimate);
    return true;
  }

  @Override
  public void advance(FilterState state, Step step, Estimate estimate) {
    Unpacker stored = new Unpacker(state.belief());
    double[] information = stored.array(chain.size());
    boolean fresh =
        state.game().length == 0 || (calibrated && state.game().length != chain.size() + testSize);
    Unpacker played = new Unpacker(state.game());
    double[] game = fresh ? newGame(information) : played.array(chain.size());
    double[] statistic =
        fresh || !calibrated ? ShiryaevRoberts.start() : played.array(ShiryaevRoberts.SIZE);
    double[] neutral =
        !shadowed ? NOTHING : fresh ? information.clone() : played.array(chain.size());
    for (long i = transitions(step.dt()); i > 0; i--) {
      information = move(information, 1, LogWeights::sum);
      game = constraint == null ? game : move(game, 1 / constraint.mu(), LogWeights::max);
      neutral = move(neutral, 1, LogWeights::sum);
    }
    finish(state, information, game, new Test(statistic, neutral), stored.number(), step, estimate);
  }

  long transitions(double dt) {
    return Math.min(chain.transitions(dt), mostTransitions);
  }

  double[] logPrior() {
    return logPrior;
  }

  /** Moves log probabilities on over a gap. */
  double[] predict(double[] logs, double dt) {
    double[] moved = logs;
    for (long i = transitions(dt); i > 0; i--) {
      moved = move(moved, 1, LogWeights::sum);
    }
    return moved;
  }

  private double[] newGame(double[] logs) {
    double cost = constraint == null ? 0 : constraint.initialCost();
    return Arrays.stream(logs).map(log -> calibrated ? log + cost : log).toArray();
  }

  private Test newTest(double[] logs) {
    return new Test(ShiryaevRoberts.start(), shadowed ? logs.clone() : NOTHING);
  }

  private double[] move(double[] logs, double scale, ToDoubleFunction<double[]> combine) {
    double[] next = new double[logs.length];
    for (int to = 0; to < next.length; to++) {
      MarkovChain.Arrivals arrivals = chain.arrivals().get(to);
      double[] terms = new double[arrivals.sources().length];
      for (int k = 0; k < terms.length; k++) {
        terms[k] = logs[arrivals.sources()[k]] + scale * arrivals.logChances()[k];
      }
      next[to] = combine.applyAsDouble(terms);
    }
    return next;
  }

  private void finish(
      FilterState state,
      double[] information,
      double[] game,
      Test test,
      double logRisk,
      Step step,
      Estimate estimate) {
    List<Measurement> used = new ArrayList<>();
    double logRatio = 0;
    for (int k = 0; k < step.measurements().size(); k++) {
      StateResiduals fit = new StateResiduals(chain, step.measurements().get(k));
      if (fit.admit(LogWeights.weights(information), k, estimate.innovations())) {
        used.add(step.measurements().get(k));
        logRatio += calibrated ? fit.logRatio(shadowed ? test.neutral : information) : 0;
        Arrays.setAll(test.neutral, i -> test.neutral[i] + fit.logLikelihood(i));
        for (int i = 0; i < information.length; i++) {
          information[i] += fit.logLikelihood(i);
          game[i] -=
              constraint == null
                  ? 0
                  : fit.price(i, constraint.measurementWeight()) / constraint.mu();
        }
      }
    }
    double[] probabilities = LogWeights.weights(information);
    normalise(information);
    StateSelector choices = StateSelector.of(chain, weight(risk, used, probabilities));
    int own =
        used.isEmpty() && risk.weight() == null
            ? LogWeights.indexOfMax(probabilities)
            : choices.cheapest(information, risk.theta(), j -> true);
    int emitted = own;
    if (constraint == null) {
      state.dropGame();
    } else {
      StateSelector stakes =
          calibrated && risk.weight() != null
              ? StateSelector.of(chain, weight(Risk.NEUTRAL, used, probabilities))
              : choices;
      double alarm =
          calibrated
              ? ShiryaevRoberts.update(test.statistic, 0, logRatio, constraint.credit())
              : Double.NEGATIVE_INFINITY;
      double withdrawn =
          Math.max(0, alarm - StateSelector.cost(game, StateSelector.WORST, stakes.losses(own)));
      Arrays.setAll(game, i -> game[i] + withdrawn);
      emitted =
          constrain(
              constraint,
              stakes,
              admissible -> choices.cheapest(information, risk.theta(), j -> admissible[j]),
              game,
              own,
              estimate);
      double cost = estimate.worstCaseCost();
      double[] losses = stakes.losses(emitted);
      Arrays.setAll(game, i -> game[i] + losses[i] - (cost - constraint.carried(cost - withdrawn)));
      if (shadowed) {
        normalise(test.neutral);
      }
      state.setGame(
          calibrated
              ? new Packer().add(game).add(test.statistic).add(test.neutral).toArray()
              : game);
    }
    double[] losses = choices.losses(own);
    Arrays.setAll(information, i -> information[i] + risk.theta() * losses[i]);
    estimate.setRisk(risk.theta(), risk.theta() == 0 ? logRisk : logRisk + normalise(information));
    estimate.setMean(Matrices.column(chain.values()[emitted]));
    estimate.setCell(emitted, probabilities);
    state.setBelief(new Packer().add(information).add(estimate.logRisk()).toArray());
  }

  private SimpleMatrix weight(Risk risk, List<Measurement> used, double[] probabilities) {
    SimpleMatrix at = Matrices.column(chain.values()[LogWeights.indexOfMax(probabilities)]);
    List<Linearisation> evidence =
        risk.weight() == null ? used.stream().map(m -> m.linearise(at)).toList() : List.of();
    return risk.weightFor(evidence, chain.state().size());
  }

  static double normalise(double[] logs) {
    double total = LogWeights.sum(logs);
    Arrays.setAll(logs, i -> logs[i] - total);
    return total;
  }

  /** Returns the state to emit. The function picks the best of the admissible states. */
  private int constrain(
      Constraint constraint,
      StateSelector choices,
      ToIntFunction<boolean[]> best,
      double[] game,
      int own,
      Estimate estimate) {
    double ownCost = StateSelector.cost(game, StateSelector.WORST, choices.losses(own));
    boolean watching = constraint.mode() == Constraint.Mode.WATCH;
    int emitted = own;
    Verdict verdict = ownCost <= 0 || !watching ? Verdict.MET : Verdict.VIOLATED;
    if (constraint.mode() == Constraint.Mode.MINIMAX || (ownCost > 0 && !watching)) {
      emitted = choices.cheapest(game, StateSelector.WORST, j -> true);
      if (StateSelector.cost(game, StateSelector.WORST, choices.losses(emitted)) > 0) {
        verdict = Verdict.INFEASIBLE;
      } else if (constraint.mode() == Constraint.Mode.MIXED) {
        emitted = best.applyAsInt(choices.admissible(game));
        verdict = Verdict.OVERRIDDEN;
      }
    }
    estimate.setVerdict(
        verdict, StateSelector.cost(game, StateSelector.WORST, choices.losses(emitted)), ownCost);
    return emitted;
  }
}
