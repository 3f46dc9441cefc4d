package io.risktrack.cli;

import io.risktrack.analysis.Table;
import io.risktrack.analysis.study.AirStudy;
import io.risktrack.analysis.study.AlertStudy;
import io.risktrack.analysis.study.ChainStudy;
import io.risktrack.analysis.study.DelayPlot;
import io.risktrack.analysis.study.ObserverStudy;
import io.risktrack.analysis.study.ParticleStudy;
import io.risktrack.analysis.study.RiskStudy;
import io.risktrack.analysis.study.ToneStudy;
import io.risktrack.analysis.study.WindowStudy;
import io.risktrack.cli.console.Terminal;
import io.risktrack.engine.replay.Progress;
import io.risktrack.formats.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reproduce",
    description = "Prints the tables of the papers' examples, and of the docs' own studies.")
final class ReproduceCommand implements Action {
  @Parameters(
      paramLabel = "STUDY",
      description =
          "particle, chain, observer, tone, air, risk, alerts, outliers or window. Default: all.")
  private List<Study> studies = List.of(Study.values());

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Also draw the study of alerts, as SVG.")
  private @Nullable Path plot;

  private enum Study {
    PARTICLE,
    CHAIN,
    OBSERVER,
    TONE,
    AIR,
    RISK,
    ALERTS,
    OUTLIERS,
    WINDOW
  }

  @Override
  public void run(Terminal terminal) throws IOException {
    if (plot != null && !studies.contains(Study.ALERTS)) {
      throw new InputException(
          "--plot draws the study of alerts. Run: risktrack reproduce alerts --plot " + plot);
    }
    BiConsumer<String, Supplier<Table>> show =
        (title, study) -> {
          Table table;
          try (Progress.Status status = terminal.status(() -> title)) {
            table = study.get();
          }
          terminal.print(title + "\n\n" + table + "\n");
        };
    for (Study study : studies) {
      switch (study) {
        case PARTICLE -> {
          show.accept(
              "Sadhu and others, Example 1: 200 runs", () -> ParticleStudy.convergence(200));
          show.accept(
              "Sadhu and others, Example 2: 900 particles, 1,000 runs",
              () -> ParticleStudy.bearings(1000));
          show.accept(
              "Sadhu and others, Example 3: RMS error over 80 steps, 1,000 runs",
              () -> ParticleStudy.plants(1000));
        }
        case CHAIN -> {
          show.accept(
              "Dey and Marcus, section 5: Gaussian noise, 50,000 steps",
              () -> ChainStudy.errors(50_000));
          show.accept(
              "Dey and Marcus, section 5: uniform noise taken as Gaussian, 50,000 steps",
              () -> ChainStudy.mixed(50_000));
        }
        case OBSERVER ->
            show.accept("One observer, bearings only: 200 runs", () -> ObserverStudy.table(200));
        case TONE ->
            show.accept("One observer that never turns: 200 runs", () -> ToneStudy.table(200));
        case AIR ->
            show.accept("Aircraft from four passive stations: 200 runs", () -> AirStudy.table(200));
        case RISK ->
            show.accept(
                "RMS / 99th percentile of the error, m: 200 targets", () -> RiskStudy.risk(200));
        case ALERTS -> {
          List<AlertStudy.Point> points = new ArrayList<>();
          show.accept(
              "Delay against false alerts: 10,000 calm tracks and 1,000 turns",
              () -> {
                points.addAll(AlertStudy.points(10_000));
                return AlertStudy.table(points);
              });
          if (plot != null) {
            Files.writeString(plot, DelayPlot.svg(points));
          }
        }
        case OUTLIERS ->
            show.accept(
                "Three passive stations, with random bearings: 100 targets",
                () -> RiskStudy.outliers(100));
        case WINDOW ->
            show.accept(
                "A window of 64 steps against the exact filter: 400 steps", WindowStudy::table);
      }
    }
  }
}
