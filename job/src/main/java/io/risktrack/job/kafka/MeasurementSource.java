package io.risktrack.job.kafka;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.flink.types.GraphTypes;
import io.risktrack.job.config.JobConfig;
import io.risktrack.job.config.OperatorConfig;
import io.risktrack.job.config.SourceConfig;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * The Kafka connector's source, with its enumerator and stored form, and a {@link MergingReader}.
 */
public final class MeasurementSource
    implements Source<Envelope, KafkaPartitionSplit, KafkaSourceEnumState> {
  private static final long serialVersionUID = 1L;

  /** How far one reader may run ahead of another in a backlog, in the measurements' own time. */
  private static final Duration DRIFT = Duration.ofSeconds(10);

  private final KafkaSource<byte[]> connector;
  private final Properties properties;
  private final List<String> topics;
  private final OperatorConfig tracking;
  private final SourceConfig source;

  private MeasurementSource(JobConfig config) {
    topics = config.topics().measurements();
    tracking = config.tracking();
    source = config.source();
    properties =
        config
            .broker()
            .client(
                Map.of(
                    ConsumerConfig.GROUP_ID_CONFIG,
                    config.name(),
                    ConsumerConfig.ISOLATION_LEVEL_CONFIG,
                    "read_committed",
                    ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                    "4000",
                    ConsumerConfig.RECEIVE_BUFFER_CONFIG,
                    String.valueOf(2 << 20),
                    // A fetch that waits on quiet partitions delays the next one for the busy ones.
                    ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                    "20",
                    KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key(),
                    "30000"),
                Map.of(
                    ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
                    "false",
                    // The reader itself moves past deleted records, so that it can report them.
                    ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                    "none"));
    // The connector only finds the partitions, and would warn of a setting that it does not use.
    Properties discovery = (Properties) properties.clone();
    discovery.remove(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG);
    connector =
        KafkaSource.<byte[]>builder()
            .setProperties(discovery)
            .setTopics(config.topics().measurements())
            .setStartingOffsets(
                source.fromLatest() ? OffsetsInitializer.latest() : OffsetsInitializer.earliest())
            .setDeserializer(
                KafkaRecordDeserializationSchema.valueOnly(ByteArrayDeserializer.class))
            .build();
  }

  public static DataStream<Envelope> stream(
      StreamExecutionEnvironment environment, JobConfig config) {
    WatermarkStrategy<Envelope> fromReader = WatermarkStrategy.noWatermarks();
    WatermarkStrategy<Envelope> watermarks =
        config.source().readers() == 1
            ? fromReader
            : fromReader.withWatermarkAlignment("readers", DRIFT, Duration.ofMillis(50));
    return environment
        .fromSource(new MeasurementSource(config), watermarks, "measurements", GraphTypes.ENVELOPE)
        .uid("measurements")
        .setParallelism(config.source().readers());
  }

  @Override
  public SourceReader<Envelope, KafkaPartitionSplit> createReader(SourceReaderContext context) {
    return new MergingReader(properties, topics, tracking, source, context);
  }

  @Override
  public Boundedness getBoundedness() {
    return Boundedness.CONTINUOUS_UNBOUNDED;
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    return new BacklogEnumerator(connector.createEnumerator(context), context);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state)
      throws IOException {
    return new BacklogEnumerator(connector.restoreEnumerator(context, state), context);
  }

  @Override
  public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
    return new MarkedSplit.Serializer(connector.getSplitSerializer());
  }

  @Override
  public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
    return connector.getEnumeratorCheckpointSerializer();
  }
}
