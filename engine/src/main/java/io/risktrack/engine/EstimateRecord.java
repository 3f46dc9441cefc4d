package io.risktrack.engine;

import io.risktrack.filter.Verdict;
import io.risktrack.formats.record.Row;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One target's estimate at one step, with the fields of a record on the estimates topic. A number
 * that does not apply is NaN.
 *
 * @param state each component by name, in the model's order
 * @param covariance of the state, row by row; empty if the filter has none
 * @param label a chain's state, or null for other models
 * @param constraint how the estimate stands to the constraint, or null if the model has none
 * @param identity if the model fuses labels, the one that the track has
 * @param sensors in that case, those that have fed it lately
 * @param attributes the latest value of each that the model lists
 * @param filterCost on an overridden step, what the filter's own estimate would have cost
 * @param observer null unless the model has one
 * @param sides of a line array, the likelier first; empty unless both are still possible
 */
public record EstimateRecord(
    String model,
    String target,
    Instant time,
    Map<String, Double> state,
    double lat,
    double lon,
    List<List<Double>> covariance,
    @Nullable String label,
    double theta,
    double logRisk,
    double worstCaseCost,
    @Nullable Verdict constraint,
    double speed,
    double course,
    @Nullable String identity,
    List<String> sensors,
    Map<String, String> attributes,
    double filterCost,
    @Nullable Observer observer,
    List<Side> sides) {
  /** The 5%, 50% and 95% points of a quantity. Those of an angle go clockwise. */
  public record Interval(double low, double median, double high) {}

  /**
   * The target as seen from the observer.
   *
   * @param cpa the least distance from now on; null while the observer's velocity is unknown
   * @param tcpa the seconds until then; null likewise
   * @param rangeKnown false while the range comes mostly from the prior
   */
  public record Observer(
      Interval range,
      Interval bearing,
      Interval speed,
      Interval course,
      @Nullable Interval cpa,
      @Nullable Interval tcpa,
      boolean rangeKnown) {}

  /** The estimate, if the target is on one side of a line array. */
  public record Side(
      double probability, Map<String, Double> state, List<List<Double>> covariance) {}

  /** An estimate with no speed, course or names. */
  public EstimateRecord(
      String model,
      String target,
      Instant time,
      Map<String, Double> state,
      double lat,
      double lon,
      List<List<Double>> covariance,
      @Nullable String label,
      double theta,
      double logRisk,
      double worstCaseCost,
      @Nullable Verdict constraint) {
    this(
        model,
        target,
        time,
        state,
        lat,
        lon,
        covariance,
        label,
        theta,
        logRisk,
        worstCaseCost,
        constraint,
        Double.NaN,
        Double.NaN,
        null,
        List.of(),
        Map.of(),
        Double.NaN,
        null,
        List.of());
  }

  /** The height above the sea, or NaN unless the state has one and is on the globe. */
  public double altitude() {
    return Double.isNaN(lat) ? Double.NaN : state.getOrDefault(Row.Z, Double.NaN);
  }
}
