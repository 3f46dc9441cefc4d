package io.risktrack.job.operator;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.job.state.OutputRecord;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;

/** Sends measurements on, and raw detections and rejects aside. */
public final class Splitter extends ProcessFunction<Envelope, Envelope> {
  private static final long serialVersionUID = 1L;

  @Override
  public void processElement(Envelope envelope, Context context, Collector<Envelope> out) {
    if (envelope instanceof Envelope.Rejected refused) {
      context.output(SideOutputs.REJECTS, OutputRecord.of(refused.key(), refused.value()));
    } else if (envelope instanceof Envelope.Delivery delivery && delivery.detection()) {
      context.output(SideOutputs.DETECTIONS, envelope);
    } else {
      out.collect(envelope);
    }
  }
}
