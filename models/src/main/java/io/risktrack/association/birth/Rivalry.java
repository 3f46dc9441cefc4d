package io.risktrack.association.birth;

import io.risktrack.association.state.Explanation;
import io.risktrack.math.ChiSquared;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the set of explanations with the best joint score, and how near the best set without each
 * comes. The search is that of Kernighan and Lin (1970): a chain of the best changes, of which some
 * may be for the worse.
 */
final class Rivalry<T> {
  /** So many replacements are tried for each, and so many for one that would otherwise win. */
  private static final int FEW = 2;

  private static final int MANY = 16;

  /** A chain makes up to this many changes, as in five for five. */
  private static final int DEPTH = 10;

  /** A set must be better by this much to replace another, so that the search soon ends. */
  private static final double BETTER = 0.5;

  /** Explanations this near each other are of one target, so neither lessens the other's margin. */
  private static final double SAME = ChiSquared.quantile(2, 3);

  private final List<Explanation<T>> all;
  private final JointScore score;

  private final double decisive;

  private Rivalry(List<Explanation<T>> all, double decisive) {
    this.all = all;
    this.score = new JointScore(all);
    this.decisive = decisive;
  }

  /**
   * For each explanation in the best set, how much worse the best set without it is; 0 for the
   * rest.
   *
   * @param all in falling order of their scores
   * @param decisive a smaller margin need not be exact
   */
  static <T> double[] margins(List<Explanation<T>> all, double decisive) {
    Rivalry<T> rivalry = new Rivalry<>(all, decisive);
    JointScore score = rivalry.score;
    double[] margins = new double[all.size()];
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int i = 0; i < margins.length; i++) {
        if (!score.isChosen(i) && score.estimate(i) > BETTER && !(score.flip(i) > BETTER)) {
          score.flip(i);
        }
      }
      for (int i = 0; i < margins.length; i++) {
        margins[i] = score.isChosen(i) ? rivalry.challenge(i) : 0;
        changed |= margins[i] < 0;
      }
    }
    return margins;
  }

  /** Returns a chosen one's margin. If that is below zero, the better set has been taken. */
  private double challenge(int holder) {
    double dropped = score.flip(holder);
    double best = dropped;
    double bestOther = dropped;
    List<Integer> bestChain = List.of();
    List<Integer> challengers = changes(List.of(holder), MANY);
    for (int i = 0; i < challengers.size() && (i < FEW || -bestOther >= decisive); i++) {
      List<Integer> chain = new ArrayList<>(List.of(holder));
      double total = dropped;
      boolean other = true;
      for (List<Integer> next = challengers.subList(i, i + 1); !next.isEmpty(); ) {
        total += score.flip(next.get(0));
        chain.add(next.get(0));
        other &= all.get(holder).distance(all.get(next.get(0))) > SAME;
        bestOther = other ? Math.max(bestOther, total) : bestOther;
        if (total > best) {
          best = total;
          bestChain = List.copyOf(chain.subList(1, chain.size()));
        }
        next = chain.size() < DEPTH ? changes(chain, 1) : List.of();
      }
      chain.subList(1, chain.size()).forEach(score::flip);
    }
    if (best > BETTER) {
      bestChain.forEach(score::flip);
      return -best;
    }
    score.flip(holder);
    return Math.max(Double.MIN_VALUE, -bestOther);
  }

  /** The best few of the changes that a chain has made more attractive. */
  private List<Integer> changes(List<Integer> chain, int most) {
    Map<Integer, Double> gains = new LinkedHashMap<>();
    for (int changed : chain) {
      for (int rival : score.rivals(changed)) {
        if (score.isChosen(rival) == score.isChosen(changed) && !chain.contains(rival)) {
          gains.computeIfAbsent(rival, score::estimate);
        }
      }
    }
    return gains.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(most)
        .map(Map.Entry::getKey)
        .toList();
  }
}
