package io.risktrack.formats.output;

import io.risktrack.math.Gaussian;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an estimate says beyond its mean and covariance, from the whole of its filter's belief.
 *
 * @param observer null unless the model has an observer, and that has heard the target
 * @param sides of a line array, the likelier first; empty unless both are still possible
 */
public record Solution(@Nullable View observer, List<Side> sides) {
  /** The names of a {@link View}'s quantities. */
  public static final List<String> QUANTITIES =
      List.of("range", "bearing", "speed", "course", "cpa", "tcpa");

  /** The 5%, 50% and 95% points of a quantity. Those of an angle go clockwise. */
  public record Interval(double low, double median, double high) {}

  /**
   * A target as seen from the observer.
   *
   * @param intervals in the order of {@link #QUANTITIES}. The last two are missing while the
   *     observer's velocity is unknown.
   */
  public record View(List<Interval> intervals) {
    /** Whether the measurements have pinned the range to within a factor of two. */
    public boolean isRangeKnown() {
      return intervals.get(0).high < 2 * intervals.get(0).low;
    }
  }

  /** The belief, if the target is on one side. It may have biases after the target's own state. */
  public record Side(double probability, Gaussian belief) {}
}
