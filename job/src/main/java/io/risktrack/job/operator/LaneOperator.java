package io.risktrack.job.operator;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.text.Times;
import io.risktrack.job.config.Ordering;
import io.risktrack.job.config.Tracking;
import io.risktrack.job.lane.Lane;
import io.risktrack.job.lane.Parcel;
import io.risktrack.job.lane.Stage;
import io.risktrack.job.state.LaneFormat;
import io.risktrack.job.state.Message;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link Lane} for each key, and decides when its measurements have waited long enough.
 *
 * <p>Its only clock is the watermark, which is not event time: a watermark of T says that the
 * source has read all that Kafka held at T on the wall clock. It stands still under back-pressure,
 * in a backlog and during an outage, so none of those passes for silence.
 */
abstract class LaneOperator<S> extends AbstractStreamOperator<Message>
    implements OneInputStreamOperator<Parcel, Message> {
  private static final long serialVersionUID = 1L;

  /**
   * For this many records into a backlog, a step waits until the source has read everything that
   * was there, however it is spread over partitions. Beyond that the source's alignment has to do.
   */
  private static final int PATIENCE = 200_000;

  /** A record read within this many milliseconds of the watermark is not part of a backlog. */
  private static final long CURRENT = 1000;

  /** After a restart, targets have at most this long to show that they are still there. */
  private static final long GRACE = 600_000;

  /** Parcels are taken this many at a time, and before each watermark and checkpoint. */
  private static final int BATCH = 32;

  /** Timers are rounded up to this many milliseconds. */
  private static final long TICK = 50;

  final Tracking tracking;

  @SuppressWarnings("NullAway.Init")
  private transient List<Model> models;

  @SuppressWarnings("NullAway.Init")
  private transient Map<String, Meters> meters;

  @SuppressWarnings("NullAway.Init")
  private transient Running running;

  LaneOperator(Tracking tracking) {
    this.tracking = tracking;
  }

  abstract LaneFormat<S> format();

  /** Null for a model that has no such stage. */
  abstract @Nullable Stage<S> stage(Model model);

  /** Whether a state is so large that it should be stored only for a checkpoint. */
  abstract boolean isLarge(S state);

  /** Called with −1 before a key's state changes, and with 1 after. */
  void count(S state, Meters meters, int sign) {}

  final List<Model> models() {
    return models;
  }

  final Meters meters(String model) {
    return requireNonNull(meters.get(model));
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    models = ModelText.parseAll(tracking.models());
    meters =
        models.stream()
            .collect(Collectors.toMap(Model::name, model -> new Meters(getMetricGroup(), model)));
  }

  @Override
  public void open() throws Exception {
    super.open();
    running = new Running();
  }

  @Override
  public void processElement(StreamRecord<Parcel> element) throws IOException {
    running.add(element.getValue());
  }

  @Override
  public void processWatermark(Watermark watermark) throws Exception {
    running.drain();
    super.processWatermark(watermark);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) throws IOException {
    running.drain();
    running.lanes.storeLarge();
  }

  /** All that exists only while the operator runs. */
  private final class Running {
    private final Map<String, Stage<S>> stages = new HashMap<>();
    private final LaneStore<S> lanes =
        new LaneStore<>(LaneOperator.this, format(), LaneOperator.this::isLarge);

    private final List<Object> keys = new ArrayList<>();
    private final List<Parcel> parcels = new ArrayList<>();
    private final InternalTimerService<VoidNamespace> silence = timers("silence", this::onSilence);
    private final InternalTimerService<VoidNamespace> retention =
        timers("retention", this::onRetention);
    private final Emitter out =
        new Emitter(
            output, tracking.covariance(), LaneOperator.this::meters, this::earliestArrival);
    private final long opened = getProcessingTimeService().getCurrentProcessingTime();
    private final long lateness = Math.round(tracking.ordering().lateness() * Times.SECOND);
    private final Predicate<Reading> settled = this::isSettled;
    private int backlog;

    Running() {
      for (Model model : models) {
        Optional.ofNullable(stage(model)).ifPresent(stage -> stages.put(model.name(), stage));
      }
    }

    void add(Parcel parcel) throws IOException {
      keys.add(getCurrentKey());
      parcels.add(parcel);
      if (parcels.size() == BATCH) {
        drain();
      }
    }

    void drain() throws IOException {
      lanes.warm(keys);
      for (int i = 0; i < parcels.size(); i++) {
        setCurrentKey(keys.get(i));
        take(parcels.get(i));
      }
      keys.clear();
      parcels.clear();
    }

    private void take(Parcel parcel) throws IOException {
      Stage<S> stage = requireNonNull(stages.get(parcel.model()));
      Lane<S> lane = lanes.load();
      if (lane == null) {
        lane = new Lane<>(stage.create());
      }
      Meters meters = meters(parcel.model());
      count(lane.state(), meters, -1);
      boolean finished = false;
      if (parcel instanceof Parcel.Delivery delivery) {
        deliver(lane, delivery, stage);
      } else if (parcel instanceof Parcel.Event event) {
        lane.flush(event.key(), stage, out);
        finished = stage.event(lane.state(), event, out);
      }
      count(lane.state(), meters, 1);
      lanes.store(finished ? null : lane);
    }

    private void deliver(Lane<S> lane, Parcel.Delivery delivery, Stage<S> stage) {
      lane.offer(delivery.reading(), delivery.key(), stage, out);
      backlog =
          delivery.reading().arrival() - CURRENT < silence.currentWatermark()
              ? 0
              : Math.min(backlog + 1, PATIENCE);
      lane.release(lateness, settled, delivery.key(), stage, out);
      if (!lane.isAlarmed()) {
        lane.setAlarmed(true);
        set(silence, silentAt(lane, stage));
      }
    }

    /**
     * What is passed on now counts as having arrived no earlier than this. Otherwise a watermark
     * could get in between two measurements of one step downstream, and pass for silence.
     */
    private long earliestArrival() {
      return Math.max(silence.currentWatermark(), 0)
          + 1
          - Ordering.millis(tracking.ordering().idle());
    }

    private boolean isSettled(Reading reading) {
      long watermark = silence.currentWatermark();
      return reading.arrival() <= watermark
          || (backlog == PATIENCE && reading.time() / 1000 <= watermark);
    }

    private long silentAt(Lane<S> lane, Stage<S> stage) {
      return Math.max(lane.arrival(), opened)
          + Ordering.millis(tracking.ordering().idle())
          + stage.grain() / 1000;
    }

    private long goneAt(Lane<S> lane, Stage<S> stage) {
      long kept = tracking.ordering().retentionMillis(stage.model());
      return Math.max(lane.arrival() + kept, opened + Math.min(kept, GRACE));
    }

    /** Timers are not moved as records come. One that fires early is set again. */
    private void onSilence(Lane<S> lane, String key, Stage<S> stage) throws IOException {
      lane.setAlarmed(silentAt(lane, stage) > silence.currentWatermark());
      if (lane.isAlarmed()) {
        lane.release(lateness, settled, key, stage, out);
        set(silence, silentAt(lane, stage));
      } else {
        lane.flush(key, stage, out);
        if (!lane.isExpiring()) {
          lane.setExpiring(true);
          set(retention, goneAt(lane, stage));
        }
      }
      lanes.store(lane);
    }

    private void onRetention(Lane<S> lane, String key, Stage<S> stage) throws IOException {
      lane.setExpiring(goneAt(lane, stage) > retention.currentWatermark());
      if (lane.isExpiring()) {
        set(retention, goneAt(lane, stage));
      } else {
        lanes.store(lane.expire(key, stage, out) ? null : lane);
      }
    }

    private void set(InternalTimerService<VoidNamespace> timers, long time) {
      timers.registerEventTimeTimer(VoidNamespace.INSTANCE, time + Math.floorMod(-time, TICK));
    }

    private InternalTimerService<VoidNamespace> timers(String name, Alarm<S> alarm) {
      return getInternalTimerService(
          name,
          VoidNamespaceSerializer.INSTANCE,
          new Triggerable<String, VoidNamespace>() {
            @Override
            public void onEventTime(InternalTimer<String, VoidNamespace> timer) throws IOException {
              ring(timer.getKey(), alarm);
            }

            @Override
            public void onProcessingTime(InternalTimer<String, VoidNamespace> timer) {}
          });
    }

    private void ring(String key, Alarm<S> alarm) throws IOException {
      int separator = key.indexOf(Channels.SEPARATOR);
      Stage<S> stage = stages.get(key.substring(0, separator));
      Lane<S> lane = lanes.load();
      if (lane == null || stage == null) {
        // The track has ended, or its model has been taken out of the job.
        lanes.store(null);
        return;
      }
      Meters meters = meters(stage.model().name());
      count(lane.state(), meters, -1);
      alarm.ring(lane, key.substring(separator + 1), stage);
      count(lane.state(), meters, 1);
    }
  }

  private interface Alarm<S> {
    void ring(Lane<S> lane, String key, Stage<S> stage) throws IOException;
  }
}
