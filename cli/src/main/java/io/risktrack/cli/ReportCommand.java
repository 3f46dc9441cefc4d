package io.risktrack.cli;

import io.risktrack.analysis.page.Report;
import io.risktrack.cli.console.Terminal;
import io.risktrack.engine.export.ResultFolder;
import io.risktrack.engine.replay.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Draws a replay as one HTML file that works offline.")
final class ReportCommand implements Action {
  @Parameters(
      arity = "1..2",
      paramLabel = "DIR",
      description = "A replay's folder; or two, to compare them side by side.")
  private List<Path> folders = List.of();

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Default: report.html in the first folder.")
  private @Nullable Path out;

  @Override
  public void run(Terminal terminal) throws IOException {
    Path file = out != null ? out : folders.get(0).resolve("report.html");
    ResultFolder.requireSpare(file, Stream.empty());
    List<String> thinned;
    try (Progress.Status status = terminal.status(() -> "Drawing")) {
      thinned = Report.write(folders, file);
    }
    thinned.forEach(terminal::say);
    terminal.print(file.toString());
  }
}
