package io.risktrack.job.config;

import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Setting;
import io.risktrack.formats.text.Encodings;
import io.risktrack.job.format.Formats;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A job's YAML configuration. `publish` and `tail` read the part about Kafka. */
public final class ConfigFile {
  private final Setting file;
  private final Path folder;

  /** With no path, everything has its default. */
  public ConfigFile(@Nullable Path path) {
    this.file = Setting.parse(String.valueOf(path), path == null ? "" : Encodings.read(path));
    this.folder = path == null ? Path.of("") : path.resolveSibling("");
    file.allow(
        "name",
        "bootstrap",
        "models",
        "plugins",
        "topics",
        "format",
        "avro",
        "start",
        "backlog",
        "partition_timeout",
        "lateness",
        "idle",
        "max_wait",
        "future",
        "retention",
        "output",
        "checkpoint_interval",
        "parallelism",
        "readers",
        "backend",
        "kafka",
        "flink");
  }

  Setting get(String key) {
    return file.get(key);
  }

  /** The address on the command line counts for more than the file's. */
  public Broker broker(@Nullable String bootstrap) {
    Map<String, String> properties = properties("kafka");
    String address =
        bootstrap != null
            ? bootstrap
            : get("bootstrap").isPresent()
                ? get("bootstrap").text()
                : properties.get("bootstrap.servers");
    if (address == null || !address.matches("[^,]+:\\d{1,5}(,[^,]+:\\d{1,5})*")) {
      throw new InputException(
          "Give the broker's address as HOST:PORT, as in --bootstrap localhost:9092");
    }
    return new Broker(address, properties);
  }

  public Formats formats() {
    return Formats.read(get("format"), get("avro"));
  }

  public Topics topics() {
    return topics(List.of());
  }

  Topics topics(List<Model> models) {
    return Topics.read(get("topics"), models, formats());
  }

  /** The seconds in which a target has at most one estimate; 0 for every step's. */
  public double interval() {
    return get("output").get("interval").atLeastZero(0);
  }

  /** Jars of the user's own types. */
  public List<Path> plugins() {
    return paths("plugins");
  }

  /** The files that a key names, from the folder of this one. */
  public List<Path> paths(String key) {
    return get(key).isPresent()
        ? get(key).oneOrMore().stream().map(path -> folder.resolve(path.text())).toList()
        : List.of();
  }

  /** Keys may be written with dots, or nested. */
  Map<String, String> properties(String key) {
    Map<String, String> properties = new HashMap<>();
    get(key).entries().forEach((name, value) -> flatten(name, value, properties));
    return properties;
  }

  private static void flatten(String key, Setting value, Map<String, String> into) {
    if (value.isMap()) {
      value.entries().forEach((name, inner) -> flatten(key + "." + name, inner, into));
    } else {
      into.put(key, value.isPresent() ? value.text() : "");
    }
  }
}
