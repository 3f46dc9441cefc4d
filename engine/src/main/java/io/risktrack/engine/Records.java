package io.risktrack.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.filter.Estimate;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.output.Identification;
import io.risktrack.formats.output.JsonText;
import io.risktrack.formats.output.Measured;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.Solution;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Converts between this package's records and the stages' own. It is public only for risktrack's
 * other modules, and may change in any release.
 */
public final class Records {
  private Records() {}

  /** A measurement at a line of the caller's; 0 in a stream. */
  public static SourceRecord source(MeasurementRecord measurement, long line) {
    String text =
        measurement.time() + " " + measurement.sensor() + " " + new TreeMap<>(measurement.values());
    return new SourceRecord("measurements", SourceRecord.LINE, line, text.getBytes(UTF_8));
  }

  /** Throws {@link Malformed} for a time or a value that cannot be used. */
  public static Row row(MeasurementRecord measurement) {

    Row row =
        new Row()
            .time(Times.of(measurement.time()))
            .target(measurement.target())
            .sensor(measurement.sensor())
            .area(measurement.area());
    measurement
        .values()
        .forEach(
            (field, value) -> {
              if (value.isInfinite()) {
                throw new Malformed("the value of " + Malformed.quote(field) + " is infinite");
              }
              if (field.equals(Row.END)) {
                row.end(value == 1);
              } else {
                row.put(Columns.fieldOf(field), value);
              }
            });
    measurement.attributes().forEach((name, text) -> row.text(Attributes.key(name), text));
    return row;
  }

  public static EstimateRecord estimate(TargetEstimate source) {
    Estimate estimate = source.estimate();
    List<String> names = source.model().state();
    TargetEstimate.Ground ground = source.ground();
    Frame.LatLon place = ground.place();
    Identification who = source.identification();
    Solution solution =
        Objects.requireNonNullElse(source.solution(), new Solution(null, List.of()));
    return new EstimateRecord(
        source.model().name(),
        source.target(),
        Times.instant(source.time()),
        state(names, i -> estimate.mean()[i]),
        place == null ? Double.NaN : place.lat(),
        place == null ? Double.NaN : place.lon(),
        estimate.hasCovariance()
            ? matrix(
                names.size(), (row, column) -> estimate.covariance()[row * names.size() + column])
            : List.of(),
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
        source.filterCost(),
        observer(solution.observer()),
        solution.sides().stream()
            .map(
                side ->
                    new EstimateRecord.Side(
                        side.probability(),
                        state(names, side.belief().mean()::get),
                        matrix(names.size(), side.belief().covariance()::get)))
            .toList());
  }

  private static Map<String, Double> state(List<String> names, IntToDoubleFunction values) {
    Map<String, Double> state = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      state.put(names.get(i), values.applyAsDouble(i));
    }
    return Collections.unmodifiableMap(state);
  }

  private static List<List<Double>> matrix(
      int size, ToDoubleBiFunction<Integer, Integer> elements) {
    return IntStream.range(0, size)
        .mapToObj(
            row ->
                IntStream.range(0, size)
                    .mapToObj(column -> elements.applyAsDouble(row, column))
                    .toList())
        .toList();
  }

  private static EstimateRecord.@Nullable Observer observer(Solution.@Nullable View view) {
    if (view == null) {
      return null;
    }
    List<EstimateRecord.Interval> all =
        view.intervals().stream()
            .map(each -> new EstimateRecord.Interval(each.low(), each.median(), each.high()))
            .toList();
    boolean approaches = all.size() == Solution.QUANTITIES.size();
    return new EstimateRecord.Observer(
        all.get(0),
        all.get(1),
        all.get(2),
        all.get(3),
        approaches ? all.get(4) : null,
        approaches ? all.get(5) : null,
        view.isRangeKnown());
  }

  public static AlertRecord alert(TargetAlert source) {
    Alert alert = source.alert();
    Frame.LatLon place = source.latLon();
    return new AlertRecord(
        alert.id(),
        source.model(),
        source.target(),
        Times.instant(alert.time()),
        alert.kind(),
        alert.status(),
        alert.sensor(),
        alert.worstCaseCost(),
        alert.peakCost(),
        alert.duration(),
        source.state(),
        place == null ? Double.NaN : place.lat(),
        place == null ? Double.NaN : place.lon(),
        alert.message(),
        alert.cause(),
        alert.until() == Track.NEVER ? null : Times.instant(alert.until()),
        alert.detail());
  }

  public static RejectRecord reject(Reject reject) {
    return new RejectRecord(
        JsonText.spelling(reject.reason()),
        reject.message(),
        reject.model(),
        reject.target(),
        reject.source().where(),
        new String(reject.source().text(), UTF_8));
  }

  public static SensorRecord sensor(SensorEstimate source) {
    return new SensorRecord(
        source.model(),
        source.sensor(),
        Times.instant(source.time()),
        Collections.unmodifiableMap(source.offset()),
        Collections.unmodifiableMap(source.sigma()));
  }

  public static AssignmentRecord assignment(Measured source) {
    Map<String, Double> values = source.values();
    values.putAll(source.vantage());
    values.values().removeIf(value -> value.isNaN());
    return new AssignmentRecord(
        source.model().name(),
        source.reading().sensor(),
        Times.instant(source.reading().time()),
        source.target(),
        Collections.unmodifiableMap(values),
        source.track());
  }
}
