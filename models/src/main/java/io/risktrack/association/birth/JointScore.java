package io.risktrack.association.birth;

import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.PastScan;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.state.Explanation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The log likelihood ratio of a set of explanations together. Within each scan they take their
 * shares of its detections in turn, each of what those before it have left. That is exact where
 * they want different detections or all want the same ones, and near it in between.
 */
final class JointScore {
  /** One explanation's odds of taking each of some detections of a scan, against a miss. */
  private record Bid(int explanation, Contest contest, int[] detections, double[] odds) {}

  /** One scan. Its log ratio is that of its bids together, over that of all of them missing. */
  private static final class Contest {
    /** Of the chosen explanations, in their order. */
    final List<Bid> bids = new ArrayList<>(2);

    double ratio;
  }

  private final List<List<Bid>> bids = new ArrayList<>();
  private final List<Set<Integer>> rivals = new ArrayList<>();
  private final boolean[] chosen;

  /** Each explanation's log odds if every scan had missed it. */
  private final double[] unheard;

  /** For each detection, the probability that none of the chosen takes it. */
  private final double[] left;

  <T> JointScore(List<Explanation<T>> all) {
    chosen = new boolean[all.size()];
    unheard = new double[all.size()];
    IdentityHashMap<PastScan<T>, Contest> contests = new IdentityHashMap<>();
    IdentityHashMap<Leftover<T>, Integer> numbers = new IdentityHashMap<>();
    Map<Integer, List<Integer>> takers = new HashMap<>();
    for (Explanation<T> explanation : all) {
      int own = bids.size();
      bids.add(new ArrayList<>());
      rivals.add(new LinkedHashSet<>());
      unheard[own] = explanation.score() + AssociationOptions.PRIOR_LOG_ODDS;
      for (Explanation.Look<T> look : explanation.looks) {
        List<Explanation.Claim<T>> claims = look.claims();
        if (claims.isEmpty()) {
          continue;
        }
        double missed =
            Math.max(1e-12, 1 - claims.stream().mapToDouble(Explanation.Claim::share).sum());
        int[] detections = new int[claims.size()];
        double[] odds = new double[claims.size()];
        for (int k = 0; k < odds.length; k++) {
          detections[k] = numbers.computeIfAbsent(claims.get(k).leftover(), any -> numbers.size());
          odds[k] = claims.get(k).share() / missed;
        }
        Contest contest = contests.computeIfAbsent(look.scan(), any -> new Contest());
        bids.get(own).add(new Bid(own, contest, detections, odds));
        unheard[own] += StrictMath.log(missed);
      }
      for (Explanation.Claim<T> claim : explanation.chosen()) {
        List<Integer> others =
            takers.computeIfAbsent(numbers.get(claim.leftover()), any -> new ArrayList<>());
        rivals.get(own).addAll(others);
        others.add(own);
      }
      rivals.get(own).forEach(other -> rivals.get(other).add(own));
    }
    left = new double[numbers.size()];
    Arrays.fill(left, 1);
  }

  boolean isChosen(int explanation) {
    return chosen[explanation];
  }

  /** Those that have taken one of its detections too. */
  Set<Integer> rivals(int explanation) {
    return rivals.get(explanation);
  }

  /** About what {@link #flip} would return. */
  double estimate(int explanation) {
    if (chosen[explanation]) {
      double change = flip(explanation);
      flip(explanation);
      return change;
    }
    double product = 1;
    double gain = unheard[explanation];
    for (Bid bid : bids.get(explanation)) {
      product *= ratio(bid);
      if (product > 1e200) {
        gain += StrictMath.log(product);
        product = 1;
      }
    }
    return gain + StrictMath.log(product);
  }

  /** Chooses or drops an explanation, and returns what that adds to the score. */
  double flip(int explanation) {
    chosen[explanation] = !chosen[explanation];
    double change = chosen[explanation] ? unheard[explanation] : -unheard[explanation];
    for (Bid bid : bids.get(explanation)) {
      Contest contest = bid.contest;
      int turn = 0;
      while (turn < contest.bids.size() && contest.bids.get(turn).explanation < explanation) {
        turn++;
      }
      if (chosen[explanation]) {
        contest.bids.add(turn, bid);
      } else {
        reopen(contest.bids.remove(turn));
      }
      for (Bid each : contest.bids) {
        reopen(each);
      }
      double before = contest.ratio;
      contest.ratio = 0;
      for (Bid each : contest.bids) {
        double ratio = ratio(each);
        contest.ratio += StrictMath.log(ratio);
        for (int k = 0; k < each.odds.length; k++) {
          double open = left[each.detections[k]];
          left[each.detections[k]] = Math.max(0, open - each.odds[k] * open / ratio);
        }
      }
      change += contest.ratio - before;
    }
    return change;
  }

  private void reopen(Bid bid) {
    for (int detection : bid.detections) {
      left[detection] = 1;
    }
  }

  private double ratio(Bid bid) {
    double ratio = 1;
    for (int k = 0; k < bid.odds.length; k++) {
      ratio += bid.odds[k] * left[bid.detections[k]];
    }
    return ratio;
  }
}
