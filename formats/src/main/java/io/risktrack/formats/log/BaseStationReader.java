package io.risktrack.formats.log;

import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.KnownNames;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.NoMeasurement;
import io.risktrack.formats.text.Numbers;
import io.risktrack.formats.text.TimeParser;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the lines that ADS-B receivers write in the format of Kinetic's BaseStation, known as SBS.
 */
final class BaseStationReader {
  static final Pattern START =
      Pattern.compile(
          "(?i)(MSG|MLAT|SEL|ID|AIR|STA|CLK),\\d?,[^,]*,[^,]*,[^,]*,[^,]*,[\\d/.-]*,[\\d:.]*,");

  private static final int ADDRESS = 4;
  private static final int GENERATED = 6;
  private static final int LOGGED = 8;
  private static final int CALLSIGN = 10;
  private static final int ALTITUDE = 11;
  private static final int SPEED = 12;
  private static final int TRACK = 13;
  private static final int LAT = 14;
  private static final int LON = 15;

  private final LogFile file;
  private final ReadOptions options;
  private final TimeParser times;
  private final KnownNames names = new KnownNames();

  BaseStationReader(LogFile file, ReadOptions options) {
    this.file = file;
    this.options = options;
    times =
        options.times(
            file,
            date -> {
              throw new Malformed(
                  "the date must begin with its year, or --time-format must say dmy or mdy");
            });
  }

  void read(LogSink sink) throws IOException {
    try (TextLines lines = new TextLines(file, options, false, sink)) {
      for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
        String text = line.text().strip().toUpperCase(Locale.ROOT);
        sink.attempt(line.source(), () -> row(text));
      }
    }
  }

  private Row row(String line) {
    if (!START.matcher(line).lookingAt()) {
      throw line.startsWith("#")
          ? new NoMeasurement("comments")
          : new Malformed("the line is no BaseStation message");
    }
    List<String> fields = Stream.of(line.split(",", -1)).map(String::strip).toList();
    boolean transmitted = fields.get(0).equals("MSG") || fields.get(0).equals("MLAT");
    // The last field of a line may have been cut.
    String callsign =
        fields.size() > CALLSIGN + (transmitted ? 1 : 0)
            ? Aircraft.callsign(fields.get(CALLSIGN))
            : "";
    if (!callsign.isEmpty() && !fields.get(0).equals("STA")) {
      names.add(fields.get(ADDRESS), new TreeMap<>(Map.of(Attributes.CALLSIGN, callsign)));
    }
    // A line that was cut within its longitude would still give a place.
    if (transmitted && fields.size() <= LON + 1 && fields.get(1).matches("[23]")) {
      throw new Malformed("the message is cut short");
    }
    if (!transmitted
        || fields.size() <= LON + 1
        || (fields.get(LAT).isEmpty() && fields.get(LON).isEmpty())) {
      throw new NoMeasurement(
          "BaseStation "
              + (fields.get(0) + " " + fields.get(1)).strip()
              + (transmitted ? " with no position" : ""));
    }
    int date = fields.get(GENERATED).isEmpty() ? LOGGED : GENERATED;
    Row row = Aircraft.row(fields.get(ADDRESS), fields.get(LAT), fields.get(LON));
    // An H marks a height from satellites.
    String feet = fields.get(ALTITUDE).replaceFirst("H$", "");
    return names
        .name(Aircraft.from(fields.get(0).toLowerCase(Locale.ROOT), row))
        .time(
            times.parse((fields.get(date) + " " + fields.get(date + 1)).strip(), Double.NaN, false))
        .put(Row.ALTITUDE, Numbers.plain(feet) * Columns.FOOT)
        .put(Row.SPEED, Numbers.plain(fields.get(SPEED)) * Columns.KNOT)
        .put(Row.COURSE, Numbers.plain(fields.get(TRACK)));
  }
}
