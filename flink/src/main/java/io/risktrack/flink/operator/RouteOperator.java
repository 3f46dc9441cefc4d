package io.risktrack.flink.operator;

import io.risktrack.engine.MeasurementRecord;
import io.risktrack.engine.Records;
import io.risktrack.engine.stage.Envelope;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.routing.Router;
import io.risktrack.formats.text.Malformed;
import java.time.Instant;
import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Routes a stream's measurements, and rejects those that are behind its watermark. */
public final class RouteOperator extends AbstractStreamOperator<Envelope>
    implements OneInputStreamOperator<MeasurementRecord, Envelope> {
  private static final long serialVersionUID = 1L;

  private static final Logger LOGGER = LoggerFactory.getLogger(RouteOperator.class);

  private final GraphSetup setup;
  private boolean warned;

  private long watermark = Long.MIN_VALUE;

  /** The time of the latest measurement that went to a model. */
  private long latest = Long.MIN_VALUE;

  /** The most microseconds by which a model dates a sensor's measurements back. */
  private long clock;

  @SuppressWarnings("NullAway.Init")
  private transient ListState<Long> stored;

  @SuppressWarnings("NullAway.Init")
  private transient Intake intake;

  public RouteOperator(GraphSetup setup) {
    this.setup = setup;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    List<Model> models = SharedModels.of(setup.models());
    intake = new Intake(models, Router.FUTURE, getMetricGroup());
    models.forEach(
        model ->
            model
                .stations()
                .all()
                .forEach(station -> clock = Math.max(clock, station.calibration().clock())));
    stored =
        context
            .getOperatorStateStore()
            .getListState(new ListStateDescriptor<>("latest", Types.LONG));
    stored.get().forEach(time -> latest = Math.max(latest, time));
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    stored.update(List.of(latest));
  }

  @Override
  public void processElement(StreamRecord<MeasurementRecord> element) {
    MeasurementRecord measurement = element.getValue();
    SourceRecord source = Records.source(measurement, 0);
    Row row;
    try {
      row = Records.row(measurement);
    } catch (Malformed e) {
      intake.refuse(Reject.unread(Reject.Reason.MALFORMED, e.why(), source), this::emit);
      return;
    }
    if (!warned && element.getTimestamp() != measurement.time().toEpochMilli()) {
      warned = true;
      LOGGER.warn(
          "The Flink timestamp of a measurement at {} is not its time in milliseconds. Nothing is"
              + " tracked until a watermark has passed the measurements' own times",
          measurement.time());
    }
    if (measurement.time().toEpochMilli() <= watermark) {
      String why =
          "it is behind the stream's watermark, which is at " + Instant.ofEpochMilli(watermark);
      intake.refuse(new Reject(Reject.Reason.LATE, why, null, row.target(), source), this::emit);
    } else {
      intake.route(row, source, System.currentTimeMillis(), this::emit);
    }
  }

  private void emit(Envelope envelope) {
    if (envelope instanceof Envelope.Delivery delivery) {
      latest = Math.max(latest, delivery.reading().time());
    }
    output.collect(new StreamRecord<>(envelope));
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    watermark = mark.getTimestamp();
    super.processWatermark(
        new Watermark(
            watermark >= EventTime.END
                ? EventTime.end(latest)
                : EventTime.heldBack(watermark, clock)));
  }
}
