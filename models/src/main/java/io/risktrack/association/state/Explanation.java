package io.risktrack.association.state;

import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.PastScan;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One target as the source of some detections that no track explains. It gathers the evidence of
 * several sensors' scans, earlier ones too, about the target's state at one time.
 */
public final class Explanation<T> {
  /** The probability that is allowed for a detection that is taken to be the target's. */
  private static final double NEARLY_SURE = 0.999;

  /** A detection, and the probability that it is the target's. */
  public record Claim<T>(Leftover<T> leftover, Side<T> side, double share) {}

  /**
   * What one scan said.
   *
   * @param chosen the detection that the target gave, unless a miss is likelier
   */
  public record Look<T>(
      Witness<T> witness, PastScan<T> scan, List<Claim<T>> claims, @Nullable Claim<T> chosen) {}

  public final long time;
  public final List<Look<T>> looks = new ArrayList<>();
  private final TileStep<T> step;
  private final Detectability detectability;
  private double[] belief;
  private double score;

  /** The score is the log of what the prior in the belief leaves out. */
  public Explanation(
      TileStep<T> step, double[] belief, long time, Detectability detectability, double score) {
    this.step = step;
    this.belief = belief;
    this.time = time;
    this.detectability = detectability;
    this.score = score;
  }

  public Explanation<T> copy() {
    Explanation<T> copy = new Explanation<>(step, belief, time, detectability.copy(), score);
    copy.looks.addAll(looks);
    return copy;
  }

  /** The log likelihood ratio of this target against clutter. */
  public double score() {
    return score;
  }

  public double[] belief() {
    return belief;
  }

  public Detectability detectability() {
    return detectability;
  }

  /** The squared Mahalanobis distance between two explanations' places. */
  public double distance(Explanation<T> other) {
    return step.filter.distance(belief, other.belief, 0, 2);
  }

  /**
   * The most sigmas by which one station's detections lie to one side of the target on average, or
   * by which they are fewer than expected.
   */
  public double misfit() {
    Map<String, double[]> sums = new HashMap<>();
    for (Look<T> look : looks) {
      double[] sum = sums.computeIfAbsent(look.witness.sensor().name, any -> new double[3]);
      sum[2]++;
      if (look.chosen != null) {
        Side<T> side = look.chosen.side;
        sum[0] +=
            side.measurement().residual(step.filter.layout.coast(belief, side.after(time)))[0]
                / side.sigma(0);
        sum[1]++;
      }
    }
    return sums.values().stream()
        .mapToDouble(
            sum ->
                2 * sum[1] < sum[2]
                    ? Double.POSITIVE_INFINITY
                    : Math.abs(sum[0]) / Math.sqrt(sum[1]))
        .max()
        .orElse(0);
  }

  /** Whether the target gave a detection, on this side. */
  @SuppressWarnings("ReferenceEquality") // Each side is made once.
  public boolean took(Side<T> side) {
    return looks.stream().anyMatch(look -> look.chosen != null && look.chosen.side == side);
  }

  /** Starts a track, with the detections that no other has passed on. */
  public void start(double initialScore) {
    List<Claim<T>> chosen = chosen();
    List<Detection<T>> history = new ArrayList<>();
    chosen.stream()
        .filter(claim -> !claim.leftover.taken)
        .forEach(claim -> history.add(claim.side.detection()));
    // Until a second station hears it, its own filter could only guess at its range.
    while (history.size() > 1
        && history.get(0).report().sensor().equals(history.get(1).report().sensor())) {
      history.remove(0);
    }
    BernoulliTrack<T> track =
        step.startTrack(step.filter.start(List.of(belief), time), initialScore, history);
    if (track != null) {
      track.detectability = detectability;
      chosen.forEach(claim -> claim.leftover.take());
    }
  }

  /** The detections that the target gave, oldest first. */
  public List<Claim<T>> chosen() {
    List<Claim<T>> chosen = new ArrayList<>();
    for (Look<T> look : looks) {
      if (look.chosen != null) {
        chosen.add(look.chosen);
      }
    }
    chosen.sort(Comparator.comparingLong(claim -> claim.side.detection().time()));
    return chosen;
  }

  /**
   * Takes a detection to be the target's, and returns whether it can be.
   *
   * @param point the state, at the detection's time, at which to linearise
   */
  public boolean assume(
      Witness<T> witness, PastScan<T> scan, Leftover<T> leftover, Side<T> side, double[] point) {
    double[] updated = belief.clone();
    double ratio = ratio(witness, scan, leftover, side, point, updated);
    if (!(ratio > 0)) {
      return false;
    }
    double gain =
        StrictMath.log(detectability.update(chances(witness, scan, point, 0, 1), 0, ratio));
    Claim<T> claim = new Claim<>(leftover, side, NEARLY_SURE);
    looks.add(new Look<>(witness, scan, List.of(claim), claim));
    belief = updated;
    score += gain;
    return score > Double.NEGATIVE_INFINITY;
  }

  /** Adds a scan's evidence, and its best detection if that is likelier than a miss. */
  public void hear(Witness<T> witness, PastScan<T> scan) {
    TrackFilter filter = step.filter;
    SensorModel model = witness.model();
    double dt = (scan.time() - time) / 1e6;
    double[] state = filter.layout.coast(belief, dt);
    double[] expected = filter.expect(model, scan.at(), state);
    if (expected == null) {
      return;
    }
    double reach = scan.leftovers().isEmpty() ? 0 : filter.reach(model, dt, belief);
    double[] chances =
        chances(
            witness,
            scan,
            state,
            Math.sqrt(filter.layout.variance(belief, 0) / 2),
            witness.sensor().coverage.viewFactor(model, expected));
    double detection = detectability.detection(chances);
    List<Claim<T>> claims = new ArrayList<>(0);
    double detected = 0;
    double highest = (1 - detection) / detection;
    double[] best = belief;
    int chosen = -1;
    double period = model.instrument().sensor().period(0);
    for (int i = 0; i < scan.leftovers().size(); i++) {
      Leftover<T> leftover = scan.leftovers().get(i);
      if (leftover.free <= 0 || !scan.mayGate(leftover, model, period, expected[0], reach)) {
        continue;
      }
      for (Side<T> side : leftover.sides(model)) {
        if (scan.mayGate(side, model, expected[0], reach)) {
          double[] updated = belief.clone();
          double[] point = filter.layout.coast(belief, side.after(time));
          double ratio = ratio(witness, scan, leftover, side, point, updated);
          if (ratio > highest) {
            highest = ratio;
            best = updated;
            chosen = claims.size();
          }
          if (ratio > 0) {
            detected += ratio;
            claims.add(new Claim<>(leftover, side, ratio));
          }
        }
      }
    }
    double total = detectability.update(chances, 1, detected);
    claims.replaceAll(
        claim -> new Claim<>(claim.leftover, claim.side, claim.share * detection / total));
    double gain = StrictMath.log(total);
    looks.add(new Look<>(witness, scan, claims, chosen < 0 ? null : claims.get(chosen)));
    belief = best;
    score += gain;
  }

  private double[] chances(
      Witness<T> witness, PastScan<T> scan, double[] state, double spread, double view) {
    SensorState<T> sensor = witness.sensor();
    double best =
        sensor.coverage.detection(witness.model(), step.tile.pooledRates, scan.at(), state, spread);
    return step.chances(sensor, witness.model(), view * best, scan.at(), state);
  }

  /** Updates a copy of the belief, and returns the detection's density over that of clutter. */
  private double ratio(
      Witness<T> witness,
      PastScan<T> scan,
      Leftover<T> leftover,
      Side<T> side,
      double[] point,
      double[] copy) {
    SensorModel model = witness.model();
    double density = step.filter.update(copy, side, point, side.after(time), model.gate());
    if (density == 0) {
      return 0;
    }
    AssociationOptions.Calls calls = step.options.calls();
    double volume =
        witness.sensor().coverage.extent.volume(side, model, step.filter.toneSigma(belief))
            * (calls == null ? 1 : calls.interval());
    return leftover.free * side.weight() * density * volume / scan.falseAlarms();
  }
}
