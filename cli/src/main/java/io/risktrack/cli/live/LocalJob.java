package io.risktrack.cli.live;

import io.risktrack.cli.console.Failure;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Plugins;
import io.risktrack.job.TrackingJob;
import io.risktrack.job.config.JobConfig;
import io.risktrack.job.state.SnapshotCheck;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.state.BackendBuildingException;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.ExceptionUtils;

/** The job on a Flink cluster in this process, resumed from its state folder. */
public final class LocalJob implements AutoCloseable {
  /**
   * One subtask would leave a second core partly idle, even with the broker on the same machine.
   */
  public static final int PARALLELISM = Math.min(4, Runtime.getRuntime().availableProcessors());

  private static final long STOP_SECONDS = 30;
  private static final int RESTORES = 5;

  private final JobConfig config;
  private final StateFolder state;
  private final MiniCluster cluster;
  private final JobID id;
  private long lastFailure;
  private int failedRestores;

  /** The last argument is further Flink options. */
  public LocalJob(JobConfig config, StateFolder state, Map<String, String> more) throws Exception {
    this.config = config;
    this.state = state;
    Configuration options = local(state);
    options.addAll(TrackingJob.options(config, options));
    options.set(PipelineOptions.NAME, config.name());
    more.forEach(options::setString);
    options.removeConfig(PipelineOptions.JARS);
    StreamExecutionEnvironment environment = new StreamExecutionEnvironment(options);
    TrackingJob.build(environment, config);
    JobGraph graph = environment.getStreamGraph().getJobGraph();
    graph.setClasspaths(config.plugins().stream().map(Plugins::url).toList());
    state
        .latest()
        .ifPresent(
            path ->
                graph.setSavepointRestoreSettings(
                    SavepointRestoreSettings.forPath(
                        path.toString(), false, RecoveryClaimMode.CLAIM)));
    cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(options)
                .setNumSlotsPerTaskManager(graph.getMaximumParallelism())
                .setCommonBindAddress("127.0.0.1")
                .build());
    cluster.start();
    id = cluster.submitJob(graph).get().getJobID();
  }

  private static Configuration local(StateFolder state) {
    Configuration options = new Configuration();
    options.set(CoreOptions.DEFAULT_PARALLELISM, PARALLELISM);
    options.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file:" + state.checkpoints());
    options.set(TaskManagerOptions.MANAGED_MEMORY_SIZE, MemorySize.ofMebiBytes(512));
    options.set(RestOptions.BIND_ADDRESS, "127.0.0.1");
    options.set(RestOptions.BIND_PORT, "0");
    options.set(JobManagerOptions.BIND_HOST, "127.0.0.1");
    options.set(TaskManagerOptions.BIND_HOST, "127.0.0.1");
    // In one process there is no one to lose touch with, and a laptop may sleep.
    options.set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, Duration.ofDays(21));
    return options;
  }

  /** Whether every task is at work. Throws if the job has failed for good. */
  public boolean isRunning(Consumer<String> restarts)
      throws InterruptedException, ExecutionException, IOException {
    AccessExecutionGraph graph = cluster.getExecutionGraph(id).get();
    ErrorInfo failure = graph.getFailureInfo();
    if (graph.getState().isTerminalState()) {
      Throwable cause =
          failure == null
              ? new Failure(graph.getState().toString())
              : failure.getException().deserializeError(getClass().getClassLoader());
      throw ExceptionUtils.findThrowable(cause, InputException.class)
          .map(RuntimeException.class::cast)
          .orElse(new Failure("The job failed: " + describe(cause)));
    }

    long restarted = graph.getStatusTimestamp(JobStatus.RESTARTING);
    if (restarted > lastFailure) {
      lastFailure = restarted;
      if (failure != null) {
        requireReadableState(failure.getException().deserializeError(getClass().getClassLoader()));
      }
      restarts.accept(
          "The job is restarting from its last checkpoint"
              + (failure == null ? "" : ": " + describe(failure.getException())));
    }
    return graph.getState() == JobStatus.RUNNING
        && graph.getAllVertices().values().stream()
            .allMatch(vertex -> vertex.getAggregateState() == ExecutionState.RUNNING);
  }

  /** A fault of the disk may pass, but state that is unreadable time after time is damaged. */
  private void requireReadableState(Throwable failure) throws IOException {
    boolean unreadable =
        ExceptionUtils.findThrowable(failure, BackendBuildingException.class).isPresent()
            && !state.isFull();
    failedRestores = unreadable ? failedRestores + 1 : 0;
    if (failedRestores >= RESTORES) {
      throw new Failure(
          "The state in %s cannot be read (%s). %s"
              .formatted(
                  state.latest().orElse(state.checkpoints()),
                  describe(failure),
                  SnapshotCheck.ADVICE));
    }
  }

  private String describe(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message = root.getMessage();
    return state.isFull()
        ? state.fullDisk()
        : config
            .broker()
            .redact(message == null ? root.toString() : message.lines().findFirst().orElse(""));
  }

  /** Commits all output and saves the state. Returns false if that could not be done in time. */
  public boolean stop() throws InterruptedException {
    try {
      cluster
          .stopWithSavepoint(id, "file:" + state.savepoints(), false, SavepointFormatType.NATIVE)
          .get(STOP_SECONDS, TimeUnit.SECONDS);
      return true;
    } catch (ExecutionException | TimeoutException e) {
      return false;
    }
  }

  @Override
  public void close() throws InterruptedException, ExecutionException {
    try {
      cluster.closeAsync().get(STOP_SECONDS, TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      // Tasks that wait on a lost broker end with the process.
    }
  }
}
