package io.risktrack.analysis.page;

import com.fasterxml.jackson.databind.JsonNode;
import io.risktrack.engine.export.LayoutFile;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Stations;
import io.risktrack.formats.text.Malformed;
import io.risktrack.track.Tracker;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/**
 * The targets, sensors and alerts that the page can show, as a replay's files or the topics have
 * told them. One thread writes it, and any may read.
 */
public final class Picture {
  /** Beyond these, a live picture counts further targets, sensors and alerts, and keeps none. */
  private static final int MOST_SUBJECTS = 500_000;

  private static final int MOST_OPEN_ALERTS = 100_000;
  private static final int MOST_PAST_ALERTS = 20_000;

  /** About 2,000 estimates or 6,000 detections, which a browser takes in a few times a second. */
  private static final long MOST_BYTES_OF_A_TRAIL = 2_000_000;

  /** How long a target that has left the map can still be stepped back to. */
  private static final long HELD_MILLIS = 3_600_000;

  final Map<Subject, HeldTarget> targets = new ConcurrentHashMap<>();
  final Map<Subject, HeldSensor> sensors = new ConcurrentHashMap<>();
  final Map<String, Clock> clocks = new ConcurrentHashMap<>();

  /** The models that have given any target an identity. */
  final Set<String> identifying = ConcurrentHashMap.newKeySet();

  final Map<String, Layout> layouts;
  final Episodes alerts;
  final AtomicLong dropped = new AtomicLong();

  /** When the newest estimate was written, in milliseconds; 0 before the first. */
  final AtomicLong heard = new AtomicLong();

  private final boolean live;
  private long allowance;

  /** The topics and the files that a picture is made of. */
  public enum Source {
    ESTIMATES,
    SMOOTHED,
    ALERTS,
    DETECTIONS,
    OFFSETS
  }

  /**
   * How far a model has come.
   *
   * @param time of its newest estimate
   * @param since when that was written, in the wall clock's milliseconds
   */
  record Clock(long time, long since) {
    /** A time that nothing has followed for a minute was a stray, or its log has begun again. */
    Clock after(Clock next) {
      return next.time > time || next.since - since > 60_000 ? next : this;
    }
  }

  /** A live picture, which takes up to a quarter of the heap. */
  public Picture(List<Model> models, double interval) {
    this(Layout.readAll(Page.tree(LayoutFile.of(models, interval, 0))), true);
  }

  Picture(Map<String, Layout> layouts, boolean live) {
    this.layouts = layouts;
    this.live = live;
    allowance = live ? MOST_BYTES_OF_A_TRAIL : Long.MAX_VALUE;
    alerts =
        live
            ? new Episodes(MOST_OPEN_ALERTS, MOST_PAST_ALERTS)
            : new Episodes(Integer.MAX_VALUE, Integer.MAX_VALUE);
    clear();
  }

  /** Forgets all but the alerts, which come to the same if they are read again. */
  public void clear() {
    targets.clear();
    sensors.clear();
    layouts.forEach(
        (model, layout) ->
            layout.sensors().keySet().stream()
                .filter(name -> !name.equals(Stations.ANY))
                .forEach(name -> sensor(new Subject(model, name), 0)));
  }

  Layout layout(String model) {
    return layouts.getOrDefault(model, Layout.UNKNOWN);
  }

  /**
   * The map that something is on. Geographic models share the globe, whose name no model can have.
   * Flat ones share a map in a replay, since they read the same logs.
   */
  String plane(String model, boolean onGlobe) {
    return onGlobe ? Snapshot.GLOBE : live ? model : "flat";
  }

  /** Takes a topic's record, which was written at a time in milliseconds. */
  public void take(Source source, byte[] json, long written) {
    try {
      PageRecord record = PageRecord.of(json);
      if (source == Source.ESTIMATES) {
        hear(record, written);
      }
      keep(source, record, written);
    } catch (Malformed e) {
      dropped.incrementAndGet();
    }
  }

  /** Takes note of an estimate, which may not be kept. Returns whether it starts a track again. */
  boolean hear(PageRecord estimate, long written) {
    HeldTarget target = target(estimate.ofTarget(), written);
    clocks.merge(estimate.model(), new Clock(estimate.point().time(), written), Clock::after);
    heard.accumulateAndGet(written, Math::max);
    if (estimate.point().identified()) {
      identifying.add(estimate.model());
    }
    return target.hear(estimate, layout(estimate.model()).timeout());
  }

  void keep(Source source, PageRecord record, long written) {
    TrackPoint point = record.point();
    switch (source) {
      case ESTIMATES -> target(record.ofTarget(), written).estimates.extend(point, allowance);
      case SMOOTHED -> target(record.ofTarget(), written).smoothed.extend(point, allowance);
      case OFFSETS -> sensor(record.ofSensor(), written).offsets().add(point, allowance);
      case DETECTIONS -> detection(record, written);
      case ALERTS -> alert(record, written);
    }
  }

  private void detection(PageRecord record, long written) {
    HeldSensor sensor = sensor(record.ofSensor(), written);
    sensor.detections().add(record.point(), allowance);

    if (Double.isFinite(record.vantage().x()) && !layout(record.model()).isUnknown()) {
      sensor.move(record.point().time(), layout(record.model()).onMap(record.vantage()), allowance);
    }
    if (live && !record.target().isEmpty()) {
      target(record.ofTarget(), written).detections.add(record.point(), allowance);
    }
  }

  private void alert(PageRecord record, long written) {
    JsonNode alert = Page.tree(record.point().json());
    long time = record.point().time();
    String status = alert.path("status").asText();
    if (!alerts.add(record, alert)) {
      dropped.incrementAndGet();
    }
    if (!record.sensor().isEmpty()) {
      sensor(record.ofSensor(), written);
    } else if (status.equals("confirmed")) {
      target(record.ofTarget(), written).associated = true;
    } else if (status.equals("ended")) {
      target(record.ofTarget(), written).end(time);
    } else if (alert.path("message").asText().startsWith(Tracker.RESTART)) {
      target(record.ofTarget(), written).end(time - 1);
    }
  }

  private HeldTarget target(Subject subject, long written) {
    HeldTarget target = held(targets, subject, HeldTarget::new);
    target.heard = Math.max(target.heard, written);
    return target;
  }

  private HeldSensor sensor(Subject subject, long written) {
    HeldSensor sensor =
        held(sensors, subject, key -> new HeldSensor(key, layout(key.model()).site(key.name())));
    sensor.heard().accumulateAndGet(written, Math::max);
    return sensor;
  }

  private <T> T held(Map<Subject, T> all, Subject subject, Function<Subject, T> create) {
    T held =
        all.computeIfAbsent(
            subject, key -> live && all.size() >= MOST_SUBJECTS ? null : create.apply(key));
    if (held == null) {
      throw new Malformed("there is no room for it");
    }
    return held;
  }

  /**
   * Forgets the targets and unstated sensors that have long been silent while others were heard,
   * and shares out the memory afresh. A feed that stops keeps its last picture.
   */
  public void sweep() {
    long now = heard.get();
    long held = targets.size() > MOST_SUBJECTS / 2 ? 0 : HELD_MILLIS;
    targets
        .values()
        .removeIf(
            target -> now - target.heard > layout(target.subject.model()).timeout() / 1000 + held);
    sensors
        .values()
        .removeIf(
            sensor ->
                now - sensor.heard().get() > HELD_MILLIS
                    && !layout(sensor.subject().model())
                        .sensors()
                        .containsKey(sensor.subject().name()));
    long trails =
        targets.values().stream().mapToLong(target -> target.trim(allowance)).sum()
            + sensors.values().stream().mapToLong(sensor -> sensor.trim(allowance)).sum();
    allowance =
        Math.min(MOST_BYTES_OF_A_TRAIL, Runtime.getRuntime().maxMemory() / 4 / (trails + 1));
  }
}
