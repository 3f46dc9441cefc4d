package io.risktrack.job.kafka;

import static java.util.Objects.requireNonNull;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.JsonRows;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.RecordWriter;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Router;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.RecordSplitter;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.job.config.OperatorConfig;
import io.risktrack.job.operator.ModelMetrics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Turns Kafka records into envelopes. Whatever a record holds, it becomes a measurement or a
 * reject.
 */
final class Decoder {
  private static final byte[] NOTHING = {};

  private final JsonRows rows = new JsonRows(Columns.STANDARD, TimeParser.STANDARD);
  private final RecordWriter writer = new RecordWriter(false);
  private final Router router;
  private final Counter records;
  private final Map<String, Map<Reject.Reason, Counter>> rejects = new HashMap<>();

  /**
   * A record that has been read, with exactly one of a row and a reject.
   *
   * @param timestamp Kafka's, in milliseconds
   */
  record Decoded(SourceRecord source, long timestamp, @Nullable Row row, @Nullable Reject reject) {
    /** The time by which partitions are merged. What will only be rejected goes first. */
    long time(long latest) {
      return row == null || row.time() > latest ? Long.MIN_VALUE : row.time();
    }
  }

  Decoder(OperatorConfig tracking, MetricGroup metrics) {
    List<Model> models = ModelText.parseAll(tracking.models());
    router = new Router(models, tracking.ordering().future());
    records = metrics.addGroup("risktrack").counter("records");
    Stream.concat(Stream.of("none"), models.stream().map(Model::name))
        .distinct()
        .forEach(
            model ->
                rejects.put(
                    model, ModelMetrics.rejectCounters(ModelMetrics.group(metrics, model))));
  }

  Decoded decode(ConsumerRecord<byte[], byte[]> record) {
    byte[] value = Objects.requireNonNullElse(record.value(), NOTHING);
    SourceRecord source =
        new SourceRecord(record.topic(), record.partition(), record.offset(), value);
    if (value.length > RecordSplitter.LONGEST) {
      return new Decoded(source, 0, null, Reject.tooLarge(source));
    }
    try {
      return new Decoded(source, record.timestamp(), rows.read(value), null);
    } catch (Malformed e) {
      return new Decoded(source, 0, null, Reject.unread(Reject.Reason.MALFORMED, e.why(), source));
    }
  }

  void emit(Decoded decoded, long now, SourceOutput<Envelope> out) {
    records.inc();
    Router.Routes routes =
        new Router.Routes() {
          @Override
          public void deliver(Model model, String key, boolean detection, Reading reading) {
            out.collect(new Envelope.Delivery(model.name(), key, detection, reading));
          }

          @Override
          public void reject(Reject reject) {
            requireNonNull(
                    requireNonNull(rejects.get(Objects.requireNonNullElse(reject.model(), "none")))
                        .get(reject.reason()))
                .inc();
            out.collect(
                new Envelope.Rejected(
                    Objects.requireNonNullElse(reject.target(), ""), writer.reject(reject)));
          }
        };
    if (decoded.row != null) {
      router.route(decoded.row, decoded.source, now, routes);
    } else {
      routes.reject(requireNonNull(decoded.reject));
    }
  }
}
