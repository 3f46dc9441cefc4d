package io.risktrack.job.operator;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Emitted;
import io.risktrack.formats.record.RecordWriter;
import io.risktrack.formats.record.Reject;
import io.risktrack.job.lane.Outputs;
import io.risktrack.job.lane.Parcel;
import io.risktrack.job.state.Message;
import io.risktrack.sensor.Instrument;
import io.risktrack.track.Alert;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Writes a stage's results to an operator's outputs, and counts them. The records have no
 * timestamp, so Kafka dates them now: the time of an old log would have retention delete them at
 * once.
 */
final class Emitter implements Outputs {
  private final Output<StreamRecord<Message>> output;
  private final RecordWriter writer;
  private final LongSupplier earliestArrival;
  private final Function<String, Meters> meters;

  Emitter(
      Output<StreamRecord<Message>> output,
      boolean covariance,
      Function<String, Meters> meters,
      LongSupplier earliestArrival) {
    this.earliestArrival = earliestArrival;
    this.output = output;
    this.writer = new RecordWriter(covariance);
    this.meters = meters;
  }

  @Override
  public void estimate(Emitted emitted) {
    meters.apply(emitted.model().name()).estimate(emitted);
    output.collect(new StreamRecord<>(Message.of(emitted.target(), writer.estimate(emitted))));
  }

  @Override
  public void alert(Model model, String target, Alert alert) {
    meters.apply(model.name()).alert(alert);
    output.collect(
        Channels.ALERTS,
        new StreamRecord<>(Message.of(target, writer.alert(model.name(), target, alert))));
  }

  @Override
  public void reject(Reject reject) {
    meters.apply(requireNonNull(reject.model())).reject(reject.reason());
    output.collect(
        Channels.REJECTS, new StreamRecord<>(Message.of(reject.target(), writer.reject(reject))));
  }

  @Override
  public void used(Model model, Instrument instrument, double ratio) {
    meters.apply(model.name()).used(instrument, ratio);
  }

  @Override
  public void forward(Parcel parcel) {
    Parcel passed =
        parcel instanceof Parcel.Delivery delivery
            ? new Parcel.Delivery(
                delivery.model(),
                delivery.key(),
                false,
                delivery.reading().arrivedNoEarlierThan(earliestArrival.getAsLong()))
            : parcel;
    output.collect(Channels.ASSIGNED, new StreamRecord<>(passed));
  }

  @Override
  public void clutter(Model model, int count) {
    meters.apply(model.name()).clutter(count);
  }
}
