package io.risktrack.association.existence;

import io.risktrack.association.gating.GatedScan;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.scan.Scan;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.TwoStationEvidence;
import io.risktrack.math.ChiSquared;
import io.risktrack.math.LogWeights;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Tells targets from ghosts where only two stations see. Any two bearings that cross then make a
 * track that never misses, so scores cannot decide. All such crossings are kept as rivals. One is
 * released for confirmation only when it is almost surely in the best matching of the two stations'
 * bearings, by how well each crossing's motion fits the model.
 */
public final class Deghoster {
  /** The log weight of a matched pair of bearings, against leaving both unexplained. */
  private static final double MATCHED = 6;

  /** A real target manoeuvres beyond the model, so its fit counts for only this much. */
  private static final double TEMPER = 0.5;

  /** A rival ends if its speed is this many sigmas out, by the prior. */
  private static final double TOO_FAST = 3;

  /** In scans. */
  private static final double FIT_MEMORY = 400;

  private static final double PROBABILITY_MEMORY = 20;

  private static final int ROUNDS = 100;

  private Deghoster() {}

  /**
   * Notes which bearing of a scan each two-station track follows, and how well beside its rivals.
   */
  public static <T> void compareFits(
      List<GatedScan.Covered<T>> covered, double[][] ratios, double[][] shares, Scan<T> scan) {
    record Fit(TwoStationEvidence evidence, double logRatio) {}
    Map<Integer, List<Fit>> byBearing = new TreeMap<>();
    for (int row = 0; row < covered.size(); row++) {
      TwoStationEvidence evidence = covered.get(row).track().twoStation;
      if (evidence == null) {
        continue;
      }
      double hit = Arrays.stream(shares[row]).sum();
      GatedScan.Pair<T> pair =
          hit > 0.5 ? covered.get(row).pairs().get(LogWeights.indexOfMax(shares[row])) : null;
      evidence.see(
          scan.sensor(),
          pair == null ? TwoStationEvidence.MISSED : pair.side().detection().serial(),
          scan.end());
      if (pair != null) {
        double logRatio = StrictMath.log(Arrays.stream(ratios[row]).sum());
        byBearing
            .computeIfAbsent(pair.index(), index -> new ArrayList<>())
            .add(new Fit(evidence, logRatio));
      }
    }
    for (List<Fit> rivals : byBearing.values()) {
      List<Fit> settled = rivals.stream().filter(rival -> rival.evidence.isSettled()).toList();
      double mean = settled.stream().mapToDouble(Fit::logRatio).average().orElse(0);
      settled.forEach(
          rival -> rival.evidence.fit += rival.logRatio - mean - rival.evidence.fit / FIT_MEMORY);
      // Nothing has yet spoken against a newcomer, so it starts level with the best.
      double best = settled.stream().mapToDouble(rival -> rival.evidence.fit).max().orElse(0);
      rivals.stream()
          .filter(rival -> !rival.evidence.isSettled())
          .forEach(rival -> rival.evidence.fit = Math.max(rival.evidence.fit, best));
    }
  }

  /**
   * Updates each rival's probability of being a target. Bearings are the nodes of a graph and
   * tracks its edges, and belief propagation gives each edge's probability of being in the
   * matching.
   */
  static <T> void match(TileStep<T> step) {
    AssociationOptions options = step.options;
    Map<Set<Long>, BernoulliTrack<T>> byPair = new HashMap<>();
    List<TwoStationEvidence> edges = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    Map<Long, Integer> nodes = new HashMap<>();
    double[] newborn = step.filter.birth(Place.ORIGIN, 0);
    for (BernoulliTrack<T> track : step.tile.tracks.all()) {
      TwoStationEvidence evidence = track.twoStation;
      if (evidence != null
          && !track.ended
          && evidence.bearings[0] != TwoStationEvidence.MISSED
          && evidence.bearings[1] != TwoStationEvidence.MISSED) {

        // Tracks that do not compete can drift onto the same two lines. The older one stays.
        BernoulliTrack<T> twin =
            byPair.putIfAbsent(
                Set.copyOf(Arrays.stream(evidence.bearings).boxed().toList()), track);
        if (twin != null) {
          if (!track.isConfirmed()) {
            step.endTrack(track);
          }
          continue;
        }
        double still =
            step.filter.distance(
                track.belief.merged(),
                newborn,
                step.filter.layout.velocity(),
                options.dimensions());
        if (!track.isConfirmed()
            && evidence.isSettled()
            && still > ChiSquared.quantile(2, TOO_FAST)) {
          step.endTrack(track);
          continue;
        }
        edges.add(evidence);
        double unproven = Math.min(0, track.score - options.confirm() / 2);
        double fit = Math.max(-20, Math.min(20, TEMPER * evidence.fit));
        weights.add(
            track.existence(options) * StrictMath.exp(MATCHED + unproven + fit - still / 2));
        Arrays.stream(evidence.bearings)
            .forEach(bearing -> nodes.putIfAbsent(bearing, nodes.size()));
      }
    }
    int[][] ends =
        edges.stream()
            .map(edge -> Arrays.stream(edge.bearings).mapToInt(nodes::get).toArray())
            .toArray(int[][]::new);
    double[][] bids = new double[ends.length][2];
    double[] demand = new double[nodes.size()];
    for (int round = 0; round < ROUNDS; round++) {
      for (int edge = 0; edge < ends.length; edge++) {
        for (int end = 0; end < 2; end++) {
          double bid =
              weights.get(edge)
                  / (1 + Math.max(0, demand[ends[edge][1 - end]] - bids[edge][1 - end]));
          demand[ends[edge][end]] += bid - bids[edge][end];
          bids[edge][end] = bid;
        }
      }
    }

    for (int edge = 0; edge < ends.length; edge++) {
      TwoStationEvidence evidence = edges.get(edge);
      double probability = bids[edge][0] / (1 + demand[ends[edge][0]]);
      evidence.probability +=
          evidence.isSettled() ? (probability - evidence.probability) / PROBABILITY_MEMORY : 0;
    }
  }
}
