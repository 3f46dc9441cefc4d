package io.risktrack.flink.operator;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.formats.record.Reject;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Sends measurements on, and raw detections and rejects aside. */
final class Splitter extends AbstractStreamOperator<Envelope>
    implements OneInputStreamOperator<Envelope, Envelope> {
  private static final long serialVersionUID = 1L;

  private final Outlet<Reject, ?> outlet;

  @SuppressWarnings("NullAway.Init")
  private transient Consumer<Reject> rejects;

  Splitter(Outlet<Reject, ?> outlet) {
    this.outlet = outlet;
  }

  @Override
  public void open() throws Exception {
    super.open();
    rejects = outlet.open(output);
  }

  @Override
  public void processElement(StreamRecord<Envelope> element) {
    if (element.getValue() instanceof Envelope.Rejected refused) {
      rejects.accept(refused.reject());
    } else if (element.getValue() instanceof Envelope.Delivery delivery && delivery.detection()) {
      output.collect(SideOutputs.DETECTIONS, element);
    } else {
      output.collect(element);
    }
  }
}
