package io.risktrack.engine;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Verdict;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.output.Identification;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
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
    double filterCost) {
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
        Double.NaN);
  }

  /** The height above the sea, or NaN unless the state has one and is on the globe. */
  public double altitude() {
    return Double.isNaN(lat) ? Double.NaN : state.getOrDefault(Row.Z, Double.NaN);
  }

  static EstimateRecord of(TargetEstimate source) {
    Estimate estimate = source.estimate();
    List<String> names = source.model().state();
    int size = names.size();
    Map<String, Double> state = new LinkedHashMap<>();
    List<List<Double>> covariance = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      state.put(names.get(i), estimate.mean()[i]);
      if (estimate.hasCovariance()) {
        covariance.add(
            Arrays.stream(estimate.covariance(), i * size, (i + 1) * size).boxed().toList());
      }
    }
    TargetEstimate.Ground ground = source.ground();
    Frame.LatLon place = ground.place();
    Identification who = source.identification();
    return new EstimateRecord(
        source.model().name(),
        source.target(),
        Times.instant(source.time()),
        Collections.unmodifiableMap(state),
        place == null ? Double.NaN : place.lat(),
        place == null ? Double.NaN : place.lon(),
        List.copyOf(covariance),
        source.label(),
        estimate.theta(),
        estimate.logRisk(),
        estimate.worstCaseCost(),
        estimate.verdict(),
        ground.speed(),
        ground.course(),
        who.identity(),
        List.copyOf(who.sensors()),
        Collections.unmodifiableMap(who.attributes()),
        source.filterCost());
  }
}
