package io.risktrack.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.EmbeddedBroker;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.formats.text.Times;
import io.risktrack.job.TrackingJob;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.config.JobConfig;
import io.risktrack.job.kafka.Preflight;
import io.risktrack.support.LoopbackFlink;
import io.risktrack.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.apache.flink.types.Row;
import org.apache.flink.util.CloseableIterator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The statements of docs/sql.md in Flink SQL, between a real broker and the real job. */
class SqlIT {
  @RegisterExtension static final MiniClusterExtension FLINK = LoopbackFlink.withSlots(4);

  private static final List<String> OUTPUTS =
      List.of("estimates", "smoothed", "alerts", "rejects", "sensors", "assignments");

  /** Between them, they fill every kind of column. */
  private static final Map<String, String> MODELS =
      Map.of(
          "gps",
              "{motion: {type: constant-velocity, noise: 0.01}, sensors: {gps: {type: position,"
                  + " sigma: 5}}, attributes: [name]}",
          "towed",
              """
                  motion: {type: constant-velocity, noise: 0.0001}
                  sensors: {array: {type: bearing, sigma: 1, line_array: true}}
                  observer: array
                  prior: {type: first-measurement, speed: 5, range: [500, 20000]}
              """,
          "chain",
              """
              state: [level]
              motion: {type: markov-chain, values: [0, 1], transition: [[0.8, 0.2], [0.2, 0.8]]}
              sensors: {meter: {type: linear, fields: [z], matrix: 1, noise: 1}}
              """,
          "harbour",
              """
              motion: {type: constant-velocity, noise: 0.01}
              origin: {lat: 50, lon: -1}
              sensors:
                ais: {type: position, sigma: 5}
                radar: {type: range-bearing, at: [0, -1000], sigma: {bearing: 0.5, range: 10}, calibrate: {range: 20}}
              association: {fuse: true}
              constraint: {mode: mixed}
              smoothing: {lag: 5}
              zones: [{name: bay, circle: {at: [0, 300], radius: 50}, within: 20}]
              """);

  @TempDir static Path folder;
  private static String bootstrap;
  private static EmbeddedBroker broker;

  @BeforeAll
  static void startBroker() throws Exception {
    bootstrap = Addresses.free();
    broker = new EmbeddedBroker(folder.resolve("kafka"), bootstrap, Map.of());
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  /** A ship that stops, a contact on a line array, a level, and a sensor that no model has. */
  private static Path log() throws IOException {
    return Files.write(
        folder.resolve("log.jsonl"),
        IntStream.range(0, 40)
            .mapToObj(
                k ->
                    """
                    {"time":%1$d,"target":"123","sensor":"ais","x":0,"y":%2$d}
                    {"time":%1$d,"sensor":"radar","bearing":0,"range":%3$d}
                    {"time":%1$d,"target":"sub","sensor":"array","sensor_x":0,"sensor_y":%1$d,"sensor_heading":0,"bearing":60}
                    {"time":%1$d,"target":"tank","sensor":"%4$s","z":1}\
                    """
                        .formatted(
                            k,
                            10 * Math.min(k, 20),
                            1010 + 10 * Math.min(k, 20),
                            k == 0 ? "unknown" : "meter"))
            .toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"JSON", "Avro"})
  void theStatementsFeedTheJobAndReadAllOfEveryTopic(String format) throws Exception {
    String section =
        Files.readString(Programs.ROOT.resolve("docs/sql.md"))
            .split("## " + format, -1)[1]
            .split("\n## ", -1)[0];
    for (Map.Entry<String, String> model : MODELS.entrySet()) {
      Files.writeString(folder.resolve(model.getKey() + ".yaml"), model.getValue());
    }
    Path file =
        Files.writeString(
            folder.resolve("job.yaml"),
            "name: %s\nbootstrap: '%s'\nmodels: %s\ntopics: {partitions: 1, measurements: %1$smeasurements, %s}\n%s"
                .formatted(
                    format,
                    bootstrap,
                    MODELS.keySet().stream().map(name -> name + ".yaml").toList(),
                    OUTPUTS.stream()
                        .map(topic -> topic + ": " + format + topic)
                        .collect(Collectors.joining(", ")),
                    block(section, "yaml")));
    JobConfig config = JobConfig.of(new ConfigFile(file), null, List.of(), List.of(), List.of());
    Preflight.job(config);
    Programs.cli("publish", log(), "--config", file);
    StreamExecutionEnvironment environment =
        StreamExecutionEnvironment.getExecutionEnvironment(
                TrackingJob.options(config, new Configuration()))
            .setParallelism(1);
    TrackingJob.build(environment, config);
    JobClient job = environment.executeAsync();
    try {
      TableEnvironment sql = TableEnvironment.create(EnvironmentSettings.inStreamingMode());
      sql.getConfig().set("parallelism.default", "1");
      String[] statements =
          block(section, "sql")
              .replace("localhost:9092", bootstrap)
              .replace("'topic' = '", "'topic' = '" + format)
              .strip()
              .split(";", 0);
      for (String statement : Arrays.copyOf(statements, statements.length - 1)) {
        sql.executeSql(statement).await();
      }
      Row last = rows(sql, statements[statements.length - 1], 2).get(1);
      assertThat(last.getField(1)).isEqualTo(Instant.parse("2024-01-01T00:00:10Z"));
      assertThat((Double) last.getField(2)).isCloseTo(80, within(1.0));
      StringBuilder all = new StringBuilder();
      for (String topic : OUTPUTS) {
        List<JsonNode> records = committed(config, format + topic);
        List<Row> rows = rows(sql, "SELECT * FROM " + topic, records.size());
        for (int i = 0; i < records.size(); i++) {
          assertThat(leaves(rows.get(i)).toList())
              .as(topic)
              .containsAll(leaves(records.get(i)).toList());
        }
        all.append(records);
      }
      assertThat(
              List.of(
                  "sides",
                  "tcpa",
                  "probabilities",
                  "identity",
                  "filter_cost",
                  "path",
                  "change",
                  "sigma",
                  "track"))
          .allMatch(field -> all.indexOf('"' + field + "\":") >= 0);
    } finally {
      job.cancel().get();
    }
  }

  private static String block(String page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .collect(Collectors.joining());
  }

  private static List<Row> rows(TableEnvironment sql, String query, int count) throws Exception {
    try (CloseableIterator<Row> rows = sql.executeSql(query).collect()) {
      return Stream.generate(rows::next).limit(count).toList();
    }
  }

  /** What a topic holds, by the job's own reader. */
  private static List<JsonNode> committed(JobConfig config, String topic) throws Exception {
    StringBuilder lines = new StringBuilder();
    try (Subscriber subscriber =
        new Subscriber(config.broker(), List.of(topic), true, config.topics().bare())) {
      Programs.await(
          topic,
          () ->
              subscriber.poll((name, value) -> lines.append(new String(value, UTF_8))) == 0
                  && !lines.isEmpty());
    }
    return new ObjectMapper()
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(lines.toString())
        .readAll();
  }

  /** All the plain values in a row or a record. Numbers are doubles, and times are microseconds. */
  private static Stream<Object> leaves(Object value) {
    if (value instanceof JsonNode json && json.isContainerNode()) {
      return json.valueStream().flatMap(SqlIT::leaves);
    } else if (value instanceof JsonNode json) {
      return leaves(
          json.isNumber()
              ? json.numberValue()
              : json.asText().matches("\\d{4}-.*Z") ? Instant.parse(json.asText()) : json.asText());
    } else if (value instanceof Row row) {
      return IntStream.range(0, row.getArity()).mapToObj(row::getField).flatMap(SqlIT::leaves);
    } else if (value instanceof Map<?, ?> map) {
      return map.values().stream().flatMap(SqlIT::leaves);
    } else if (value instanceof Object[] array) {
      return Arrays.stream(array).flatMap(SqlIT::leaves);
    } else if (value instanceof Instant time) {
      return leaves(Times.of(time));
    }
    return Stream.of(
        value instanceof Number number ? number.doubleValue() + 0.0 : String.valueOf(value));
  }
}
