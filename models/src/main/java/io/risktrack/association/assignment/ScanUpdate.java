package io.risktrack.association.assignment;

import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.existence.Deghoster;
import io.risktrack.association.gating.GatedScan;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.scan.Scan;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.StationResiduals;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.TrackFilter;
import io.risktrack.math.Seeds;
import io.risktrack.sensor.Locus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Updates the tracks that one scan covers, by joint integrated probabilistic data association.
 * Sensors take their turns one scan at a time, as in Meyer, Braca, Willett and Hlawatsch (2017).
 *
 * <p>Each track's existence and state follow from its share of every detection in its gate. The
 * filters behind association need whole detections, so each detection is also given to at most one
 * track.
 */
public final class ScanUpdate<T> {
  /** A tentative track may score this much above the level of confirmation. */
  private static final double HEADROOM = 5;

  /** The scale of the noise on each pair's log weight. At 1, a lone track samples its shares. */
  private static final double PERTURBATION = 0.75;

  private final TileStep<T> step;
  private final AssociationOptions options;
  private final Scan<T> scan;
  private final SensorState<T> sensor;
  private final SensorModel model;
  private final List<GatedScan.Fix> fixes;
  private final List<GatedScan.Covered<T>> covered;
  private final double[] existence;

  /** For each track and pair: the likelihood ratio of the detection's being that track's. */
  private final double[][] ratios;

  /** For each track and pair: the probability of that, if the track's target exists. */
  private final double[][] shares;

  private final AssociationProbabilities probabilities;
  private final boolean[] taken;

  /** As an {@link Assigner}. */
  public static <T> List<Leftover<T>> assign(TileStep<T> step, GatedScan<T> gated) {
    return new ScanUpdate<>(step, gated).run();
  }

  private ScanUpdate(TileStep<T> step, GatedScan<T> gated) {
    this.step = step;
    options = step.options;
    scan = gated.scan();
    sensor = gated.sensor();
    model = gated.model();
    fixes = gated.fixes();
    covered = gated.covered();
    taken = new boolean[scan.detections().size()];
    existence = new double[covered.size()];
    ratios = new double[covered.size()][];
    shares = new double[covered.size()][];
    probabilities = solve();
  }

  private AssociationProbabilities solve() {
    double surplus = taken.length;
    for (int row = 0; row < existence.length; row++) {
      existence[row] = covered.get(row).track().claim(options);
      surplus -= existence[row] * covered.get(row).detection();
    }
    sensor.falseAlarms = sensor.clutter.expected(surplus);
    double[] clutter = new double[taken.length];
    Arrays.fill(clutter, sensor.falseAlarms);
    for (int i = 0; i < fixes.size(); i++) {
      GatedScan.Fix fix = fixes.get(i);
      clutter[i] =
          Math.max(
              clutter[i],
              fix.cells() * sensor.clutter.mappedDensity(fix.place(), fix.error().resolution()));
    }
    int[][] columns = new int[existence.length][];
    double[][] weights = new double[existence.length][];
    for (int row = 0; row < existence.length; row++) {
      double detection = covered.get(row).detection();
      List<GatedScan.Pair<T>> pairs = covered.get(row).pairs();
      columns[row] = new int[pairs.size()];
      weights[row] = new double[pairs.size()];
      ratios[row] = new double[pairs.size()];
      for (int k = 0; k < pairs.size(); k++) {
        columns[row][k] = pairs.get(k).index();
        ratios[row][k] = detection * pairs.get(k).density() / clutter[columns[row][k]];
        weights[row][k] = existence[row] * ratios[row][k] / (1 - existence[row] * detection);
      }
    }
    return new AssociationProbabilities(columns, weights, taken.length);
  }

  private List<Leftover<T>> run() {
    for (int row = 0; row < existence.length; row++) {
      weigh(row);
    }
    assignToConfirmed();
    assignToTentative();
    for (int row = 0; row < existence.length; row++) {
      move(row);
    }
    Deghoster.compareFits(covered, ratios, shares, scan);
    learnClutter();
    List<Leftover<T>> leftovers = new ArrayList<>(taken.length);
    for (int i = 0; i < taken.length; i++) {
      leftovers.add(new Leftover<>(scan.detections().get(i), probabilities.free(i), taken[i]));
    }
    return leftovers;
  }

  /** Updates a track's score, and finds its shares. */
  private void weigh(int row) {
    GatedScan.Covered<T> gated = covered.get(row);
    BernoulliTrack<T> track = gated.track();
    double total = 1 - gated.detection();
    shares[row] = new double[ratios[row].length];
    for (int k = 0; k < shares[row].length; k++) {
      shares[row][k] = ratios[row][k] * probabilities.availability(row, k);
      total += shares[row][k];
    }
    for (int k = 0; k < shares[row].length; k++) {
      shares[row][k] /= total;
    }
    double hit = 1 - (1 - gated.detection()) / total;
    if (track.isConfirmed() && gated.inView() && scan.share() == 1) {
      sensor.coverage.learn(
          model, step.tile.pooledRates, sensor.at, gated.state(), track.existence(options), hit);
    }
    boolean crossing =
        options.passive() == AssociationOptions.Passive.CROSSING && model.locus() == Locus.LINE;
    // Two stations' crossing has no rivals to race if its tones have matched it.
    boolean matched =
        track.twoStation == null
            && track.residuals.stations() <= 2
            && model.isTone(model.size() - 1);
    double tempering =
        crossing && !track.isConfirmed() && !matched
            ? BernoulliTrack.tempering(track.residuals.stations())
            : 1;
    track.score =
        Math.min(
            track.score + tempering * StrictMath.log(total),
            options.confirm() + (track.isConfirmed() ? 0 : HEADROOM));
    if (hit > 0.5) {
      track.lastHit = Math.max(track.lastHit, track.belief.time());
    }
    if (crossing) {
      double innovation = 0;
      for (int k = 0; k < shares[row].length; k++) {
        innovation +=
            shares[row][k] / Math.max(hit, 1e-9) * gated.pairs().get(k).posterior().innovation();
      }
      track.residuals.add(sensor.name, innovation, hit, gated.detection(), scan.middle());
    }
    step.touched.add(track);
  }

  /**
   * Matches the confirmed tracks that probably exist.
   *
   * <p>The best matching always gives the outer of two close detections to the outer track, which
   * pushes the tracks apart. Gumbel noise on the weights (perturb-and-MAP) makes the matching
   * nearly a sample, which has no such bias. The noise is a hash, so every run draws the same.
   */
  private void assignToConfirmed() {
    List<List<Assignment.Edge>> rows = new ArrayList<>(existence.length);
    for (int row = 0; row < existence.length; row++) {
      GatedScan.Covered<T> gated = covered.get(row);
      boolean exists = gated.track().isReportable(options);
      List<Assignment.Edge> edges = new ArrayList<>(exists ? ratios[row].length : 0);
      for (int k = 0; exists && k < ratios[row].length; k++) {
        double odds = ratios[row][k] / (1 - gated.detection());
        if (odds > 0.01 && shares[row][k] > 0.003) {
          GatedScan.Pair<T> pair = gated.pairs().get(k);
          double noise =
              PERTURBATION
                  * (gumbel(pair.side().detection().serial(), gated.track().number)
                      - gumbel(-scan.detections().get(0).serial(), gated.track().number));
          edges.add(new Assignment.Edge(pair.index(), -StrictMath.log(odds) - noise));
        }
      }
      rows.add(edges);
    }
    int[] detections = Assignment.solve(rows, taken.length);

    for (int row = 0; row < detections.length; row++) {
      List<GatedScan.Pair<T>> pairs = covered.get(row).pairs();
      for (int k = 0; k < pairs.size(); k++) {
        if (pairs.get(k).index() == detections[row]) {
          take(covered.get(row).track(), pairs.get(k));
        }
      }
    }
  }

  private static double gumbel(long serial, long track) {
    double uniform = ((Seeds.mix(Seeds.mix(serial) + track * Seeds.GAMMA) >>> 11) + 0.5) * 0x1p-53;
    return -StrictMath.log(-StrictMath.log(uniform));
  }

  /**
   * Each tentative track keeps the detection that is probably its own, the likeliest track first.
   */
  private void assignToTentative() {
    record Claim<T>(BernoulliTrack<T> track, GatedScan.Pair<T> pair) {}
    List<Claim<T>> claims = new ArrayList<>();
    for (int row = 0; row < existence.length; row++) {
      for (int k = 0; k < shares[row].length; k++) {
        if (shares[row][k] > 0.5 && !covered.get(row).track().isConfirmed()) {
          claims.add(new Claim<>(covered.get(row).track(), covered.get(row).pairs().get(k)));
        }
      }
    }
    claims.sort(Comparator.comparingDouble(claim -> -claim.track.score));
    for (Claim<T> claim : claims) {
      if (!taken[claim.pair.index()]) {
        take(claim.track, claim.pair);
      }
    }
  }

  /**
   * Only crossed bearings can tell which side of an array is the true one. Other filters keep both.
   */
  private void take(BernoulliTrack<T> track, GatedScan.Pair<T> pair) {
    taken[pair.index()] = true;
    track.detections.add(
        model.locus() == Locus.LINE
            ? pair.side().detection()
            : scan.detections().get(pair.index()));
    if (track.isConfirmed()) {
      sensor.coverage.extent.include(pair.side().measurement());
    }
  }

  /**
   * Updates a track's state. Plain shares make close tracks coalesce (Kropfreiter and others,
   * 2023), so a detection that a neighbour wants counts for less. With few stations that would
   * entrench ghosts.
   */
  private void move(int row) {
    List<GatedScan.Pair<T>> pairs = covered.get(row).pairs();
    if (pairs.isEmpty()) {
      return;
    }
    double[] weights = shares[row].clone();
    if (model.locus() != Locus.LINE
        || covered.get(row).track().residuals.stations() > StationResiduals.FEW) {
      double hit = 0;
      double sum = 0;
      for (int k = 0; k < weights.length; k++) {
        hit += weights[k];
        weights[k] *= probabilities.availability(row, k);
        sum += weights[k];
      }
      for (int k = 0; sum > 0 && k < weights.length; k++) {
        weights[k] *= hit / sum;
      }
    }
    List<TrackFilter.Posterior> posteriors = new ArrayList<>(pairs.size());
    pairs.forEach(pair -> posteriors.add(pair.posterior()));
    step.filter.update(covered.get(row).track().belief, posteriors, weights);
  }

  private void learnClutter() {
    double[] free = new double[taken.length];
    Arrays.setAll(free, probabilities::free);
    // A bearing that only a two-station track explains is still a target's.
    for (int row = 0; row < existence.length; row++) {
      BernoulliTrack<T> track = covered.get(row).track();
      for (int k = 0; track.twoStation != null && k < shares[row].length; k++) {
        int index = covered.get(row).pairs().get(k).index();
        free[index] = Math.min(free[index], 1 - track.existence(options) * shares[row][k]);
      }
    }
    double unexplained = 0;
    for (int i = 0; i < free.length; i++) {
      unexplained += free[i];
      if (!fixes.isEmpty()) {
        sensor.clutter.map(fixes.get(i).place(), fixes.get(i).error().resolution(), free[i]);
      }
    }
    sensor.clutter.learn(unexplained);
  }
}
