package io.risktrack.job.operator;

import io.risktrack.job.lane.Parcel;
import io.risktrack.job.state.Message;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;

/** Sends measurements on, and raw detections and rejects aside. */
public final class Sorter extends ProcessFunction<Parcel, Parcel> {
  private static final long serialVersionUID = 1L;

  @Override
  public void processElement(Parcel parcel, Context context, Collector<Parcel> out) {
    if (parcel instanceof Parcel.Refused refused) {
      context.output(Channels.REJECTS, Message.of(refused.key(), refused.json()));
    } else if (parcel instanceof Parcel.Delivery delivery && delivery.detection()) {
      context.output(Channels.DETECTIONS, parcel);
    } else {
      out.collect(parcel);
    }
  }
}
