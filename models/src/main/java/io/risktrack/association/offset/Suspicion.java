package io.risktrack.association.offset;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * That one offset of a sensor is not what it is taken to be. A sensor that has turned misses the
 * tracks that the others hold, and has detections at one and the same distance beside each.
 *
 * @param index that of its {@code OffsetPrior}
 * @param shift by how much, with its variance
 * @param score the log likelihood ratio of that against no shift
 */
public record Suspicion(int index, double shift, double variance, double score) {
  /** A sensor keeps this many. */
  private static final int KEPT = 4;

  /** A shift is worth following if one detection shows it at this many sigmas. */
  private static final double PLAIN = 2;

  /**
   * What a scan has near one track.
   *
   * @param miss the log odds that the sensor misses that track
   */
  public record Trial(double miss, List<Offer> offers) {
    /**
     * How well a shift explains the scan, where a detection that fits as well as usual is 0. It
     * gains nothing by being unlike clutter, since it may be of a target that has no track.
     */
    double fit(Suspicion suspicion) {
      double best = miss;
      for (Offer offer : offers) {
        best = Math.max(best, offer.fit(suspicion));
      }
      return best;
    }
  }

  /** A detection's residuals, and their slopes by each offset, all in sigmas of the innovation. */
  public record Offer(double[] residuals, double[][] slopes) {
    double fit(Suspicion suspicion) {
      double[] slope = slopes[suspicion.index];
      double square = dot(slope, slope);
      double along = dot(slope, residuals) - suspicion.shift * square;
      double widening = 1 + suspicion.variance * square;
      double distance =
          dot(residuals, residuals)
              - suspicion.shift * (2 * along + suspicion.shift * square)
              - suspicion.variance * along * along / widening;
      return (residuals.length - distance - StrictMath.log(widening)) / 2;
    }

    Suspicion refine(Suspicion old) {
      double[] slope = slopes[old.index];
      double variance = 1 / (1 / old.variance + dot(slope, slope));
      return new Suspicion(
          old.index,
          variance * (old.shift / old.variance + dot(slope, residuals)),
          variance,
          old.score);
    }
  }

  private static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }

  /**
   * Weighs the old ones on a scan, and those that it suggests of some offsets. The best is first.
   */
  public static List<Suspicion> next(List<Suspicion> old, List<Trial> trials, int[] indices) {
    List<Suspicion> weighed = new ArrayList<>();
    for (Suspicion suspicion : old) {
      if (Arrays.stream(indices).anyMatch(index -> index == suspicion.index)) {
        weighed.add(suspicion.weigh(trials, null));
      }
    }
    for (Trial trial : trials) {
      for (Offer offer : trial.offers) {
        for (int index : indices) {
          Suspicion fresh = offer.refine(new Suspicion(index, 0, Double.POSITIVE_INFINITY, 0));
          if (fresh.shift * fresh.shift > PLAIN * PLAIN * fresh.variance
              && offer.fit(fresh) > trial.miss) {
            weighed.add(fresh.weigh(trials, trial));
          }
        }
      }
    }
    return weighed.stream()
        .filter(each -> each.score >= 0)
        .sorted(Comparator.comparingDouble(each -> -each.score))
        .limit(KEPT)
        .toList();
  }

  /** The trial that suggested it is no evidence for it. */
  @SuppressWarnings("ReferenceEquality")
  private Suspicion weigh(List<Trial> trials, @Nullable Trial source) {
    Suspicion none = new Suspicion(index, 0, 0, 0);
    Suspicion known = this;
    double total = score;
    for (Trial trial : trials) {
      if (trial != source) {
        double fit = trial.fit(known);
        total += fit - trial.fit(none);
        for (Offer offer : trial.offers) {
          if (offer.fit(known) == fit) {
            known = offer.refine(known);
            break;
          }
        }
      }
    }
    return new Suspicion(index, known.shift, known.variance, total);
  }

  public void write(DataOutput out) throws IOException {
    Binary.write(new double[] {index, shift, variance, score}, out);
  }

  public static Suspicion read(DataInput in) throws IOException {
    double[] numbers = Binary.readDoubles(in);
    return new Suspicion((int) numbers[0], numbers[1], numbers[2], numbers[3]);
  }
}
