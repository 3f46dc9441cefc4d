package io.risktrack.job.config;

import io.risktrack.flink.operator.TileKeys;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.model.Plugins;
import io.risktrack.formats.model.Setting;
import io.risktrack.job.format.Formats;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a live job is told.
 *
 * @param name tells this job's transactions and consumer group from another's
 * @param flink options, with the job's defaults under the user's own
 */
public record JobConfig(
    String name,
    Broker broker,
    Topics topics,
    OperatorConfig tracking,
    SourceConfig source,
    List<Path> plugins,
    Map<String, String> flink) {
  /** The most subtasks that the state can ever be spread over. */
  public static final int MAX_PARALLELISM = TileKeys.KEY_GROUPS;

  /** Reads a file, adds the command line's models and plugins, and checks every model. */
  public static JobConfig of(
      ConfigFile file,
      @Nullable String bootstrap,
      List<Path> models,
      List<Path> plugins,
      List<String> restart) {
    List<ModelText> texts =
        (models.isEmpty() ? file.paths("models") : models).stream().map(ModelText::of).toList();
    if (texts.isEmpty()) {
      throw new InputException("Give a model file, as in --model harbour.yaml");
    }
    List<Path> jars = Stream.concat(file.plugins().stream(), plugins.stream()).distinct().toList();
    Plugins.install(jars);
    List<Model> parsed = ModelText.parseAll(texts);
    List<String> names = parsed.stream().map(Model::name).toList();
    if (!names.containsAll(restart)) {
      throw new InputException(
          "--restart-tracks names " + restart + ", but the models are " + names);
    }
    Ordering usual = Ordering.DEFAULT;
    Ordering ordering =
        new Ordering(
            file.get("lateness").atLeastZero(usual.lateness()),
            file.get("idle").atLeastZero(usual.idle()),
            file.get("max_wait").atLeastZero(usual.maxWait()),
            file.get("future").positive(usual.future()),
            file.get("retention").positive(usual.retention()));
    Topics topics = file.topics(parsed);
    Setting output = file.get("output").allow("covariance", "interval");
    return new JobConfig(
        file.get("name").isPresent() ? file.get("name").text() : "risktrack",
        file.broker(bootstrap),
        topics,
        new OperatorConfig(
            texts.stream().map(ModelText::whole).toList(),
            ordering,
            output.get("covariance").flag(true),
            file.interval(),
            List.copyOf(restart),
            file.formats(),
            topics.assignments() != null),
        SourceConfig.read(file),
        jars,
        flink(file));
  }

  private static Map<String, String> flink(ConfigFile file) {
    Map<String, String> flink = new HashMap<>();
    if (file.get("parallelism").isPresent()) {
      flink.put(
          "parallelism.default",
          String.valueOf(file.get("parallelism").count(1, MAX_PARALLELISM, 1)));
    }
    if (file.get("checkpoint_interval").isPresent()) {
      flink.put(
          "execution.checkpointing.interval",
          Math.max(10, Ordering.millis(file.get("checkpoint_interval").positive())) + " ms");
    }
    if (file.get("backend").isPresent()) {
      flink.put(
          "state.backend.type",
          file.get("backend").choice(List.of("heap", "rocksdb")).replace("heap", "hashmap"));
    }
    flink.putAll(file.properties("flink"));
    return flink;
  }

  /** A sentence for each thing that a model asks for, and may not get. */
  public List<String> warnings() {
    Formats formats = tracking.formats();
    boolean narrow =
        formats.version() == 1
            && (formats.isAvro(Formats.MEASUREMENTS)
                || formats.isAvro(Formats.ESTIMATES)
                || formats.isAvro(Formats.ALERTS));
    List<String> warnings = new ArrayList<>();
    for (Model model : ModelText.parseAll(tracking.models())) {
      Stream.of(model.thetaWarning(), model.zoneWarning())
          .flatMap(Optional::stream)
          .forEach(warning -> warnings.add(model.name() + ": " + warning));
      if (model.silence() / 1000 >= tracking.ordering().retentionMillis(model)) {
        warnings.add(
            model.name()
                + ": alerts.silence is never reached, since retention frees a target sooner");
      }
      if (narrow
          && (model.fuses()
              || !model.attributes().isEmpty()
              || model.observer() != null
              || model.zones() != null)) {
        warnings.add(
            model.name()
                + ": Avro's first schemas have no fields for its identities, attributes,"
                + " zones or observer. Add avro: {version: 2}");
      }
    }
    return warnings;
  }

  public JobConfig with(Broker other) {
    return new JobConfig(name, other, topics, tracking, source, plugins, flink);
  }

  @Override
  public String toString() {
    return name;
  }
}
