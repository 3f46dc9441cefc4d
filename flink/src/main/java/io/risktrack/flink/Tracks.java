package io.risktrack.flink;

import io.risktrack.engine.AlertRecord;
import io.risktrack.engine.AssignmentRecord;
import io.risktrack.engine.EstimateRecord;
import io.risktrack.engine.RejectRecord;
import io.risktrack.engine.SensorRecord;
import io.risktrack.flink.operator.Timestamper;
import io.risktrack.flink.operator.TrackingGraph;
import io.risktrack.formats.InputException;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.jspecify.annotations.Nullable;

/**
 * The outputs of a tracker. Each record has its own time as its timestamp, but for a reject, which
 * is dated just after the watermark.
 */
public final class Tracks {
  private final DataStream<EstimateRecord> estimates;
  private final @Nullable DataStream<EstimateRecord> smoothed;
  private final DataStream<AlertRecord> alerts;
  private final DataStream<RejectRecord> rejects;
  private final DataStream<SensorRecord> sensors;
  private final DataStream<AssignmentRecord> assignments;

  /** A smoothed estimate may come so many microseconds after its time; 0 if no model smooths. */
  Tracks(
      TrackingGraph<EstimateRecord, AlertRecord, RejectRecord, SensorRecord, AssignmentRecord>
          graph,
      long smoothing,
      String prefix) {
    estimates = dated(graph.estimates(), prefix + "estimates", EstimateRecord::time, 0);
    smoothed =
        smoothing == 0
            ? null
            : dated(graph.smoothed(), prefix + "smoothed", EstimateRecord::time, smoothing);
    alerts = dated(graph.alerts(), prefix + "alerts", AlertRecord::time, 0);
    rejects = dated(graph.rejects(), prefix + "rejects", reject -> null, 0);
    sensors = dated(graph.sensors(), prefix + "sensors", SensorRecord::time, 0);
    assignments = dated(graph.assignments(), prefix + "assignments", AssignmentRecord::time, 0);
  }

  private static <T> DataStream<T> dated(
      DataStream<T> records, String uid, Timestamper.Dating<T> dating, long delay) {
    return records.transform(uid, records.getType(), new Timestamper<>(dating, delay)).uid(uid);
  }

  /** One for each step of each target. None is behind the stream's watermark. */
  public DataStream<EstimateRecord> estimates() {
    return estimates;
  }

  /**
   * Those of the models that have a {@code smoothing.lag}. None is behind the stream's watermark.
   */
  public DataStream<EstimateRecord> smoothed() {
    if (smoothed == null) {
      throw new InputException("No model smooths. Give one a section such as smoothing: {lag: 30}");
    }
    return smoothed;
  }

  public DataStream<AlertRecord> alerts() {
    return alerts;
  }

  /** The measurements that were not used. One that was behind the watermark is {@code late}. */
  public DataStream<RejectRecord> rejects() {
    return rejects;
  }

  /** The learnt offsets of the sensors that have {@code calibrate}. */
  public DataStream<SensorRecord> sensors() {
    return sensors;
  }

  /** What became of each detection that went through association. */
  public DataStream<AssignmentRecord> assignments() {
    return assignments;
  }
}
