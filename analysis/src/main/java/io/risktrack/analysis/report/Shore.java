package io.risktrack.analysis.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The land about a replay's estimates, in the metres of its plan view. */
final class Shore {
  /**
   * Of latitude, in metres. Tracks that each have their own frame are drawn with all degrees this
   * size.
   */
  static final double DEGREE = 111_195;

  /**
   * The least margin, in degrees. Shores are known to about a kilometre, so a closer view would
   * show none truly.
   */
  private static final double MARGIN = 0.5;

  private final DoubleSummaryStatistics lats = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics lons = new DoubleSummaryStatistics();

  void include(JsonNode estimate) {
    if (estimate.has(Row.LAT)) {
      lats.accept(estimate.path(Row.LAT).asDouble());
      lons.accept(
          lons.getAverage()
              + Angles.wrap(estimate.path(Row.LON).asDouble() - lons.getAverage(), 360));
    }
  }

  /**
   * Rings of x and y in turn. There are none unless all the models share an origin, since they
   * share the plan.
   */
  List<long[]> rings(JsonNode models) {
    List<JsonNode> origins =
        models.valueStream().map(model -> model.path("origin")).distinct().toList();
    if (lats.getCount() == 0 || origins.size() != 1) {
      return List.of();
    }
    JsonNode origin = origins.get(0);
    Frame frame =
        origin.isTextual()
            ? null
            : new Frame(
                origin.path(Row.LAT).asDouble(),
                origin.path(Row.LON).asDouble(),
                Frame.DEFAULT_REACH);
    double margin =
        Math.min(
            20,
            MARGIN + Math.max(lats.getMax() - lats.getMin(), lons.getMax() - lons.getMin()) / 2);
    boolean world = frame == null && (lons.getMin() < -180 || lons.getMax() > 180);
    Coastlines.Box box =
        new Coastlines.Box(
            world ? -180 : lons.getMin() - margin,
            Math.max(-90, lats.getMin() - margin),
            world ? 180 : lons.getMax() + margin,
            Math.min(90, lats.getMax() + margin));
    return Coastlines.world().within(box).stream()
        .map(
            ring ->
                IntStream.range(0, ring.length / 2)
                    .mapToObj(
                        i ->
                            frame == null
                                ? new Place(ring[2 * i] * DEGREE, ring[2 * i + 1] * DEGREE)
                                : frame.project(ring[2 * i + 1], ring[2 * i]).place())
                    .flatMapToLong(
                        place -> LongStream.of(Math.round(place.x()), Math.round(place.y())))
                    .toArray())
        .toList();
  }
}
