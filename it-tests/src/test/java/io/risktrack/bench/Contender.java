package io.risktrack.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.job.TrackingJob;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.config.JobConfig;
import io.risktrack.job.config.OperatorConfig;
import io.risktrack.job.config.Ordering;
import io.risktrack.job.config.Topics;
import io.risktrack.job.format.AvroMeasurements;
import io.risktrack.job.format.Formats;
import io.risktrack.job.kafka.OutputSinks;
import io.risktrack.job.kafka.Preflight;
import io.risktrack.job.operator.SideOutputs;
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
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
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
  private static final AtomicLong GENERATED = new AtomicLong();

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
    /** The job's graph from a generator to sinks that discard. */
    GRAPH,
    /** The same with estimates thinned, so that next to no JSON is written. */
    THINNED_GRAPH,
    /** A job that updates one value of keyed state for each record. */
    VALUE_STATE,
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
    Stream.of("rest.bind-address", "jobmanager.bind-host", "taskmanager.bind-host")
        .forEach(key -> options.setString(key, "127.0.0.1"));
    StreamExecutionEnvironment environment =
        StreamExecutionEnvironment.createLocalEnvironment(options);
    switch (kind) {
      case JOB -> TrackingJob.build(environment, config);
      case PASS_THROUGH, KEYED_PASS_THROUGH ->
          passThrough(environment, config, kind == Kind.KEYED_PASS_THROUGH);
      case GRAPH, THINNED_GRAPH -> {
        OperatorConfig tracking =
            new OperatorConfig(
                config.tracking().models(),
                Ordering.DEFAULT,
                true,
                kind == Kind.GRAPH ? 0 : 1e6,
                List.of(),
                Formats.JSON);
        TrackingJob.build(
            generate(environment, targets, 2 * records),
            tracking,
            new DiscardingSink<>(),
            new DiscardingSink<>(),
            new DiscardingSink<>());
      }
      case VALUE_STATE ->
          generate(environment, targets, 2 * records)
              .keyBy(SideOutputs::key, Types.STRING)
              .process(new Accumulator(), StreamTypes.ENVELOPE)
              .sinkTo(new DiscardingSink<>());
      case EMPTY -> {
        environment.fromData(1).sinkTo(new DiscardingSink<>());
        environment.execute();
        System.exit(0);
      }
    }
    boolean kafka = kind.compareTo(Kind.GRAPH) < 0;
    if (kafka) {
      Preflight.job(config);
    }
    environment.executeAsync();
    try (Admin admin = kafka ? Admin.create(config.broker().client(Map.of(), Map.of())) : null) {
      System.out.println(
          rate(
              kafka ? () -> written(admin, config.topics().estimates()) : GENERATED::get,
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

  private static long written(Admin admin, String topic) throws Exception {
    Map<TopicPartition, OffsetSpec> ends =
        IntStream.range(0, Topics.PARTITIONS)
            .boxed()
            .collect(Collectors.toMap(i -> new TopicPartition(topic, i), i -> OffsetSpec.latest()));
    return admin.listOffsets(ends).all().get().values().stream()
        .mapToLong(ListOffsetsResult.ListOffsetsResultInfo::offset)
        .sum();
  }

  private static void passThrough(
      StreamExecutionEnvironment environment, JobConfig config, boolean keyed) {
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
        config.tracking().formats().measurements()
            ? Traffic.avro(new AvroMeasurements(), 0, Traffic.START)
            : Traffic.record(0, Traffic.time(0, 1));
    int name = new String(sample, ISO_8859_1).indexOf(Traffic.name(0));
    int end = name + Traffic.name(0).length();
    (keyed
            ? records.keyBy(bytes -> new String(bytes, name, end - name, UTF_8), Types.STRING)
            : records)
        .map(
            bytes ->
                new OutputRecord(
                    Arrays.copyOfRange(bytes, name, end), Arrays.copyOf(bytes, length)),
            StreamTypes.OUTPUT)
        .sinkTo(OutputSinks.of(config, config.topics().estimates()));
  }

  /**
   * The watermark says at once that everything has been read, as it does for a job that keeps up.
   */
  private static DataStream<Envelope> generate(
      StreamExecutionEnvironment environment, int targets, long records) {
    DataGeneratorSource<Envelope> source =
        new DataGeneratorSource<>(
            index -> {
              GENERATED.lazySet(index);
              long time = Traffic.time(index, targets);
              Reading reading =
                  new Reading(
                      time,
                      "gps",
                      0,
                      0,
                      Traffic.place(index % targets, time),
                      Double.NaN,
                      new SourceRecord("in", 0, index, new byte[0]),
                      0);
              return new Envelope.Delivery("m", Traffic.name(index % targets), false, reading);
            },
            records,
            StreamTypes.ENVELOPE);
    return environment
        .fromSource(
            source,
            WatermarkStrategy.<Envelope>forMonotonousTimestamps()
                .withTimestampAssigner((envelope, previous) -> 2),
            "generator")
        .setParallelism(1);
  }

  private static final class Accumulator extends KeyedProcessFunction<String, Envelope, Envelope> {
    private static final long serialVersionUID = 1L;
    private transient ValueState<double[]> state;

    @Override
    public void open(OpenContext context) {
      state =
          getRuntimeContext()
              .getState(
                  new ValueStateDescriptor<>(
                      "sums", PrimitiveArrayTypeInfo.DOUBLE_PRIMITIVE_ARRAY_TYPE_INFO));
    }

    /** The value is as large as a track with its constraint. */
    @Override
    public void processElement(Envelope envelope, Context context, Collector<Envelope> out)
        throws IOException {
      double[] sums = Objects.requireNonNullElseGet(state.value(), () -> new double[30]);
      sums[0] += ((Envelope.Delivery) envelope).reading().values()[0];
      state.update(sums);
      out.collect(envelope);
    }
  }
}
