package io.risktrack.job;

import io.risktrack.formats.InputException;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.config.JobConfig;
import io.risktrack.job.kafka.Preflight;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The entry point for `flink run`. It takes the same models and configuration as `risktrack run`.
 */
public final class ClusterMain {
  private static final List<String> FLAGS =
      List.of("--model", "--config", "--bootstrap", "--plugin", "--restart-tracks");

  private ClusterMain() {}

  public static void main(String[] arguments) throws Exception {
    JobConfig config = parse(arguments);
    Preflight.job(config);
    StreamExecutionEnvironment environment = StreamExecutionEnvironment.getExecutionEnvironment();
    environment.configure(TrackingJob.options(config, environment.getConfiguration()));
    TrackingJob.build(environment, config);
    environment.execute(config.name());
  }

  static JobConfig parse(String... arguments) {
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
    Function<String, Stream<String>> given = flag -> values.getOrDefault(flag, List.of()).stream();
    return JobConfig.of(
        new ConfigFile(given.apply("--config").findFirst().map(Path::of).orElse(null)),
        given.apply("--bootstrap").findFirst().orElse(null),
        given.apply("--model").map(Path::of).toList(),
        given.apply("--plugin").map(Path::of).toList(),
        given.apply("--restart-tracks").toList());
  }
}
