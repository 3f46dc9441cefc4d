package io.risktrack.cli;

import io.risktrack.cli.console.Terminal;
import io.risktrack.cli.demo.Demo;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Streams a simulated buoy field's unlabelled bearings through a real broker and the real"
            + " job.")
final class DemoCommand implements Action {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the log and the report are left. Default: a new temporary folder.")
  private @Nullable Path out;

  @Option(
      names = "--view",
      description = "Show it on a live map, at a pace to watch, and stay until Ctrl-C.")
  private boolean view;

  @Override
  public void run(Terminal terminal) throws Exception {
    new Demo(
            out != null
                ? Files.createDirectories(out)
                : Files.createTempDirectory("risktrack-demo-"),
            terminal,
            view)
        .run();
  }
}
