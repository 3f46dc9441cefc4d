package io.risktrack.formats.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Verdict;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.text.Times;
import io.risktrack.motion.MarkovChain;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes each kind of record as one line of JSON, without its end. Use one for each thread. */
public final class RecordWriter {
  /** A chain with more states than this reports only the likeliest few. */
  private static final int ALL_PROBABILITIES = 16;

  private static final int FEW_PROBABILITIES = 5;
  private static final Map<Verdict, String> VERDICTS =
      Arrays.stream(Verdict.values())
          .collect(Collectors.toMap(verdict -> verdict, JsonText::spelling));

  private final boolean covariance;
  private final JsonText json = new JsonText();

  private long lastSecond = Track.NEVER;
  private String lastSecondText = "";

  /** Estimates are about half as long without their covariance. */
  public RecordWriter(boolean covariance) {
    this.covariance = covariance;
  }

  public byte[] estimate(Emitted emitted) {
    Estimate estimate = emitted.estimate();
    List<String> state = emitted.model().state();
    json.start()
        .field("target", emitted.target())
        .field("time", time(emitted.time()))
        .field("model", emitted.model().name());
    json.key("state").open('{');
    for (int i = 0; i < state.size(); i++) {
      json.field(state.get(i), estimate.mean()[i]);
    }
    json.close('}');
    Frame.LatLon place = emitted.latLon();
    if (place != null) {
      json.field("lat", place.lat()).field("lon", place.lon());
    }
    if (covariance && estimate.hasCovariance()) {
      json.key("covariance").symmetric(estimate.covariance(), state.size());
    }
    if (emitted.model().dynamics() instanceof MarkovChain chain) {
      json.field("label", emitted.label());
      probabilities(estimate.probabilities(), chain.labels());
    }
    json.field("theta", estimate.theta())
        .field("log_risk", estimate.logRisk())
        .field("worst_case_cost", estimate.worstCaseCost());
    Verdict verdict = estimate.verdict();
    return json.field("constraint", verdict == null ? null : VERDICTS.get(verdict)).finish();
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

  public byte[] alert(String model, String target, Alert alert) {
    return json.start()
        .field("id", alert.id())
        .field("target", target)
        .field("time", time(alert.time()))
        .field("model", model)
        .field("kind", JsonText.spelling(alert.kind()))
        .field("status", JsonText.spelling(alert.status()))
        .field("worst_case_cost", alert.worstCaseCost())
        .field("message", alert.message())
        .finish();
  }

  public byte[] reject(Reject reject) {
    Original original = reject.original();
    json.start()
        .field("reason", JsonText.spelling(reject.reason()))
        .field("message", reject.message());
    json.field("model", reject.model()).field("target", reject.target()).key("source").open('{');
    if (original.partition() < 0) {
      json.field("file", original.name());
    } else {
      json.field("topic", original.name()).key("partition").count(original.partition());
    }
    json.key(original.partition() == Original.LINE ? "line" : "offset")
        .count(original.position())
        .close('}');
    return json.field("record", new String(original.text(), UTF_8)).finish();
  }

  public byte[] measurement(Row row) {
    json.start()
        .field("time", time(row.time()))
        .field("target", row.target())
        .field("sensor", row.sensor());
    json.field("area", row.area()).field("label", row.label());
    row.values().forEach(json::field);
    for (String place : List.of(Row.SENSOR_X, Row.SENSOR_LAT)) {
      // A place that is there but empty must not turn into no place, which means the origin.
      if (row.has(Row.BEARING) && row.mentions(place) && !row.has(place)) {
        json.key(place).nothing();
      }
    }
    return json.finish();
  }

  /** As {@link Times#format}, but the calendar is consulted only once for each second. */
  private String time(long time) {
    long second = Math.floorDiv(time, Times.SECOND);
    if (second != lastSecond) {
      String text = Times.format(second * Times.SECOND);
      lastSecond = second;
      lastSecondText = text.substring(0, text.length() - 1);
    }
    long micros = time - second * Times.SECOND;
    if (micros == 0) {
      return lastSecondText + "Z";
    }
    String digits = Long.toString(Times.SECOND + micros);
    return lastSecondText + "." + digits.substring(1, micros % 1000 == 0 ? 4 : 7) + "Z";
  }
}
