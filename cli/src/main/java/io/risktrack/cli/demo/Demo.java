package io.risktrack.cli.demo;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.risktrack.analysis.page.Picture;
import io.risktrack.analysis.page.Report;
import io.risktrack.analysis.simulate.BuoyField;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.analysis.simulate.Troubles;
import io.risktrack.cli.console.Failure;
import io.risktrack.cli.console.Interrupt;
import io.risktrack.cli.console.Terminal;
import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.EmbeddedBroker;
import io.risktrack.cli.live.LocalJob;
import io.risktrack.cli.live.PacedPublisher;
import io.risktrack.cli.live.Publisher;
import io.risktrack.cli.live.StateFolder;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.cli.view.LiveView;
import io.risktrack.engine.export.ResultFolder;
import io.risktrack.engine.replay.ReplayCounts;
import io.risktrack.engine.replay.ScoreOptions;
import io.risktrack.engine.replay.Summary;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.log.ReadOptions;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.text.Display;
import io.risktrack.formats.text.Times;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.config.JobConfig;
import io.risktrack.job.config.Topics;
import io.risktrack.job.kafka.Preflight;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.flink.util.FileUtils;

/** A field of unaligned buoys hears ships, some of which turn hard. No bearing names its ship. */
public final class Demo {
  private static final int BUOYS = BuoyField.USUAL_SIZE;
  private static final int STEPS = 120;

  /** One sigma of a buoy's compass error, in degrees. */
  private static final double COMPASS = 3;

  /** How many times faster than life the log is played: to be done soon, and to be watched. */
  private static final double SPEED = 30;

  private static final double WATCHED_SPEED = 5;
  private static final ResultFolder.Options OPTIONS =
      new ResultFolder.Options(Set.of(), true, 0, new ScoreOptions(0, 500, 5, null), true);

  /** In the open water west of the Isle of Wight. */
  private static final String ORIGIN = "origin: {lat: 50.595, lon: -1.77}\n";

  private static final long PATIENCE_SECONDS = 120;

  private final Path folder;
  private final Terminal terminal;
  private final Interrupt interrupt = Interrupt.listen();
  private final ObjectMapper json = new ObjectMapper();
  private final boolean watched;
  private long estimates;
  private long alerts;

  public Demo(Path folder, Terminal terminal, boolean watched) {
    this.watched = watched;
    this.folder = folder;
    this.terminal = terminal;
  }

  public void run() throws Exception {
    ModelText field = BuoyField.model(BUOYS, COMPASS);
    ModelText text = new ModelText(field.file(), field.text() + ORIGIN);
    Path model = Files.writeString(folder.resolve(text.file()), text.text());
    long start = (System.currentTimeMillis() / 1000 - 3 * STEPS) * Times.SECOND;
    Scenario scenario = Scenario.field(BUOYS, STEPS, start, 1).withManoeuvres(0.3);
    new Simulator(text.parse(), scenario, new Troubles(true, 0, 0, false, false)).write(folder);
    terminal.print(
        BUOYS
            + " buoys with unaligned compasses hear "
            + scenario.targets()
            + " ships, loud and quiet, and some noise, as bearings with no names. Some of the ships"
            + " will turn hard.");
    terminal.say("Starting a Kafka broker and the Flink job on loopback");
    try (LogSet log = open("measurements.csv");
        LogSet truth = open("truth.csv")) {
      Summary replayed =
          new ResultFolder(folder.resolve("replay"), OPTIONS, terminal)
              .replay(log, List.of(text.parse()), truth);
      Path state = Files.createTempDirectory(folder, "state-");
      try {
        stream(log, model, state, replayed.total());
      } finally {
        FileUtils.deleteDirectory(state.toFile());
      }
      if (estimates >= replayed.total().estimates()) {
        terminal.print(
            Display.format(
                "%,d estimates and %d alerts were committed, as many as a replay gives. %d tracks"
                    + " held the %d ships %.1f%% of the time",
                estimates,
                alerts,
                replayed.total().targets(),
                scenario.targets(),
                100 * requireNonNull(replayed.total().score().get("held"))));
        Path report = folder.resolve("report.html").toAbsolutePath();
        Report.write(List.of(folder.resolve("replay")), report);
        terminal.print("Open the report: " + report);
      }
    }
  }

  private LogSet open(String name) {
    return new LogSet(List.of(folder.resolve(name).toString()), ReadOptions.NONE);
  }

  private void stream(LogSet log, Path model, Path state, ReplayCounts expected) throws Exception {
    Path settings =
        Files.writeString(state.resolve("job.yaml"), "topics: {assignments: assignments}\n");
    JobConfig config =
        JobConfig.of(
            new ConfigFile(settings), Addresses.free(), List.of(model), List.of(), List.of());
    Topics topics = config.topics();
    try (StateFolder stored = new StateFolder(state);
        EmbeddedBroker broker =
            new EmbeddedBroker(stored.broker(), config.broker().bootstrap(), Map.of())) {
      Preflight.job(config);
      try (LocalJob job = new LocalJob(config, stored, Map.of());
          Subscriber subscriber =
              new Subscriber(config.broker(), List.of(topics.estimates(), topics.alerts()), true);
          LiveView view =
              watched
                  ? new LiveView(
                      config.broker(),
                      topics,
                      new Picture(List.of(ModelText.of(model).parse()), 0),
                      Addresses.free(),
                      null)
                  : null) {
        if (view != null) {
          terminal.print("The live view is at " + view.address());
          terminal.out().flush();
        }
        long deadline =
            System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS * (watched ? 3 : 1));
        CompletableFuture<Void> feed = null;
        while (!interrupt.isRequested()
            && (estimates < expected.estimates() || alerts < expected.alerts())) {
          if (job.isRunning(terminal::say) && feed == null) {
            feed = CompletableFuture.runAsync(() -> publish(log, config));
          }
          if (System.nanoTime() > deadline || (feed != null && feed.isCompletedExceptionally())) {
            throw new Failure(
                "The job committed only "
                    + estimates
                    + " of "
                    + expected.estimates()
                    + " estimates. Run with --verbose to see why");
          }
          subscriber.poll((topic, value) -> show(topic.equals(topics.alerts()), value));
        }
        if (view != null && !interrupt.isRequested()) {
          terminal.say("The log has ended. The view stays until Ctrl-C");
          interrupt.await(Long.MAX_VALUE);
        }
      }
    }
  }

  private void publish(LogSet log, JobConfig config) {
    try (Publisher publisher =
        new Publisher(config.broker(), config.topics().measurements().get(0))) {
      log.read(
          new PacedPublisher(
              publisher, config.tracking().formats(), watched ? WATCHED_SPEED : SPEED, terminal));
    }
  }

  private void show(boolean alert, byte[] value) {
    if (!alert && estimates++ % 127 != 0) {
      return;
    }
    JsonNode record;
    try {
      record = json.readTree(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String head =
        record.path("time").asText().substring(11, 19)
            + "  "
            + record.path("target").asText()
            + "  ";
    JsonNode state = record.path("state");
    if (alert) {
      alerts++;
      terminal.print(
          Display.format(
              "%sALERT %-9s  %s",
              head, record.path("status").asText(), record.path("message").asText()));
    } else {
      terminal.print(
          Display.format(
              "%sestimate         x %6.0f m  y %6.0f m  worst-case cost %5.1f  %s",
              head,
              state.path("x").asDouble(),
              state.path("y").asDouble(),
              record.path("worst_case_cost").asDouble(),
              record.path("constraint").asText()));
    }
  }
}
