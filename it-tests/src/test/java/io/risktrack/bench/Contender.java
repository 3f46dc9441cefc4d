package io.risktrack.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.flink.types.GraphTypes;
import io.risktrack.job.TrackingJob;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.config.JobConfig;
import io.risktrack.job.config.Topics;
import io.risktrack.job.format.AvroMeasurements;
import io.risktrack.job.format.Formats;
import io.risktrack.job.kafka.OutputSinks;
import io.risktrack.job.kafka.Preflight;
import io.risktrack.job.state.OutputRecord;
import io.risktrack.job.state.StreamTypes;
import io.risktrack.support.Programs;
import io.risktrack.support.Traffic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * One whole job in a JVM of its own. It prints its records a second over the later part of its
 * input, once the compiler has warmed up and every track has started.
 */
public final class Contender {

  /** What runs. */
  enum Kind {
    /** The job, Kafka to Kafka. */
    JOB,
    /**
     * The connector's source and the same sink, with an estimate's worth of bytes for each record.
     */
    PASS_THROUGH,
    /** The same, keyed by target on the way, as any job that keeps state must be. */
    KEYED_PASS_THROUGH,
    /**
     * The same, but it also changes one byte of a track's worth of keyed state. No tracker in Flink
     * can do less.
     */
    STATEFUL_PASS_THROUGH,

    /** A job with one record. */
    EMPTY
  }

  private Contender() {}

  /** The arguments are the kind, the configuration file, the targets and the records. */
  public static void main(String[] arguments) throws Exception {
    // After a failure, Flink's threads would keep the process alive.
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, failure) -> {
              failure.printStackTrace();
              Runtime.getRuntime().halt(1);
            });
    Kind kind = Kind.valueOf(arguments[0]);
    JobConfig config =
        JobConfig.of(new ConfigFile(Path.of(arguments[1])), null, List.of(), List.of(), List.of());
    int targets = Integer.parseInt(arguments[2]);
    long records = Long.parseLong(arguments[3]);

    Configuration options = TrackingJob.options(config, new Configuration());
    if (kind.name().endsWith("PASS_THROUGH")) {
      // A pass-through cannot tell that it reads a backlog, so it is given the job's interval for
      // one.
      options.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, TrackingJob.BACKLOG_INTERVAL);
    }
    Stream.of("rest.bind-address", "jobmanager.bind-host", "taskmanager.bind-host")
        .forEach(key -> options.setString(key, "127.0.0.1"));
    StreamExecutionEnvironment environment =
        StreamExecutionEnvironment.createLocalEnvironment(options);
    switch (kind) {
      case JOB -> TrackingJob.build(environment, config);
      case PASS_THROUGH, KEYED_PASS_THROUGH, STATEFUL_PASS_THROUGH ->
          passThrough(environment, config, kind);
      case EMPTY -> {
        environment.fromData(1).sinkTo(new DiscardingSink<>());
        environment.execute();
        System.exit(0);
      }
    }
    Preflight.job(config);
    environment.executeAsync();
    try (Admin admin = Admin.create(config.broker().client(Map.of(), Map.of()))) {
      System.out.println(
          rate(
              () -> written(admin, config.topics().estimates()),
              Math.max(0.5 * records, 1.2 * targets),
              Math.min(0.95 * records, records - 2.0 * targets)));
    }
    Runtime.getRuntime().halt(0);
  }

  private static double rate(Callable<Long> count, double from, double to) throws Exception {
    Programs.await("the warm-up", () -> count.call() >= from);
    long first = count.call();
    long started = System.nanoTime();
    Programs.await("the records", () -> count.call() >= to);
    return (count.call() - first) * 1e9 / (double) (System.nanoTime() - started);
  }

  static long written(Admin admin, String topic) throws Exception {
    Map<TopicPartition, OffsetSpec> ends =
        IntStream.range(0, Topics.PARTITIONS)
            .boxed()
            .collect(Collectors.toMap(i -> new TopicPartition(topic, i), i -> OffsetSpec.latest()));
    return admin.listOffsets(ends).all().get().values().stream()
        .mapToLong(ListOffsetsResult.ListOffsetsResultInfo::offset)
        .sum();
  }

  private static void passThrough(
      StreamExecutionEnvironment environment, JobConfig config, Kind kind) {
    KafkaSource<byte[]> source =
        KafkaSource.<byte[]>builder()
            .setBootstrapServers(config.broker().bootstrap())
            .setTopics(config.topics().measurements())
            .setProperty(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "4000")
            .setProperty(ConsumerConfig.RECEIVE_BUFFER_CONFIG, String.valueOf(2 << 20))
            .setDeserializer(
                KafkaRecordDeserializationSchema.valueOnly(ByteArrayDeserializer.class))
            .build();
    DataStream<byte[]> records =
        environment.fromSource(
            source,
            WatermarkStrategy.noWatermarks(),
            "in",
            PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
    int length = Integer.getInteger("estimate.length");
    // Every record of the traffic has its target's name in the same place.
    byte[] sample =
        config.tracking().formats().isAvro(Formats.MEASUREMENTS)
            ? Traffic.avro(new AvroMeasurements(Formats.JSON), 0, Traffic.START)
            : Traffic.record(0, Traffic.time(0, 1));
    int name = new String(sample, ISO_8859_1).indexOf(Traffic.name(0));
    int end = name + Traffic.name(0).length();
    if (kind != Kind.PASS_THROUGH) {
      KeyedStream<byte[], String> keyed =
          records.keyBy(bytes -> new String(bytes, name, end - name, UTF_8), GraphTypes.KEY);
      records =
          kind == Kind.KEYED_PASS_THROUGH
              ? keyed
              : keyed.process(new Toucher(), PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
    }
    records
        .map(
            bytes ->
                new OutputRecord(
                    Arrays.copyOfRange(bytes, name, end), Arrays.copyOf(bytes, length)),
            StreamTypes.OUTPUT)
        .sinkTo(OutputSinks.of(config, config.topics().estimates()));
  }

  private static final class Toucher extends KeyedProcessFunction<String, byte[], byte[]> {
    private static final long serialVersionUID = 1L;
    private transient ValueState<byte[]> state;

    @Override
    public void open(OpenContext context) {
      state =
          getRuntimeContext()
              .getState(
                  new ValueStateDescriptor<>(
                      "bytes", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO));
    }

    /** The value is as large as the numbers of a Kalman filter and its constraint. */
    @Override
    public void processElement(byte[] record, Context context, Collector<byte[]> out)
        throws IOException {
      byte[] value =
          Objects.requireNonNullElseGet(state.value(), () -> new byte[30 * Double.BYTES]);
      value[0]++;
      state.update(value);
      out.collect(record);
    }
  }
}
