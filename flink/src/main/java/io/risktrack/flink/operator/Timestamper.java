package io.risktrack.flink.operator;

import java.io.Serializable;
import java.time.Instant;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/** Gives one output's records their timestamps, and the output its own watermark. */
public final class Timestamper<T> extends AbstractStreamOperator<T>
    implements OneInputStreamOperator<T, T> {
  private static final long serialVersionUID = 1L;

  private final Dating<T> dating;
  private final long delay;
  private long watermark = Long.MIN_VALUE;

  /** Gives a record's own time. One with none is dated just after the watermark. */
  public interface Dating<T> extends Serializable {
    @Nullable Instant time(T record);
  }

  /** The records may be so many microseconds older than the graph's watermark allows. */
  public Timestamper(Dating<T> dating, long delay) {
    this.dating = dating;
    this.delay = delay;
  }

  @Override
  public void processElement(StreamRecord<T> element) {
    Instant time = dating.time(element.getValue());
    output.collect(
        element.replace(
            element.getValue(), time == null ? Math.max(0, watermark + 1) : time.toEpochMilli()));
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    if (mark.getTimestamp() >= EventTime.END) {
      super.processWatermark(Watermark.MAX_WATERMARK);
    } else {
      watermark = EventTime.heldBack(mark.getTimestamp(), delay);
      super.processWatermark(new Watermark(watermark));
    }
  }
}
