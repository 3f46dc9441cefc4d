package io.risktrack.support;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.cli.live.Addresses;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The processes of deploy/local-cluster, on free ports. They stop by themselves if this JVM dies.
 */
public record LocalCluster(Path folder) implements AutoCloseable {
  private static final Path SCRIPT = Programs.ROOT.resolve("deploy/local-cluster");

  /** Starts some of the processes or, with no names, all. */
  public LocalCluster start(String... names) throws IOException, InterruptedException {
    ProcessBuilder builder = script("start", (Object[]) names);
    for (String port : List.of("BROKER_PORT", "REST_PORT", "RPC_PORT")) {
      builder.environment().put(port, Addresses.free().replaceFirst(".*:", ""));
    }
    builder.environment().put("LIFETIME", "3600");
    Programs.ok(builder);
    return this;
  }

  public String bootstrap() throws IOException {
    return Files.readString(folder.resolve("bootstrap")).strip();
  }

  public String flink(Object... arguments) throws IOException, InterruptedException {
    return Programs.ok(script("flink", arguments));
  }

  public ProcessHandle process(String name) throws IOException {
    return ProcessHandle.of(Long.parseLong(Files.readString(folder.resolve(name + ".pid")).strip()))
        .orElseThrow();
  }

  /** SIGKILL. */
  public void kill(String name) throws Exception {
    assertThat(process(name).destroyForcibly()).isTrue();
    Thread.sleep(1000);
  }

  private ProcessBuilder script(String action, Object... arguments) {
    return Programs.command(
        Stream.concat(Stream.of(SCRIPT, action, folder), Arrays.stream(arguments)).toArray());
  }

  @Override
  public void close() throws IOException, InterruptedException {
    Programs.ok(script("stop"));
  }
}
