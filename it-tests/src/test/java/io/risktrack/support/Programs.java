package io.risktrack.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.risktrack.cli.Main;
import io.risktrack.cli.console.Terminal;
import io.risktrack.cli.live.EmbeddedBroker;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The built product and other programs, run as processes. */
public final class Programs {
  public static final Path ROOT = Path.of(System.getProperty("risktrack.root"));
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** The product under test. -Drisktrack.jar names another build, to see a test fail with it. */
  public static final String JAR =
      System.getProperty("risktrack.jar", ROOT.resolve("cli/target/risktrack.jar").toString());

  private static final String JIT = System.getProperty("risktrack.jit", "-XX:+TieredCompilation");

  private Programs() {}

  /** A process that is ended, by its id, when this is closed. Its two streams are read as one. */
  public record Running(Process process, Path log) implements AutoCloseable {
    public String output() throws IOException {
      return Files.readString(log);
    }

    public int exit() throws IOException, InterruptedException {
      assertThat(process.waitFor(15, TimeUnit.MINUTES)).as(output()).isTrue();
      return process.exitValue();
    }

    /** Asks the process to end, which it must do with status 0. */
    public void stopCleanly() throws IOException, InterruptedException {
      process.destroy();
      assertThat(exit()).isZero();
    }

    public Running awaitOutput(String text) throws Exception {
      await(text, () -> output().contains(text) || !process.isAlive());
      assertThat(output()).contains(text);
      return this;
    }

    @Override
    public void close() throws IOException {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
      Files.deleteIfExists(log);
    }
  }

  public static ProcessBuilder command(Object... words) {
    return new ProcessBuilder(Arrays.stream(words).map(String::valueOf).toList());
  }

  /** A broker in a process of its own, with its data in a folder. */
  public static ProcessBuilder broker(Path folder, String bootstrap) {
    return command(
        JAVA, "-Xmx512m", JIT, "-cp", JAR, EmbeddedBroker.class.getName(), folder, bootstrap);
  }

  public static ProcessBuilder risktrack(Object... arguments) {
    ProcessBuilder builder = command(arguments);
    return builder.command(
        Stream.concat(
                Stream.of(JAVA, "-Xmx1g", "-XX:+UseParallelGC", JIT, "-jar", JAR),
                builder.command().stream())
            .toList());
  }

  public static Running start(ProcessBuilder builder) throws IOException {
    Path log = Files.createTempFile("risktrack-", ".log");
    return new Running(builder.redirectErrorStream(true).redirectOutput(log.toFile()).start(), log);
  }

  /** Runs a program that must succeed, and returns what it printed. */
  public static String ok(ProcessBuilder builder) throws IOException, InterruptedException {
    try (Running running = start(builder)) {
      assertThat(running.exit()).as(running.output()).isZero();
      return running.output();
    }
  }

  /** The time that a program takes to succeed. */
  public static double seconds(ProcessBuilder builder) throws IOException, InterruptedException {
    long started = System.nanoTime();
    ok(builder);
    return (System.nanoTime() - started) / 1e9;
  }

  /** Runs a command of the product in this process. It must succeed. */
  public static String cli(Object... arguments) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(bytes, true, UTF_8);
    int status =
        Main.run(
            new Terminal(out, out, false), command(arguments).command().toArray(String[]::new));
    assertThat(status).as(bytes.toString(UTF_8)).isZero();
    return bytes.toString(UTF_8);
  }

  /** A program on the PATH. The test is skipped if there is none. */
  public static Path require(String name) {
    Optional<Path> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(found.isPresent(), name + " is not installed");
    return found.orElseThrow();
  }

  public static void await(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(3);
    while (!condition.call()) {
      assertThat(System.nanoTime()).as("waiting for " + what).isLessThan(deadline);
      Thread.sleep(100);
    }
  }
}
