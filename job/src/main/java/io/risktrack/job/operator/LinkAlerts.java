package io.risktrack.job.operator;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.flink.operator.AlertMetrics;
import io.risktrack.flink.operator.ModelMetrics;
import io.risktrack.flink.operator.SideOutputs;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.job.format.Formats;
import io.risktrack.job.format.OutputEncoder;
import io.risktrack.job.state.OutputRecord;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple5;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * Makes one alert of all the complaints that targets and areas have about one sensor's link or
 * clock.
 */
public final class LinkAlerts extends KeyedProcessFunction<String, Envelope, OutputRecord> {
  private static final long serialVersionUID = 1L;

  /** A record or two may stray on any link. */
  private static final long PERSISTENT = 3;

  /** The trouble is over after this many milliseconds with no complaint. */
  private static final long QUIET = 60_000;

  /** A sensor that seldom reports has this long to be complained of again. */
  private static final long MEMORY = 600_000;

  private final Formats formats;

  /** A {@link Trouble}. */
  @SuppressWarnings("NullAway.Init")
  private transient ValueState<Tuple5<Long, Long, Long, Long, Long>> state;

  @SuppressWarnings("NullAway.Init")
  private transient OutputEncoder writer;

  @SuppressWarnings("NullAway.Init")
  private transient Map<String, AlertMetrics> metrics;

  /**
   * The complaints about one sensor.
   *
   * @param since when its alert was raised
   * @param behind how far out it was then
   * @param gap the longest time between the complaints that led to it
   */
  private record Trouble(long count, long since, long last, long behind, long gap) {
    Trouble with(Envelope.Complaint complaint) {
      long now = complaint.moment();
      return count < PERSISTENT
          ? new Trouble(count + 1, now, now, complaint.behind(), Math.max(gap, now - last))
          : new Trouble(PERSISTENT + 1, since, Math.max(last, now), behind, gap);
    }

    /** When it is over, unless another complaint comes. */
    long end() {
      return last + (count < PERSISTENT ? MEMORY : Math.max(QUIET, 2 * gap));
    }
  }

  public LinkAlerts(Formats formats) {
    this.formats = formats;
  }

  @Override
  public void open(OpenContext context) {
    state =
        getRuntimeContext()
            .getState(
                new ValueStateDescriptor<>(
                    "troubles",
                    Types.TUPLE(Types.LONG, Types.LONG, Types.LONG, Types.LONG, Types.LONG)));
    writer = new OutputEncoder(formats, false);
    metrics = new HashMap<>();
  }

  private @Nullable Trouble load() throws IOException {
    Tuple5<Long, Long, Long, Long, Long> stored = state.value();
    return stored == null
        ? null
        : new Trouble(stored.f0, stored.f1, stored.f2, stored.f3, stored.f4);
  }

  @Override
  public void processElement(Envelope envelope, Context context, Collector<OutputRecord> out)
      throws IOException {
    Envelope.Complaint complaint = (Envelope.Complaint) envelope;
    long now = complaint.moment();
    Trouble known = load();
    Trouble next = requireNonNullElse(known, new Trouble(0, now, now, 0, 0)).with(complaint);
    state.update(Tuple5.of(next.count, next.since, next.last, next.behind, next.gap));
    if (known == null) {
      context.timerService().registerEventTimeTimer(now + QUIET);
    } else if (next.count == PERSISTENT) {
      String message =
          next.behind > 0
              ? "its records come %d s after the other sensors', which is over max_wait, so they"
                  + " are rejected"
              : "its clock is %d s ahead of the other sensors', which is over max_wait, so its"
                  + " records are rejected";
      emit(
          context.getCurrentKey(),
          next,
          Alert.Status.RAISED,
          message.formatted(Math.round(Math.abs(next.behind) / 1e3)),
          out);
    }
  }

  @Override
  public void onTimer(long now, OnTimerContext context, Collector<OutputRecord> out)
      throws IOException {
    Trouble known = requireNonNull(load());
    if (known.end() > now) {
      context.timerService().registerEventTimeTimer(Math.min(known.end(), now + QUIET));
      return;
    }
    state.clear();
    if (known.count >= PERSISTENT) {
      emit(
          context.getCurrentKey(),
          known,
          Alert.Status.CLEARED,
          "its records are no longer rejected for that",
          out);
    }
  }

  private void emit(
      String key,
      Trouble trouble,
      Alert.Status status,
      String message,
      Collector<OutputRecord> out) {
    String model = SideOutputs.modelOf(key);
    TargetAlert alert =
        TargetAlert.ofSensor(
            model,
            "",
            key.substring(model.length() + 1),
            trouble.behind > 0 ? Alert.Cause.LATE : Alert.Cause.CLOCK,
            status,
            1000 * trouble.since,
            1000 * trouble.end(),
            message);
    metrics
        .computeIfAbsent(
            model,
            name ->
                new AlertMetrics(ModelMetrics.group(getRuntimeContext().getMetricGroup(), name)))
        .count(alert.alert());
    out.collect(OutputRecord.of(alert.target(), writer.alert(alert)));
  }
}
