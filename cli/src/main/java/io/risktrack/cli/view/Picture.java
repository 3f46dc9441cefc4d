package io.risktrack.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The live targets and the open alerts, as the topics have told them. One thread writes it, and any
 * may read.
 */
final class Picture {
  /** Beyond these, further targets and alerts are counted, and not kept. */
  private static final int MOST_TARGETS = 500_000;

  private static final int MOST_ALERTS = 100_000;

  /** The kinds of alert, the most severe first. */
  private static final List<String> SEVERITY =
      List.of("zone", "constraint", "identity", "silence", "breakdown", "sensor");

  private final ObjectMapper json = new ObjectMapper();
  private final Map<Key, LiveTarget> targets = new ConcurrentHashMap<>();
  private final Map<String, OpenAlert> alerts = new ConcurrentHashMap<>();
  private final ToLongFunction<String> timeouts;
  private final AtomicLong dropped = new AtomicLong();
  private volatile long heard;
  private volatile String time = "";

  record Key(String model, String target) {}

  /** An alert that has been raised and not cleared. Severity 0 is the worst. */
  record OpenAlert(
      String id,
      String model,
      String target,
      String kind,
      int severity,
      String time,
      String sensor,
      String message) {
    static final Comparator<OpenAlert> ORDER =
        Comparator.comparingInt(OpenAlert::severity)
            .thenComparing(OpenAlert::time, Comparator.reverseOrder())
            .thenComparing(OpenAlert::id);
  }

  /**
   * The function gives the milliseconds of silence after which a model's target is taken off the
   * map.
   */
  Picture(ToLongFunction<String> timeouts) {
    this.timeouts = timeouts;
  }

  void estimate(byte[] record, long now) {
    TrackPoint point = TrackPoint.of(record);
    long micros;
    try {
      micros = point == null ? 0 : TimeParser.STANDARD.parse(point.time(), Double.NaN, false);
    } catch (Malformed e) {
      dropped.incrementAndGet();
      return;
    }
    LiveTarget target =
        point == null
            ? null
            : targets.computeIfAbsent(
                new Key(point.model(), point.target()),
                key -> targets.size() < MOST_TARGETS ? new LiveTarget(point, micros) : null);
    if (point == null || target == null) {
      dropped.incrementAndGet();
      return;
    }
    target.add(point, micros, now);
    heard = Math.max(heard, now);
    time = point.time();
  }

  void alert(byte[] record) {
    JsonNode alert;
    try {
      alert = json.readTree(record);
    } catch (IOException e) {
      dropped.incrementAndGet();
      return;
    }
    UnaryOperator<String> text = key -> alert.path(key).asText();
    switch (text.apply("status")) {
      case "raised" -> {
        if (alerts.size() < MOST_ALERTS) {
          alerts.put(
              text.apply("id"),
              new OpenAlert(
                  text.apply("id"),
                  text.apply("model"),
                  text.apply("target"),
                  text.apply("kind"),
                  Math.floorMod(SEVERITY.indexOf(text.apply("kind")), SEVERITY.size()),
                  text.apply("time"),
                  text.apply("sensor"),
                  text.apply("message")));
        } else {
          dropped.incrementAndGet();
        }
      }
      case "cleared" -> alerts.remove(text.apply("id"));
      // The topics are read side by side, so the name's next track may be on the map already.
      case "ended" ->
          targets.computeIfPresent(
              new Key(text.apply("model"), text.apply("target")),
              (key, target) -> isAfter(target.latest().time(), text.apply("time")) ? target : null);
      default -> {}
    }
  }

  private static boolean isAfter(String time, String other) {
    try {
      return Instant.parse(time).isAfter(Instant.parse(other));
    } catch (DateTimeException e) {
      return true;
    }
  }

  /**
   * Forgets the targets that have been silent while others were heard. A feed that stops keeps its
   * last picture.
   */
  void sweep() {
    targets
        .entrySet()
        .removeIf(
            entry -> heard - entry.getValue().heard() > timeouts.applyAsLong(entry.getKey().model));
  }

  Collection<LiveTarget> targets() {
    return targets.values();
  }

  @Nullable LiveTarget find(Key key) {
    return targets.get(key);
  }

  Collection<OpenAlert> alerts() {
    return alerts.values();
  }

  /** When the newest estimate was written, in milliseconds; 0 before the first. */
  long heard() {
    return heard;
  }

  /** The last estimate's own time. */
  String time() {
    return time;
  }

  /** How many records were unreadable, or beyond the limits. */
  long dropped() {
    return dropped.get();
  }
}
