package io.risktrack.engine.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.risktrack.engine.replay.ResultSink;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Verdict;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.Identification;
import io.risktrack.formats.output.JsonText;
import io.risktrack.formats.output.Solution;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Times;
import io.risktrack.motion.MarkovChain;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Results for a spreadsheet, in which no one's text can run as a formula. */
final class CsvExport implements ResultSink, Closeable {
  /** The byte-order mark by which Excel knows UTF-8. */
  private static final String MARK = "\ufeff";

  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(6).toFormatter(Locale.ROOT);

  private final List<String> components;

  private final boolean chains;
  private final boolean tall;
  private final boolean observed;
  private final boolean fused;
  private final List<String> motion;
  private final List<String> attributes;
  private final LineFile estimates;
  private final @Nullable LineFile smoothed;
  private final LineFile alerts;
  private final LineFile rejects;

  CsvExport(Path folder, List<Model> models, boolean smooths) throws IOException {
    components = models.stream().flatMap(model -> model.state().stream()).distinct().toList();

    tall = models.stream().anyMatch(Model::isTall);
    observed = models.stream().anyMatch(model -> model.observer() != null);
    chains = models.stream().anyMatch(model -> model.dynamics() instanceof MarkovChain);
    fused = models.stream().anyMatch(Model::fuses);
    motion =
        Stream.of(Row.SPEED, Row.COURSE)
            .filter(
                name -> components.containsAll(List.of("vx", "vy")) && !components.contains(name))
            .toList();
    attributes = attributes(models);
    estimates = new LineFile(folder.resolve("estimates.csv"));
    smoothed = smooths ? new LineFile(folder.resolve("smoothed.csv")) : null;
    alerts = new LineFile(folder.resolve("alerts.csv"));
    rejects = new LineFile(folder.resolve("rejects.csv"));
    List<String> headings = new ArrayList<>(List.of("time", "target", "model"));
    headings.addAll(components);
    headings.addAll(isPlanar() ? List.of("lat", "lon") : List.of());
    headings.addAll(tall ? List.of(Row.ALTITUDE) : List.of());
    components.forEach(name -> headings.add("var_" + name));
    headings.addAll(chains ? List.of("label", "probability") : List.of());
    headings.addAll(List.of("theta", "log_risk", "worst_case_cost", "constraint"));
    headings.addAll(motion);
    if (observed) {
      for (String name : Solution.QUANTITIES) {
        String median = headings.contains(name) ? name + "_median" : name;
        headings.addAll(List.of(name + "_low", median, name + "_high"));
      }
      headings.addAll(List.of("range_known", "side_probability"));
    }
    headings.add("filter_cost");
    headings.addAll(fused ? List.of("identity", "sensors") : List.of());
    headings.addAll(isPlanar() ? List.of("cov_x_y") : List.of());
    estimates.add(header(headings, attributes));
    if (smoothed != null) {
      smoothed.add(header(headings, attributes));
    }
    alerts.add(
        MARK
            + "time,target,model,id,kind,status,worst_case_cost,message,sensor,duration,peak_cost,"
            + components.stream().map(CsvExport::text).collect(Collectors.joining(","))
            + (isPlanar() ? ",lat,lon" : "")
            + ",cause,until,identity,change_velocity,change_place,zone,seconds");
    rejects.add(MARK + "reason,message,model,target,source,record");
  }

  static List<String> attributes(List<Model> models) {
    return models.stream()
        .flatMap(model -> model.attributes().keySet().stream())
        .distinct()
        .toList();
  }

  /** The attributes come last, under other names if theirs are taken. */
  static String header(List<String> headings, List<String> attributes) {
    return Stream.concat(
            headings.stream(),
            attributes.stream().map(name -> headings.contains(name) ? "attribute_" + name : name))
        .map(CsvExport::text)
        .collect(Collectors.joining(",", MARK, ""));
  }

  private boolean isPlanar() {
    return components.contains(Row.X) && components.contains(Row.Y);
  }

  /** An apostrophe in front keeps a spreadsheet from taking text for a formula. */
  static String text(@Nullable String value) {
    String safe =
        value == null ? "" : value.matches("(?s)\\s*[=+@-].*|[\t\r].*") ? "'" + value : value;
    return safe.matches("(?s).*[\",;\t\r\n].*") ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }

  static String number(double value) {
    return Double.isFinite(value) ? Double.toString(value) : "";
  }

  @Override
  public void estimate(TargetEstimate result) {
    estimates.add(line(result));
  }

  @Override
  public void smoothed(TargetEstimate result) {
    if (smoothed != null) {
      smoothed.add(line(result));
    }
  }

  private String line(TargetEstimate result) {
    Estimate estimate = result.estimate();
    List<String> state = result.model().state();
    StringJoiner row = row(result.time(), result.target(), result.model().name());
    addEach(row, state, i -> estimate.mean()[i]);
    TargetEstimate.Ground ground = result.ground();
    addPlace(row, ground.place());
    if (tall) {
      row.add(number(result.altitude()));
    }
    addEach(
        row,
        estimate.hasCovariance() ? state : List.of(),
        i -> estimate.covariance()[i * (state.size() + 1)]);
    if (chains) {
      row.add(text(result.label()))
          .add(estimate.cell() < 0 ? "" : number(estimate.probabilities()[estimate.cell()]));
    }
    Verdict verdict = estimate.verdict();
    row.add(number(estimate.theta()))
        .add(number(estimate.logRisk()))
        .add(number(estimate.worstCaseCost()));
    row.add(verdict == null ? "" : JsonText.spelling(verdict));
    motion.forEach(
        name -> row.add(number(name.equals(Row.SPEED) ? ground.speed() : ground.course())));
    if (observed) {
      addSolution(row, requireNonNullElse(result.solution(), new Solution(null, List.of())));
    }
    row.add(number(result.filterCost()));
    Identification who = result.identification();
    if (fused) {
      row.add(text(who.identity())).add(text(String.join(" ", who.sensors())));
    }
    if (isPlanar()) {
      row.add(number(covariance(result, Row.X, Row.Y)));
    }
    attributes.forEach(name -> row.add(text(who.attributes().get(name))));
    return row.toString();
  }

  /** NaN if the estimate has none, or its state lacks either component. */
  static double covariance(TargetEstimate result, String one, String other) {
    List<String> state = result.model().state();
    return result.estimate().hasCovariance() && state.contains(one) && state.contains(other)
        ? result.estimate().covariance()[state.indexOf(one) * state.size() + state.indexOf(other)]
        : Double.NaN;
  }

  /** Always with six decimals, since pandas takes a column of mixed widths for text. */
  static String time(long micros) {
    return TIME.format(Times.instant(micros));
  }

  private static void addSolution(StringJoiner row, Solution solution) {
    Solution.View view = solution.observer();
    List<Solution.Interval> intervals = view == null ? List.of() : view.intervals();
    intervals.forEach(
        each -> row.add(number(each.low())).add(number(each.median())).add(number(each.high())));
    IntStream.range(intervals.size(), Solution.QUANTITIES.size()).forEach(missing -> row.add(",,"));
    row.add(view == null ? "" : Boolean.toString(view.isRangeKnown()))
        .add(solution.sides().isEmpty() ? "" : number(solution.sides().get(0).probability()));
  }

  private static StringJoiner row(long time, String target, String model) {
    return new StringJoiner(",").add(time(time)).add(text(target)).add(text(model));
  }

  /** Adds a cell for each component of any model, by its index in one model's state. */
  private void addEach(StringJoiner row, List<String> state, IntToDoubleFunction value) {
    for (String name : components) {
      row.add(state.contains(name) ? number(value.applyAsDouble(state.indexOf(name))) : "");
    }
  }

  @Override
  public void alert(TargetAlert result) {
    Alert alert = result.alert();
    StringJoiner row =
        row(alert.time(), result.target(), result.model())
            .add(alert.id())
            .add(JsonText.spelling(alert.kind()))
            .add(JsonText.spelling(alert.status()))
            .add(number(alert.worstCaseCost()))
            .add(text(alert.message()))
            .add(text(alert.sensor()))
            .add(number(alert.duration()))
            .add(number(alert.peakCost()));
    Map<String, Double> state = result.state();
    components.forEach(name -> row.add(number(state.getOrDefault(name, Double.NaN))));
    addPlace(row, result.latLon());
    row.add(requireNonNullElse(result.cause(), ""))
        .add(alert.until() == Track.NEVER ? "" : time(alert.until()));
    Alert.Change change = result.change();
    Alert.Crossing crossing = result.crossing();
    row.add(text(result.identity()))
        .add(change == null ? "," : number(change.velocity()) + "," + number(change.place()))
        .add(crossing == null ? "," : text(crossing.zone()) + "," + number(crossing.seconds()));
    alerts.add(row.toString());
  }

  private void addPlace(StringJoiner row, Frame.@Nullable LatLon place) {
    if (isPlanar()) {
      row.add(place == null ? "," : place.lat() + "," + place.lon());
    }
  }

  @Override
  public void reject(Reject reject) {
    SourceRecord source = reject.source();
    rejects.add(
        Stream.of(
                JsonText.spelling(reject.reason()),
                reject.message(),
                reject.model(),
                reject.target(),
                source.where(),
                new String(source.text(), UTF_8))
            .map(CsvExport::text)
            .collect(Collectors.joining(",")));
  }

  @Override
  public void close() throws IOException {
    try (estimates;
        smoothed;
        alerts) {
      rejects.close();
    }
  }
}
