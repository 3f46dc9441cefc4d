package io.risktrack.job.kafka;

import static java.util.Objects.requireNonNull;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.flink.operator.Intake;
import io.risktrack.flink.operator.SharedModels;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.JsonRows;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.RecordSplitter;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.job.config.OperatorConfig;
import io.risktrack.job.config.Ordering;
import io.risktrack.job.format.AvroJson;
import io.risktrack.job.format.AvroMeasurements;
import io.risktrack.job.format.Formats;
import java.util.Objects;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.metrics.MetricGroup;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Turns Kafka records into envelopes. Whatever a record holds, it becomes a measurement or a
 * reject.
 */
final class Decoder {
  /** The time of what will only be rejected. It is before all others, so that it goes at once. */
  static final long UNDATED = Long.MIN_VALUE / 2;

  private static final byte[] NOTHING = {};

  private final JsonRows rows = new JsonRows(Columns.STANDARD, TimeParser.STANDARD);
  private final AvroMeasurements avro;
  private final boolean expectsAvro;
  private final Intake intake;
  private final long future;

  /**
   * A record that has been read, with exactly one of a row and a reject.
   *
   * @param time by which partitions are merged, in microseconds
   * @param timestamp Kafka's, in milliseconds
   */
  record Decoded(
      SourceRecord source, long time, long timestamp, @Nullable Row row, @Nullable Reject reject) {
    Decoded(Reject reject) {
      this(reject.source(), UNDATED, 0, null, reject);
    }

    /** Roughly the bytes that it took in Kafka. */
    int size() {
      return 64 + source.text().length;
    }
  }

  Decoder(OperatorConfig tracking, MetricGroup metrics) {

    avro = new AvroMeasurements(tracking.formats());
    expectsAvro = tracking.formats().isAvro(Formats.MEASUREMENTS);
    intake = new Intake(SharedModels.of(tracking.models()), tracking.ordering().future(), metrics);
    future = Ordering.millis(tracking.ordering().future());
  }

  /** Stands for records that are gone from a partition, from an offset on. */
  static Decoded gap(TopicPartition partition, long offset, String message) {
    SourceRecord place =
        new SourceRecord(partition.topic(), partition.partition(), offset, NOTHING);
    return new Decoded(Reject.unread(Reject.Reason.LOST, message, place));
  }

  Decoded decode(ConsumerRecord<byte[], byte[]> record, long now) {
    byte[] value = Objects.requireNonNullElse(record.value(), NOTHING);
    SourceRecord source =
        new SourceRecord(record.topic(), record.partition(), record.offset(), value);
    Reject known =
        value.length > RecordSplitter.LONGEST
            ? Reject.tooLarge(source)
            : RejectHeaders.read(record.headers(), source);
    if (known != null) {
      return new Decoded(known);
    }
    try {
      Row row = isAvro(value) ? avro.read(value) : rows.read(value);
      long time = intake.earliestTime(row);
      return new Decoded(
          source, time / 1000 - now > future ? UNDATED : time, record.timestamp(), row, null);
    } catch (Malformed e) {
      return new Decoded(Reject.unread(Reject.Reason.MALFORMED, e.why(), source));
    }
  }

  /**
   * A topic that has changed its format holds both, so the configuration only settles what is
   * neither.
   */
  private boolean isAvro(byte[] value) {
    return !AvroJson.isJson(value) && (expectsAvro || AvroJson.isAvro(value));
  }

  void emit(Decoded decoded, long now, SourceOutput<Envelope> out) {
    if (decoded.row != null) {
      intake.route(decoded.row, decoded.source, now, out::collect);
    } else {
      intake.refuse(requireNonNull(decoded.reject), out::collect);
    }
  }
}
