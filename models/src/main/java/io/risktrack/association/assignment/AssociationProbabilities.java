package io.risktrack.association.assignment;

import java.util.Arrays;

/**
 * How tracks share a scan's detections, over all matchings and not just the best: loopy belief
 * propagation (Williams and Lau 2014). It is exact where the allowed pairs form no cycle.
 */
final class AssociationProbabilities {

  private static final int MAX_ROUNDS = 50;
  private static final double TOLERANCE = 1e-3;

  private final int[][] columns;

  /** The message from each track to each of its detections: its odds of taking that one. */
  private final double[][] bids;

  /** For each detection, 1 plus the sum of its bids. */
  private final double[] demand;

  /**
   * Solves one scan.
   *
   * @param columns for each track, the detections in its gate
   * @param weights the weight of each such pair, against 1 for the two staying unpaired
   */
  AssociationProbabilities(int[][] columns, double[][] weights, int detections) {
    this.columns = columns;
    bids = new double[weights.length][];
    Arrays.setAll(bids, track -> new double[weights[track].length]);
    demand = new double[detections];
    Arrays.fill(demand, 1);
    boolean changed = true;
    for (int round = 0; round < MAX_ROUNDS && changed; round++) {
      changed = false;
      for (int track = 0; track < weights.length; track++) {
        changed |= bid(track, weights[track]);
      }
    }
  }

  /** Renews one track's bids, and returns whether any changed. */
  private boolean bid(int track, double[] weights) {
    double total = 1;
    for (int pair = 0; pair < weights.length; pair++) {
      total += weights[pair] * availability(track, pair);
    }
    boolean changed = false;
    for (int pair = 0; pair < weights.length; pair++) {
      double bid = weights[pair] / Math.max(1, total - weights[pair] * availability(track, pair));
      double change = bid - bids[track][pair];
      changed |= Math.abs(change) > TOLERANCE * (1 + bid);
      demand[columns[track][pair]] += change;
      bids[track][pair] = bid;
    }
    return changed;
  }

  /** The factor, up to 1, by which the other tracks' claims reduce the weight of one pair. */
  double availability(int track, int pair) {
    return 1 / Math.max(1, demand[columns[track][pair]] - bids[track][pair]);
  }

  /** The probability that no track takes a detection. */
  double free(int detection) {
    return 1 / Math.max(1, demand[detection]);
  }
}
