package io.risktrack.job;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.flink.operator.GraphSetup;
import io.risktrack.flink.operator.SideOutputs;
import io.risktrack.flink.operator.TrackingGraph;
import io.risktrack.flink.types.GraphTypes;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Plugins;
import io.risktrack.formats.text.Display;
import io.risktrack.job.config.JobConfig;
import io.risktrack.job.config.OperatorConfig;
import io.risktrack.job.config.Topics;
import io.risktrack.job.format.TopicOutlets;
import io.risktrack.job.kafka.CommitWatch;
import io.risktrack.job.kafka.MeasurementSource;
import io.risktrack.job.kafka.OutputSinks;
import io.risktrack.job.operator.FeedRule;
import io.risktrack.job.operator.LinkAlerts;
import io.risktrack.job.state.OutputRecord;
import io.risktrack.job.state.StreamTypes;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** Builds the job's graph. Every operator has a uid, by which savepoints find its state. */
public final class TrackingJob {
  /** What the job wants where neither the cluster nor the user has said otherwise. */
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "execution.checkpointing.interval",
          "1 s",
          "execution.checkpointing.incremental",
          "true",
          "execution.checkpointing.externalized-checkpoint-retention",
          "RETAIN_ON_CANCELLATION",
          "execution.checkpointing.write-buffer-size",
          "262144",
          "execution.buffer-timeout.interval",
          "25 ms",
          "restart-strategy.type",
          "exponential-delay",
          "restart-strategy.exponential-delay.max-backoff",
          "10 s");

  /** What the stored state and the guarantees depend on. */
  private static final Map<String, String> FIXED =
      Map.of(
          "pipeline.max-parallelism", String.valueOf(JobConfig.MAX_PARALLELISM),
          "pipeline.generic-types", "false",
          "pipeline.object-reuse", "true",
          "execution.checkpointing.mode", "EXACTLY_ONCE",
          "execution.checkpointing.unaligned.enabled", "false");

  /**
   * The least time that a checkpoint is given to complete and commit before its transaction ends.
   */
  private static final Duration COMMIT_TIME = Duration.ofSeconds(2);

  /**
   * The time between checkpoints while the job is far behind, if its transactions may last several
   * times as long.
   */
  public static final Duration BACKLOG_INTERVAL = Duration.ofSeconds(10);

  private TrackingJob() {}

  /** The job's Flink options, over those that a cluster already has. */
  public static Configuration options(JobConfig config, ReadableConfig cluster) {
    Map<String, String> options = new HashMap<>(DEFAULTS);
    options.keySet().removeAll(cluster.toMap().keySet());
    options.putAll(config.flink());
    options.putAll(FIXED);
    Configuration configuration = Configuration.fromMap(options);
    Configuration effective = Configuration.fromMap(cluster.toMap());
    effective.addAll(configuration);
    Duration timeout = OutputSinks.transactionTimeout(config.broker());
    requireCommitsInTime(effective, timeout);
    if (!effective.contains(CheckpointingOptions.CHECKPOINTING_INTERVAL_DURING_BACKLOG)
        && timeout.compareTo(BACKLOG_INTERVAL.multipliedBy(6)) >= 0
        && effective.get(CheckpointingOptions.CHECKPOINTING_INTERVAL).compareTo(BACKLOG_INTERVAL)
            < 0) {
      configuration.set(
          CheckpointingOptions.CHECKPOINTING_INTERVAL_DURING_BACKLOG, BACKLOG_INTERVAL);
    }
    if (!config.plugins().isEmpty()) {
      Stream<String> plugins = config.plugins().stream().map(jar -> Plugins.url(jar).toString());
      configuration.set(
          PipelineOptions.JARS,
          Stream.concat(
                  cluster.getOptional(PipelineOptions.JARS).orElse(List.of()).stream(), plugins)
              .toList());
    }
    return configuration;
  }

  /** A transaction stays open from one checkpoint until the next is complete. */
  private static void requireCommitsInTime(Configuration options, Duration timeout) {
    Duration interval = options.get(CheckpointingOptions.CHECKPOINTING_INTERVAL);
    if (interval == null || interval.toMillis() <= 0) {
      throw new InputException(
          "Checkpoints are switched off, so no output would ever be committed. Set"
              + " checkpoint_interval");
    }
    Duration inBacklog =
        options
            .getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL_DURING_BACKLOG)
            .orElse(interval);
    Duration between =
        Collections.max(
            List.of(
                interval,
                inBacklog,
                options.get(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS)));
    if (between.plus(COMMIT_TIME).compareTo(timeout) > 0) {
      throw new InputException(
          Display.format(
              "Checkpoints are %.1f s apart, and transaction.timeout.ms is %d. Kafka would abort"
                  + " the output before it is committed. Lower checkpoint_interval, or raise"
                  + " transaction.timeout.ms under \"kafka\" to %d or more",
              between.toMillis() / 1e3,
              timeout.toMillis(),
              2 * between.plus(COMMIT_TIME).toMillis()));
    }
  }

  /** From Kafka to Kafka. */
  public static void build(StreamExecutionEnvironment environment, JobConfig config) {
    Topics topics = config.topics();
    Extras extras =
        build(
            MeasurementSource.stream(environment, config),
            config.tracking(),
            OutputSinks.of(config, topics.estimates()),
            OutputSinks.of(config, topics.alerts()),
            OutputSinks.of(config, topics.rejects()));
    sink(extras.smoothed, "smoothed", topics.smoothed(), config);
    DataStream<OutputRecord> sensors =
        extras
            .sensors
            .map(
                new CommitWatch(OutputSinks.transactionTimeout(config.broker())),
                StreamTypes.OUTPUT)
            .name("commits")
            .uid("commits");
    sink(sensors, "sensors", topics.sensors(), config);
    sink(extras.assignments, "assignments", topics.assignments(), config);
  }

  private static void sink(
      DataStream<OutputRecord> records, String uid, @Nullable String topic, JobConfig config) {
    if (topic != null) {
      records.sinkTo(OutputSinks.of(config, topic)).name(uid).uid(uid);
    }
  }

  /** The outputs that only some models have. */
  public record Extras(
      DataStream<OutputRecord> smoothed,
      DataStream<OutputRecord> sensors,
      DataStream<OutputRecord> assignments) {}

  /**
   * From any source to any sinks. The source's watermarks say up to when it has read everything.
   */
  public static Extras build(
      DataStream<Envelope> source,
      OperatorConfig tracking,
      Sink<OutputRecord> estimates,
      Sink<OutputRecord> alerts,
      Sink<OutputRecord> rejects) {
    TrackingGraph<OutputRecord, OutputRecord, OutputRecord, OutputRecord, OutputRecord> graph =
        TrackingGraph.of(
            source,
            setup(tracking),
            TopicOutlets.of(tracking.formats(), tracking.covariance()),
            "");
    DataStream<OutputRecord> links =
        graph
            .complaints()
            .keyBy(SideOutputs::key, GraphTypes.KEY)
            .process(new LinkAlerts(tracking.formats()), StreamTypes.OUTPUT)
            .name("links")
            .uid("links");
    graph.estimates().sinkTo(estimates).name("estimates").uid("estimates");
    graph.alerts().union(links).sinkTo(alerts).name("alerts").uid("alerts");
    graph.rejects().sinkTo(rejects).name("rejects").uid("rejects");
    return new Extras(graph.smoothed(), graph.sensors(), graph.assignments());
  }

  /** The library's graph, under the job's own rule of ordering. */
  public static GraphSetup setup(OperatorConfig tracking) {
    return new GraphSetup(
        tracking.models(),
        new FeedRule(tracking.ordering()),
        tracking.interval(),
        tracking.restart(),
        tracking.assignments());
  }
}
