package io.risktrack.job;

import io.risktrack.formats.InputException;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.config.JobConfig;
import io.risktrack.job.kafka.Preflight;
import io.risktrack.job.state.Snapshots;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The entry point for `flink run`. It takes the same models and configuration as `risktrack run`.
 */
public final class ClusterMain {
  private static final List<String> FLAGS =
      List.of("--model", "--config", "--bootstrap", "--plugin", "--restart-tracks", "--state");

  private ClusterMain() {}

  public static void main(String[] arguments) throws Exception {
    JobConfig config = parse(arguments);
    Preflight.job(config);
    StreamExecutionEnvironment environment = StreamExecutionEnvironment.getExecutionEnvironment();
    Configuration options = TrackingJob.options(config, environment.getConfiguration());
    List<String> state = flags(arguments).get("--state");
    if (state != null) {
      resume(new Snapshots(state.get(0)), options);
    }
    environment.configure(options);
    TrackingJob.build(environment, config);
    environment.execute(config.name());
  }

  /**
   * Keeps the state in one folder and resumes from its newest, as a cluster with no failover needs.
   */
  private static void resume(Snapshots state, Configuration options) throws IOException {
    options.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, state.checkpoints());
    options.set(CheckpointingOptions.SAVEPOINT_DIRECTORY, state.savepoints());
    state
        .latest()
        .ifPresent(
            path -> {
              options.set(StateRecoveryOptions.SAVEPOINT_PATH, path.toString());
              options.set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.CLAIM);
            });
  }

  private static Map<String, List<String>> flags(String... arguments) {
    Map<String, List<String>> values = new HashMap<>();
    Iterator<String> words = List.of(arguments).iterator();
    while (words.hasNext()) {
      String[] flag = words.next().split("=", 2);
      if (!FLAGS.contains(flag[0]) || (flag.length == 1 && !words.hasNext())) {
        throw new InputException(
            flag[0] + " is unknown, or has no value. The job takes: " + String.join(", ", FLAGS));
      }
      values
          .computeIfAbsent(flag[0], name -> new ArrayList<>())
          .add(flag.length == 2 ? flag[1] : words.next());
    }
    return values;
  }

  static JobConfig parse(String... arguments) {
    Map<String, List<String>> values = flags(arguments);
    Function<String, Stream<String>> given = flag -> values.getOrDefault(flag, List.of()).stream();
    return JobConfig.of(
        new ConfigFile(given.apply("--config").findFirst().map(Path::of).orElse(null)),
        given.apply("--bootstrap").findFirst().orElse(null),
        given.apply("--model").map(Path::of).toList(),
        given.apply("--plugin").map(Path::of).toList(),
        given.apply("--restart-tracks").toList());
  }
}
