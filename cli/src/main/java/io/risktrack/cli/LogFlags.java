package io.risktrack.cli;

import io.risktrack.formats.InputException;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.log.ReadOptions;
import io.risktrack.formats.record.Columns;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that reads logs. */
final class LogFlags {
  @Option(
      names = "--column",
      paramLabel = "FIELD=NAME",
      description = "The column that holds a field, as in target=MMSI.")
  private Map<String, String> columns = new HashMap<>();

  @Option(
      names = "--unit",
      paramLabel = "FIELD=UNIT",
      description = "The unit of a field, as in range=nm.")
  private Map<String, String> units = new HashMap<>();

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "The zone of times that name none. Default: UTC.")
  private @Nullable ZoneId zone;

  @Option(
      names = "--time-format",
      paramLabel = "FORMAT",
      description = "dmy, mdy, excel, or a pattern such as 'dd/MM/yyyy HH:mm'.")
  private @Nullable String timeFormat;

  @Option(
      names = "--date",
      paramLabel = "YYYY-MM-DD",
      description = "The date of a log that has only times of day.")
  private @Nullable LocalDate date;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The code page of text that is not Unicode.")
  private @Nullable Charset encoding;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where the file does not show it.")
  private @Nullable Decimal decimal;

  @Option(
      names = "--target",
      paramLabel = "NAME",
      description = "The target of measurements that name none.")
  private @Nullable String target;

  @Option(
      names = "--target-from",
      paramLabel = "sensor|label",
      description = "What names the target of a Debrief sensor line.")
  private TargetFrom targetFrom = TargetFrom.SENSOR;

  @Option(
      names = "--sensor-altitude",
      paramLabel = "METRES",
      description = "A radar's height above the sea, which corrects its slant ranges.")
  private double sensorAltitude = Double.NaN;

  private enum Decimal {
    POINT,
    COMMA
  }

  private enum TargetFrom {
    SENSOR,
    LABEL
  }

  ReadOptions options() {
    if (Math.abs(sensorAltitude) > 1e6) {
      throw new InputException(
          "--sensor-altitude must be metres above the sea, and at most 1000 km");
    }
    return new ReadOptions(
        Columns.of(columns, units),
        zone,
        timeFormat,
        date,
        encoding,
        decimal == null ? null : decimal == Decimal.COMMA,
        target,
        targetFrom == TargetFrom.LABEL,
        sensorAltitude);
  }

  LogSet open(List<String> logs) {
    return new LogSet(logs, options());
  }

  LogSet openTruth(List<String> files) {
    return new LogSet(files, options().forTruth());
  }
}
