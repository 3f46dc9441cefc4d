package io.risktrack.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.risktrack.cli.live.Addresses;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.support.Emissions;
import io.risktrack.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The release, unpacked outside the checkout on a path with a space, as the docs have users run it.
 */
class ArchiveIT {
  @TempDir static Path folder;
  private static Path home;

  /** A Java runtime with no compiler, and none of the JDK's tools. */
  private static Path runtime;

  @BeforeAll
  static void unpack() throws Exception {
    home = Files.createDirectory(folder.resolve("my tools"));
    Path archive = Programs.ROOT.resolve("cli/target/risktrack-0.1.0.tar.gz");
    assumeTrue(Files.exists(archive), "-Dquick builds no archive");
    Programs.ok(Programs.command("tar", "-xzf", archive, "--strip-components=1", "-C", home));
    runtime = folder.resolve("runtime");
    Programs.ok(
        Programs.command(
            Path.of(Programs.JAVA).resolveSibling("jlink"),
            "--add-modules",
            "java.se,jdk.unsupported,jdk.management,jdk.crypto.ec,jdk.charsets",
            "--output",
            runtime));
  }

  private static String shell(String script) throws Exception {
    return Programs.ok(bash(script));
  }

  private static ProcessBuilder bash(String script) {
    ProcessBuilder builder = Programs.command("bash", "-euc", script).directory(home.toFile());
    builder.environment().put("JAVA_HOME", runtime.toString());
    return builder;
  }

  @Test
  void theDemoRaisesAndClearsAnAlertAndLeavesAReport() throws Exception {
    assertThat(shell("./risktrack demo --out demo"))
        .contains("estimate", "ALERT raised", "ALERT cleared", "report.html")
        .doesNotContain("Exception", "WARN");
    assertThat(home.resolve("demo/report.html")).isNotEmptyFile();
  }

  /**
   * A guide's `sh` blocks run as one script. Each line of its `text` blocks must be printed, where
   * … stands for anything.
   */
  @ParameterizedTest
  @ValueSource(strings = {"your-log", "passive-field", "alerts", "towed-array", "dark-ships"})
  void aGuidePrintsWhatItSaysItWill(String name) throws Exception {
    String guide = Files.readString(home.resolve("docs/guides/" + name + ".md"));
    if (guide.contains("solent.csv")) {
      Path recording =
          Programs.ROOT
              .resolve(System.getProperty("risktrack.data", "../shared/data"))
              .resolve("solent/ais.csv");
      assumeTrue(Files.exists(recording), "the Solent's recording is not there");
      Files.copy(recording, home.resolve("solent.csv"));
    }
    List<String> printed =
        shell(blocks(guide, "sh").replace("127.0.0.1:9092", Addresses.free()))
            .lines()
            .map(ArchiveIT::squeezed)
            .toList();
    assertThat(blocks(guide, "text").lines())
        .isNotEmpty()
        .allSatisfy(
            line -> {
              Pattern expected =
                  Pattern.compile(
                      Stream.of(squeezed(line).split("…", -1))
                          .map(Pattern::quote)
                          .collect(Collectors.joining(".*")));
              assertThat(printed).as(line).anyMatch(expected.asMatchPredicate());
            });
  }

  private static String blocks(String page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .collect(Collectors.joining());
  }

  private static String squeezed(String line) {
    return line.strip().replaceAll(" +", " ");
  }

  @Test
  void logsCanComeGzippedOnStandardInputAndSmallCommandsLoadNoFlinkRuntime() throws Exception {
    assertThat(shell("gzip -c examples/samples/radar.pcap | ./risktrack replay - --out piped"))
        .contains("24 used");
    for (String command :
        List.of("--help", "check examples/berths.yaml", "convert examples/samples/ais.csv")) {
      assertThat(shell("RISKTRACK_JAVA_OPTS=-verbose:class ./risktrack " + command))
          .contains("io.risktrack.cli.Main")
          .doesNotContain("org.apache.flink.runtime");
    }
  }

  @Test
  void aUsersOwnMotionAndSensorRunInReplayAndInTheLiveJob() throws Exception {
    Path plugin = home.resolve("examples/plugin");
    Path classes = folder.resolve("classes");
    String[] arguments = {
      "-cp",
      home.resolve("risktrack-job.jar").toString(),
      "-d",
      classes.toString(),
      plugin + "/src/example/Drag.java",
      plugin + "/src/example/EchoSonar.java",
      plugin + "/src/example/Hydrophone.java"
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    Path jar = folder.resolve("plugin.jar");
    Programs.ok(
        Programs.command(
            Path.of(Programs.JAVA).resolveSibling("jar"),
            "cf",
            jar,
            "-C",
            classes,
            ".",
            "-C",
            plugin.resolve("resources"),
            "."));
    Path model = plugin.resolve("drifter.yaml");
    Path log = folder.resolve("drift/measurements.csv");
    Programs.cli(
        "simulate",
        "--plugin",
        jar,
        "--model",
        model,
        "--targets",
        3,
        "--steps",
        100,
        "--out",
        log.getParent());
    Programs.cli(
        "replay",
        "--plugin",
        jar,
        log,
        "--model",
        model,
        "--truth",
        log.resolveSibling("truth.csv"),
        "--out",
        folder.resolve("out"));
    assertThat(
            new ObjectMapper()
                .readTree(folder.resolve("out/summary.json").toFile())
                .at("/score/rms")
                .asDouble())
        .isBetween(1.0, 100.0);
    Path config =
        Files.writeString(
            folder.resolve("job.yaml"),
            "bootstrap: '" + Addresses.free() + "'\nplugins: plugin.jar\nidle: 2");
    try (Programs.Running job =
        Programs.start(
                Programs.risktrack(
                    "run",
                    "--embedded",
                    "--model",
                    model,
                    "--config",
                    config,
                    "--state",
                    folder.resolve("state")))
            .awaitOutput("Running")) {
      Programs.cli("publish", log, "--config", config);
      Emissions.read(folder.resolve("out")).assertCommittedBy(new ConfigFile(config));
    }
  }

  @Test
  void separateMavenProjectsCompileAndRunTheExamplesOfTheLibraries() throws Exception {
    assertThat(List.of("models", "engine", "flink"))
        .allSatisfy(
            module ->
                assertThat(Programs.ROOT.resolve(module + "/target"))
                    .isDirectoryContaining("glob:**-sources.jar")
                    .isDirectoryContaining("glob:**-javadoc.jar"));
    Path repository = privateRepository();
    for (String module : List.of("parent", "models", "formats", "engine", "flink")) {
      String artifact = "risktrack-" + module + "-0.1.0";
      Path installed =
          Files.createDirectories(
              repository.resolve("io/risktrack/risktrack-" + module + "/0.1.0"));
      Files.copy(
          Programs.ROOT.resolve(module.equals("parent") ? "pom.xml" : module + "/pom.xml"),
          installed.resolve(artifact + ".pom"));
      if (!module.equals("parent")) {
        Files.copy(home.resolve("lib/" + artifact + ".jar"), installed.resolve(artifact + ".jar"));
      }
    }
    String java = build("library", repository, "flink|kafka|picocli");
    assertThat(shell(java + "example.Follow")).endsWith("x = 57 m, MET\n");
    assertThat(shell(java + "example.ReplayLog examples/samples/ais.csv"))
        .endsWith("\n2 targets\n");

    String job =
        build("flink", repository, "kafka|picocli")
            + "example.TopSpeeds examples/flink/harbour.yaml ";
    String bounded = shell(job + "examples/flink/fixes.csv");
    assertThat(bounded.lines().filter(line -> line.matches(".* (ferry|tug) made .* m/s")))
        .hasSize(10);
    assertThat(bounded).containsPattern("ferry turned \\d+° to port");
    Path inbox = Files.createDirectory(home.resolve("inbox"));
    try (Programs.Running unbounded = Programs.start(bash("exec " + job + "inbox"))) {
      Files.move(
          Files.copy(home.resolve("examples/flink/fixes.csv"), home.resolve("fixes.csv")),
          inbox.resolve("fixes.csv"));
      Programs.await(
          "all but the last minute",
          () -> unbounded.output().lines().filter(line -> line.contains(" made ")).count() == 8);
      assertThat(unbounded.process().isAlive()).isTrue();
    }
  }

  /**
   * Builds an example, which must not need some libraries. Returns the command that runs a class of
   * it.
   */
  private static String build(String example, Path repository, String unwanted) throws Exception {
    Path project = home.resolve("examples/" + example);
    Programs.ok(
        Programs.command(
                Programs.require("mvn"),
                "-B",
                "-q",
                "-Dmaven.repo.local=" + repository,
                "compile",
                "dependency:copy-dependencies")
            .directory(project.toFile()));
    assertThat(project.resolve("target/dependency"))
        .isDirectoryNotContaining("regex:.*(" + unwanted + ")[^/]*");
    return "\"$JAVA_HOME/bin/java\" -XX:TieredStopAtLevel=1 -Dfile.encoding=UTF-8 -cp 'examples/%1$s/target/classes:examples/%1$s/target/dependency/*' "
        .formatted(example);
  }

  /**
   * The user's Maven repository by links, but for risktrack itself, which a test must not install.
   */
  private static Path privateRepository() throws IOException {
    Path shared = Path.of(System.getProperty("risktrack.repository"));
    Path own = Files.createDirectories(folder.resolve("repository/io")).getParent();
    try (Stream<Path> top = Files.list(shared);
        Stream<Path> io = Files.list(shared.resolve("io"))) {
      for (Path entry :
          Stream.concat(top, io)
              .filter(path -> !path.endsWith("io") && !path.endsWith("risktrack"))
              .toList()) {
        Files.createSymbolicLink(own.resolve(shared.relativize(entry)), entry);
      }
    }
    return own;
  }
}
