package io.risktrack.association.birth;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.coverage.PastScan;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.Side;
import io.risktrack.association.state.Detectability;
import io.risktrack.association.state.Explanation;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.Witness;
import io.risktrack.association.state.Witnesses;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Scores a seed on the recent scans of the stations that cover it. */
final class Retrodiction<T> {
  /** An explanation is given up when its score has fallen by this much. */
  private static final double REFUTED = 10;

  private final TileStep<T> step;
  private final AssociationOptions options;

  Retrodiction(TileStep<T> step) {
    this.step = step;
    this.options = step.options;
  }

  /** Null if the seed's own values disagree. */
  @Nullable Explanation<T> explain(Seed<T> seed, List<Witness<T>> witnesses) {
    Explanation<T> found = found(seed);
    return found == null
        ? null
        : lookBack(found, seed, Witnesses.covering(seed.place(), witnesses));
  }

  /**
   * The explanation of a seed alone, or null if its values disagree. A new target is as likely
   * anywhere within its stations' reach, and a call at any time in the usual interval.
   */
  private @Nullable Explanation<T> found(Seed<T> seed) {
    double ranges = 0;
    double reach = Double.POSITIVE_INFINITY;
    for (Seed.Ray<T> ray : seed.rays()) {
      ranges += seed.place().distance(ray.at());
      reach = Math.min(reach, ray.witness().reach());
    }
    reach = Double.isFinite(reach) ? reach : ranges;
    double variance = 100 * ranges * ranges;
    double[] belief = step.filter.birth(seed.place(), variance);
    double prior = 2 * variance / (reach * reach);
    Side<T> first = seed.rays().get(0).side();
    AssociationOptions.Calls calls = options.calls();
    if (calls != null) {
      prior *= step.filter.awaitCall(belief, first) / calls.interval();
    }
    long time = calls == null ? step.end : first.detection().time();
    Explanation<T> explanation =
        new Explanation<>(step, belief, time, new Detectability(time), StrictMath.log(prior));
    for (Seed.Ray<T> ray : seed.rays()) {
      if (!explanation.assume(ray.witness(), ray.scan(), ray.leftover(), ray.side(), belief)) {
        return null;
      }
    }
    return explanation;
  }

  /** Goes back scan by scan, and takes the target to have appeared when its score is highest. */
  private Explanation<T> lookBack(
      Explanation<T> explanation, Seed<T> seed, List<Witness<T>> covering) {
    Explanation<T> best = null;
    for (int age = 0; age < (options.joinsCalls() ? 1 : SensorState.WINDOW); age++) {
      double floor = (best == null ? 0 : Math.max(0, best.score())) - REFUTED;
      for (Witness<T> witness : covering) {
        PastScan<T> scan = age < witness.scans().size() ? witness.scans().get(age) : null;
        if (explanation.score() < floor) {
          return best == null ? explanation : best;
        } else if (scan != null && !isOf(seed, scan) && step.start - scan.time() <= span()) {
          explanation.hear(witness, scan);
        }
      }
      best = best == null || explanation.score() > best.score() ? explanation.copy() : best;
    }
    return requireNonNull(best);
  }

  /** The microseconds for which a scan is evidence, however seldom its sensor reports. */
  private long span() {
    return SensorState.WINDOW / 2 * step.coast;
  }

  @SuppressWarnings("ReferenceEquality") // Two empty scans may be equal, and are still two.
  private boolean isOf(Seed<T> seed, PastScan<T> scan) {
    for (int i = 0; i < seed.rays().size(); i++) {
      if (seed.rays().get(i).scan() == scan) {
        return true;
      }
    }
    return false;
  }
}
