package io.risktrack.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Verdict;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.JsonText.Fixed;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Matrices;
import io.risktrack.motion.MarkovChain;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes each kind of record as one line of JSON, without its end. Use one for each thread. */
public final class RecordWriter {
  /** A chain with more states than this reports only the likeliest few. */
  private static final int ALL_PROBABILITIES = 16;

  private static final int FEW_PROBABILITIES = 5;
  private static final Fixed TARGET = Fixed.of(json -> json.key("target"));
  private static final Fixed TIME = Fixed.key("time");
  private static final Fixed COVARIANCE = Fixed.key("covariance");
  private static final Fixed THETA = Fixed.key("theta");
  private static final Fixed LOG_RISK = Fixed.key("log_risk");
  private static final Fixed SPEED = Fixed.key(Row.SPEED);
  private static final Fixed COURSE = Fixed.key(Row.COURSE);
  private static final Fixed EMPTY = new Fixed(",\"empty\":true".getBytes(UTF_8));
  private static final Fixed END = new Fixed(",\"end\":true".getBytes(UTF_8));
  private static final Fixed COST = Fixed.key("worst_case_cost");
  private static final Map<Verdict, Fixed> VERDICTS =
      Arrays.stream(Verdict.values())
          .collect(Collectors.toMap(verdict -> verdict, RecordWriter::constraint));

  private final boolean covariance;
  private final JsonText json = new JsonText();
  private final PassedTexts passed = new PassedTexts();

  /** By model, the text before each component of the state. */
  private final IdentityHashMap<Model, Fixed[]> leads = new IdentityHashMap<>();

  private long lastDay = Track.NEVER;
  private Fixed lastDayText = new Fixed(new byte[0]);

  /** Estimates are about half as long without their covariance. */
  public RecordWriter(boolean covariance) {
    this.covariance = covariance;
  }

  public byte[] estimate(TargetEstimate result) {
    Estimate estimate = result.estimate();
    Fixed[] state = leads.computeIfAbsent(result.model(), RecordWriter::leads);
    json.start().add(TARGET).text(result.target()).add(TIME);
    time(result.time());
    for (int i = 0; i < state.length; i++) {
      json.field(state[i], estimate.mean()[i]);
    }
    json.close('}');
    TargetEstimate.Ground ground = result.ground();
    Frame.LatLon place = ground.place();
    if (place != null) {
      json.field("lat", place.lat())
          .field("lon", place.lon())
          .field(Row.ALTITUDE, result.altitude());
    }
    if (covariance && estimate.hasCovariance()) {
      json.add(COVARIANCE).symmetric(estimate.covariance(), state.length);
    }
    if (result.model().dynamics() instanceof MarkovChain chain) {
      json.field("label", result.label());
      probabilities(estimate.probabilities(), chain.labels());
    }
    json.field(THETA, estimate.theta())
        .field(LOG_RISK, estimate.logRisk())
        .field(COST, estimate.worstCaseCost());
    Verdict verdict = estimate.verdict();
    if (verdict != null) {
      json.add(requireNonNull(VERDICTS.get(verdict)));
    }
    Solution solution = result.solution();
    if (solution != null) {
      observer(solution.observer());
      sides(solution.sides(), result.model().state());
    }
    json.field(SPEED, ground.speed()).field(COURSE, ground.course());
    identification(result.identification());
    return json.field("filter_cost", result.filterCost()).finish();
  }

  private void identification(Identification who) {
    json.field("identity", who.identity());
    if (!who.sensors().isEmpty()) {
      json.key("sensors").open('[');
      who.sensors().forEach(json::text);
      json.close(']');
    }
    if (!who.attributes().isEmpty()) {
      json.key("attributes").open('{');
      who.attributes().forEach(json::field);
      json.close('}');
    }
  }

  /** Its time is in seconds since 1970. */
  public byte[] measured(Measured measured) {
    Reading reading = measured.reading();
    json.start().field("model", measured.model().name()).field("target", measured.target());
    json.field("time", reading.time() / 1e6);
    measured.values().forEach(json::field);
    json.field("sensor", reading.sensor());
    measured.vantage().forEach(json::field);
    return json.field("track", measured.track()).finish();
  }

  private void observer(Solution.@Nullable View view) {
    if (view == null) {
      return;
    }
    json.key("observer").open('{');
    for (int i = 0; i < view.intervals().size(); i++) {
      Solution.Interval points = view.intervals().get(i);
      json.key(Solution.QUANTITIES.get(i)).open('[');
      json.number(points.low()).number(points.median()).number(points.high()).close(']');
    }
    json.key("range_known").truth(view.isRangeKnown()).close('}');
  }

  private void sides(List<Solution.Side> sides, List<String> state) {
    if (sides.isEmpty()) {
      return;
    }
    int size = state.size();
    json.key("sides").open('[');
    for (Solution.Side side : sides) {
      json.open('{').field("probability", side.probability()).key("state").open('{');
      IntStream.range(0, size).forEach(i -> json.field(state.get(i), side.belief().mean().get(i)));
      json.close('}');
      if (covariance) {
        json.add(COVARIANCE)
            .symmetric(
                Matrices.elements(Matrices.resize(side.belief().covariance(), size, size)), size);
      }
      json.close('}');
    }
    json.close(']');
  }

  private static Fixed constraint(Verdict verdict) {
    return Fixed.of(json -> json.add(Fixed.key("constraint")).text(JsonText.spelling(verdict)));
  }

  private static Fixed[] leads(Model model) {
    Fixed[] leads = model.state().stream().map(Fixed::key).toArray(Fixed[]::new);
    leads[0] =
        Fixed.of(
            json ->
                json.add(Fixed.key("model"))
                    .text(model.name())
                    .key("state")
                    .open('{')
                    .key(model.state().get(0)));
    return leads;
  }

  private void probabilities(double[] probabilities, List<String> labels) {
    json.key("probabilities").open('{');
    Map<String, Double> byLabel = new LinkedHashMap<>();
    boolean all = probabilities.length <= ALL_PROBABILITIES;
    for (int i = 0; i < probabilities.length; i++) {
      if (all || probabilities[i] > 1e-12) {
        byLabel.merge(labels.get(i), probabilities[i], Double::sum);
      }
    }
    Stream<Map.Entry<String, Double>> entries = byLabel.entrySet().stream();
    (all
            ? entries
            : entries
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(FEW_PROBABILITIES))
        .forEach(entry -> json.field(entry.getKey(), Math.min(entry.getValue(), 1)));
    json.close('}');
  }

  public byte[] alert(TargetAlert result) {
    Alert alert = result.alert();
    json.start().field("id", alert.id()).field("target", result.target()).add(TIME);
    time(alert.time())
        .field("model", result.model())
        .field("kind", JsonText.spelling(alert.kind()))
        .field("status", JsonText.spelling(alert.status()))
        .field("sensor", alert.sensor())
        .field("worst_case_cost", alert.worstCaseCost())
        .field("peak_cost", alert.peakCost())
        .field("duration", alert.duration());
    Map<String, Double> state = result.state();
    if (!state.isEmpty()) {
      json.key("state").open('{');
      state.forEach(json::field);
      json.close('}');
    }
    Frame.LatLon place = result.latLon();
    if (place != null) {
      json.field("lat", place.lat())
          .field("lon", place.lon())
          .field(Row.ALTITUDE, state.getOrDefault(Row.Z, Double.NaN));
    }
    json.field("message", alert.message())
        .field("cause", result.cause())
        .field("until", result.until())
        .field("identity", result.identity());
    Alert.Change change = result.change();
    if (change != null) {
      json.key("change").open('{');
      json.field("velocity", change.velocity()).field("place", change.place()).close('}');
    }
    Alert.Crossing crossing = result.crossing();
    if (crossing != null) {
      json.field("zone", crossing.zone()).field("seconds", crossing.seconds());
    }
    if (crossing != null && !crossing.path().isEmpty()) {
      json.key("path").open('[');
      for (Alert.Waypoint point : crossing.path()) {
        json.open('{').field(Row.X, point.x()).field(Row.Y, point.y());
        json.field(Row.LAT, point.lat()).field(Row.LON, point.lon()).close('}');
      }
      json.close(']');
    }
    return json.finish();
  }

  public byte[] reject(Reject reject) {
    SourceRecord source = reject.source();
    json.start()
        .field("reason", JsonText.spelling(reject.reason()))
        .field("message", reject.message());
    json.field("model", reject.model()).field("target", reject.target()).key("source").open('{');
    if (source.partition() < 0) {
      json.field("file", source.name());
    } else {
      json.field("topic", source.name()).key("partition").count(source.partition());
    }
    json.key(source.partition() == SourceRecord.LINE ? "line" : "offset")
        .count(source.position())
        .close('}');
    return json.field("record", new String(source.text(), UTF_8)).finish();
  }

  /** Of its texts, it has only the usual names. */
  public byte[] measurement(Row row) {
    return measurement(row, false);
  }

  /** The same, perhaps with every text that a model could list as an attribute. */
  public byte[] measurement(Row row, boolean allTexts) {
    json.start().key("time");
    time(row.time()).field("target", row.target()).field("sensor", row.sensor());
    json.field("area", row.area()).field("label", row.label());
    Map<String, String> texts = allTexts ? passed.all(row) : passed.usual(row);
    row.values()
        .forEach(
            (field, value) -> {
              if (field.equals(Row.EMPTY) && value == 1) {
                json.add(EMPTY);
              } else if (!texts.containsKey(field)) {
                json.field(field, value);
              }
            });
    json.field(Row.REFERENCE, row.has(Row.REFERENCE) ? null : row.reference());
    if (row.isEnd()) {
      json.add(END);
    }
    row.emptyPlaces().forEach(place -> json.key(place).nothing());
    texts.forEach(
        (key, text) -> {
          if (PassedTexts.isNumber(key, text)) {
            json.key(key).ascii(text);
          } else {
            json.field(key, text);
          }
        });
    return json.finish();
  }

  /** Adds the text of {@link Times#format}, but consults the calendar only once for each day. */
  private JsonText time(long time) {
    long day = Math.floorDiv(time, Times.DAY);
    if (day != lastDay) {
      lastDay = day;
      lastDayText = new Fixed(("\"" + LocalDate.ofEpochDay(day) + 'T').getBytes(UTF_8));
    }
    return json.add(lastDayText).endTime(time - day * Times.DAY);
  }

  public byte[] sensor(SensorEstimate estimate) {
    json.start().key("time");
    time(estimate.time()).field("model", estimate.model()).field("sensor", estimate.sensor());
    json.key("offset").open('{');
    estimate.offset().forEach(json::field);
    json.close('}').key("sigma").open('{');
    estimate.sigma().forEach(json::field);
    return json.close('}').finish();
  }
}
