package io.risktrack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.risktrack.cli.console.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A command's outcome, run in this process. */
record Cli(int status, String out, String err) {
  static final Path ROOT = Path.of(System.getProperty("risktrack.root"));
  static final ObjectMapper JSON = new ObjectMapper();

  static Cli run(Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            new Terminal(
                new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), false),
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Cli(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  static Cli ok(Object... arguments) {
    Cli cli = run(arguments);
    assertThat(cli.status).as(cli.err).isZero();
    return cli;
  }

  static Path example(String name) {
    return ROOT.resolve("examples").resolve(name);
  }

  /** A public recording. The test is skipped if the recordings are not beside the checkout. */
  static Path data(String name) {
    Path path = ROOT.resolve(System.getProperty("risktrack.data", "../shared/data")).resolve(name);
    assumeTrue(Files.exists(path), "the recording " + name + " is not there");
    return path;
  }

  /** Replays into a folder, checks that the counts add up, and returns the summary. */
  static JsonNode replay(Path out, Object... arguments) throws IOException {
    ok(Stream.concat(Stream.of("replay", "--out", out), Arrays.stream(arguments)).toArray());
    JsonNode summary = JSON.readTree(out.resolve("summary.json").toFile());
    for (JsonNode tally :
        summary.get("models").size() == 1 ? List.of(summary) : summary.get("models")) {
      long rejected = tally.get("rejected").valueStream().mapToLong(JsonNode::asLong).sum();
      assertThat(
              tally.get("used").asLong()
                  + rejected
                  + tally.get("clutter").asLong()
                  + tally.get("skipped").asLong())
          .isEqualTo(tally.get("read").asLong());
    }
    return summary;
  }

  /** Simulates into a folder, and replays that with a model, or with the simulated one for null. */
  static JsonNode score(Path simulation, Path model, Object... more) throws IOException {
    Stream<Object> usual =
        Stream.of(
            simulation.resolve("measurements.csv"),
            "--truth",
            simulation.resolve("truth.csv"),
            "--model",
            model == null ? simulation.resolve("model.yaml") : model);
    return replay(simulation.resolve("replay"), Stream.concat(usual, Arrays.stream(more)).toArray())
        .get("score");
  }

  static List<JsonNode> records(Path file) throws IOException {
    try (MappingIterator<JsonNode> records =
        JSON.readerFor(JsonNode.class).readValues(file.toFile())) {
      return records.readAll();
    }
  }

  static List<Map<String, String>> table(Path file) throws IOException {
    List<String[]> lines =
        Files.readAllLines(file).stream().map(line -> line.split(",", -1)).toList();
    return lines.stream()
        .skip(1)
        .map(
            cells ->
                IntStream.range(0, cells.length)
                    .boxed()
                    .collect(Collectors.toMap(i -> lines.get(0)[i], i -> cells[i])))
        .toList();
  }
}
