package io.risktrack.cli;

import io.risktrack.cli.console.CountingSink;
import io.risktrack.cli.console.Failure;
import io.risktrack.cli.console.Sources;
import io.risktrack.cli.console.Terminal;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "convert", description = "Prints the measurements of logs as JSON Lines.")
final class ConvertCommand implements Action {
  @Parameters(
      arity = "1..*",
      paramLabel = "LOG",
      description =
          "CSV, JSON, NMEA, AIS, ASTERIX, ADS-B, GPX or Debrief; may be gzipped; - is stdin."
              + " udp://HOST:PORT listens, and tcp://HOST:PORT connects.")
  private List<String> logs = List.of();

  @Option(
      names = "--attributes",
      description = "Keep every column of text, as publish does, and not just name and callsign.")
  private boolean attributes;

  @Mixin private LogFlags flags = new LogFlags();

  @Override
  public void run(Terminal terminal) throws IOException, InterruptedException {
    RecordWriter writer = new RecordWriter(false);
    long[] printed = {0};
    CountingSink sink =
        new CountingSink(terminal) {
          @Override
          protected void accept(Row row, SourceRecord source) {
            terminal.record(writer.measurement(row, attributes));
            if (++printed[0] % 4096 == 0) {
              flush();
            }
          }

          @Override
          protected void flush() {
            // checkError flushes, and tells when the reader of a pipe has gone.
            if (terminal.out().checkError()) {
              throw new Failure("The output was closed");
            }
          }
        };
    try (Sources sources = new Sources(logs, flags.options())) {
      sources.read(sink);
    }
    terminal.out().flush();
    sink.finish("converted");
  }
}
