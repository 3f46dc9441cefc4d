package io.risktrack.cli;

import io.risktrack.cli.console.Terminal;
import io.risktrack.engine.export.ResultFolder;
import io.risktrack.engine.guess.ModelGuess;
import io.risktrack.engine.replay.ReplayCounts;
import io.risktrack.engine.replay.ScoreOptions;
import io.risktrack.engine.replay.Summary;
import io.risktrack.formats.InputException;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.text.Display;
import io.risktrack.formats.text.Encodings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "replay", description = "Tracks the targets of recorded logs, with no broker.")
final class ReplayCommand implements Action {
  @Parameters(
      arity = "1..*",
      paramLabel = "LOG",
      description =
          "CSV, JSON, NMEA, AIS, ASTERIX, ADS-B, GPX, Debrief, GeoJSON, KML or xlsx; may be zipped;"
              + " - is stdin.")
  private List<String> logs = List.of();

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "A model; may be repeated. Default: one guessed from the log.")
  private List<Path> models = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  private Path out = Path.of("");

  @Option(
      names = "--format",
      split = ",",
      paramLabel = "csv|geojson",
      description = "Write this too, beside JSON Lines.")
  private Set<ResultFolder.Form> forms = new HashSet<>();

  @Option(names = "--no-covariance", description = "Leave the covariance out of estimates.")
  private boolean noCovariance;

  @Option(
      names = "--interval",
      paramLabel = "SECONDS",
      description = "Write at most one estimate of a target in each interval.")
  private double interval;

  @Option(
      names = "--smooth",
      description =
          "Also estimate each step from its whole track, in smoothed.jsonl and each --format.")
  private boolean smooth;

  @Option(
      names = "--fuse",
      description = "With no model: make one picture of labelled records and raw detections.")
  private boolean fuse;

  @Option(
      names = "--truth",
      paramLabel = "FILE",
      description = "True states to score against; may be repeated.")
  private List<String> truth = new ArrayList<>();

  @Option(
      names = "--settle",
      paramLabel = "SECONDS",
      description = "Leave the start of each target's track out of the score.")
  private double settle;

  @Option(
      names = "--cutoff",
      paramLabel = "METRES",
      description = "For raw detections: GOSPA's cutoff. Default: 25.")
  private double cutoff = ScoreOptions.DEFAULT.cutoff();

  @Option(
      names = "--hold",
      paramLabel = "SECONDS",
      description = "For raw detections: how long an estimate counts. Default: 3, or two calls.")
  private double hold = ScoreOptions.DEFAULT.hold();

  @Option(
      names = "--score-sensor",
      paramLabel = "NAME",
      description = "For raw detections: score at its scans. Default: the slowest.")
  private @Nullable String scoreSensor;

  @Mixin private LogFlags flags = new LogFlags();

  @Override
  public void run(Terminal terminal) throws IOException {
    List<Model> given = ModelText.parseAll(models.stream().map(ModelText::of).toList());
    ResultFolder.Options options =
        new ResultFolder.Options(
            forms,
            !noCovariance,
            interval,
            new ScoreOptions(settle, cutoff, hold, scoreSensor),
            smooth);
    try (LogSet set = flags.open(logs);
        LogSet truths = truth.isEmpty() ? null : flags.openTruth(truth)) {
      List<Model> used = given.isEmpty() ? List.of(guess(set, terminal)) : given;
      ModelGuess.requireFusion(fuse, used);
      Summary summary = new ResultFolder(out, options, terminal).replay(set, used, truths);
      show(summary, terminal);
      if (summary.total().used() + summary.total().clutter() == 0) {
        throw new InputException("No record could be used");
      }
      if (given.isEmpty() && summary.isSenseless()) {
        throw new InputException(
            "The guessed model gives results that make no sense, as the warning says. They are in %s. If they are right after all, give --model %s"
                .formatted(out, out.resolve("model.yaml")));
      }
    }
  }

  private static void show(Summary summary, Terminal terminal) {
    ReplayCounts total = summary.total();
    summary.account().lines().forEach(terminal::say);
    total.rejects().show(terminal);
    summary.warnings().forEach(warning -> terminal.say("Warning: " + warning));
    terminal.print(
        Display.format(
            "%,d read: %,d used, %,d rejected, %,d clutter, %,d skipped. %,d targets, %,d"
                + " estimates, %,d alerts",
            total.read(),
            total.used(),
            total.rejects().total(),
            total.clutter(),
            total.skipped(),
            total.targets(),
            total.estimates(),
            total.alerts()));
    for (Model model : summary.models()) {
      show(model.name(), summary.of(model.name()).score(), terminal);
      show(model.name() + ", smoothed", summary.of(model.name()).smoothedScore(), terminal);
    }
  }

  private static void show(String name, Map<String, Double> score, Terminal terminal) {
    if (!score.isEmpty()) {
      terminal.print(
          score.entrySet().stream()
              .map(
                  figure ->
                      figure.getKey()
                          + " "
                          + Display.round(figure.getValue(), figure.getValue() % 1 == 0 ? 12 : 4))
              .collect(Collectors.joining(", ", name + ": ", "")));
    }
  }

  private Model guess(LogSet set, Terminal terminal) {
    String text = ModelGuess.of(set, fuse);
    Path file = out.resolve("model.yaml");
    try {
      Files.createDirectories(out);
      if (Files.exists(file) && !Encodings.read(file).equals(text)) {
        // It may have been edited by hand.
        Path kept =
            Files.move(
                file,
                Files.createTempFile(out, "model-", ".yaml"),
                StandardCopyOption.REPLACE_EXISTING);
        terminal.say("The earlier " + file + " is now " + kept);
      }
      Files.writeString(file, text);
    } catch (IOException e) {
      throw InputException.of(out, e);
    }
    terminal.say(
        "No --model was given, so one was guessed from the log. To change it, edit "
            + file
            + " and give it as --model");
    return ModelText.of(file).parse();
  }
}
