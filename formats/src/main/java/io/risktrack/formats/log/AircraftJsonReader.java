package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Encodings;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.NoMeasurement;
import io.risktrack.formats.text.Numbers;
import io.risktrack.formats.text.Recent;
import io.risktrack.formats.text.Times;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the snapshots and traces of readsb and dump1090, and the state vectors of OpenSky's API.
 */
final class AircraftJsonReader implements AircraftLists.Listener {
  static final Pattern START =
      Pattern.compile(
          "(?is)[\\s\\[]*+\\{[^\\[{}]{0,2000}\"((aircraft|ac)\"\\s*:\\s*\\[\\s*(\\]|\\{[^{}]{0,200}\"hex\")|(trace|states)\"\\s*:\\s*\\[\\s*\\[)");

  private static final Pattern CLOCK =
      Pattern.compile("(?i)\"(?:now|time|timestamp)\"\\s*:\\s*\"?([\\d.eE+]++)");
  private static final Pattern ICAO = Pattern.compile("(?i)\"icao\"\\s*:\\s*\"([^\"]*+)\"");
  private static final Pattern FLIGHT = Pattern.compile("(?i)\"flight\"\\s*:\\s*\"([^\"\\\\]*+)\"");
  private static final JsonFactory JSON = new JsonFactory();

  /** Some servers put the snapshot's time after its aircraft, so this much text may wait for it. */
  private static final int MOST_WAITING = 1 << 25;

  private final LogFile file;
  private final ReadOptions options;
  private final LogSink sink;
  private final List<Entry> waiting = new ArrayList<>();
  private final Map<String, Row> lastByAircraft = new Recent<>(50_000);
  private int waitingLength;

  private record Entry(String list, String json, long line) {}

  AircraftJsonReader(LogFile file, ReadOptions options, LogSink sink) {
    this.file = file;
    this.options = options;
    this.sink = sink;
  }

  void read() throws IOException {
    try (InputStream in = Encodings.toUtf8(file.open(), options.encoding())) {
      new AircraftLists(in, this).read();
    }
  }

  /** Whether a line is one aircraft with its own clock, as readsb's JSON port sends them. */
  static boolean isLine(String line) {
    return Stream.of("\"now\"", "\"hex\"", "\"type\"").allMatch(line::contains)
        && !line.contains("\"aircraft\"");
  }

  void readLines() throws IOException {
    try (TextLines lines = new TextLines(file, options, false, sink)) {
      for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
        Entry entry = new Entry("", line.text(), line.number());
        sink.attempt(line.source(), () -> fresh(row(entry, entry.json)));
      }
    }
  }

  @Override
  public void entry(String list, String header, String json, long line) {
    waiting.add(new Entry(list, json, line));
    waitingLength += json.length() + 100;
    if (waitingLength > MOST_WAITING || CLOCK.matcher(header).find()) {
      end(header);
    }
  }

  @Override
  public void end(String header) {
    for (Entry entry : waiting) {
      sink.attempt(
          new SourceRecord(file.name(), SourceRecord.LINE, entry.line, entry.json.getBytes(UTF_8)),
          () -> fresh(row(entry, header)));
    }
    waiting.clear();
    waitingLength = 0;
  }

  private static Row row(Entry entry, String header) {
    Values values = Values.of(entry.json);
    String type =
        switch (entry.list) {
          case "states" -> values.text("16").equals("2") ? "mlat" : "";
          case "trace" -> values.text("9");
          default -> values.text("type");
        };
    return Aircraft.from(type, row(entry, header, values));
  }

  private static Row row(Entry entry, String header, Values values) {
    return switch (entry.list) {
      case "states" ->
          row(values.text("0"), values.text("6"), values.text("5"))
              .text(Attributes.CALLSIGN, Aircraft.callsign(values.text("1")))
              .time(epoch(values.text("3")))
              .put(Row.ALTITUDE, values.number("13", "7"))
              .put(Row.SPEED, values.number("9"))
              .put(Row.COURSE, values.number("10"));
      case "trace" ->
          row(find(ICAO, header), values.text("1"), values.text("2"))
              .text(Attributes.CALLSIGN, Aircraft.callsign(find(FLIGHT, entry.json)))
              .time(epoch(find(CLOCK, header)) + seconds(values.text("0")))
              .put(Row.ALTITUDE, values.number("10", "3") * Columns.FOOT)
              .put(Row.SPEED, values.number("4") * Columns.KNOT)
              .put(Row.COURSE, values.number("5"));
      default ->
          row(values.text("hex"), values.text("lat"), values.text("lon"))
              .text(Attributes.CALLSIGN, Aircraft.callsign(values.text("flight")))
              .time(
                  epoch(find(CLOCK, header))
                      - (values.text("seen_pos").isEmpty() ? 0 : seconds(values.text("seen_pos"))))
              .put(Row.ALTITUDE, values.number("alt_geom", "alt_baro", "altitude") * Columns.FOOT)
              .put(Row.SPEED, values.number("gs", "speed") * Columns.KNOT)
              .put(Row.COURSE, values.number("track"));
    };
  }

  private static Row row(String address, String lat, String lon) {
    if (lat.isEmpty() && lon.isEmpty()) {
      throw new NoMeasurement("aircraft with no position");
    }
    return Aircraft.row(address, lat, lon);
  }

  /**
   * Snapshots repeat a position until the next comes, with an age that is rounded to a tenth of a
   * second.
   */
  private Row fresh(Row row) {
    Row last = lastByAircraft.get(row.target());
    if (last != null
        && Math.abs(row.time() - last.time()) <= Times.SECOND / 5
        && row.get(Row.LAT) == last.get(Row.LAT)
        && row.get(Row.LON) == last.get(Row.LON)) {
      throw new NoMeasurement("positions that the snapshot before had");
    }
    lastByAircraft.put(requireNonNull(row.target()), row);
    return row;
  }

  private static String find(Pattern pattern, String header) {
    Matcher found = pattern.matcher(header);
    return found.find() ? found.group(1) : "";
  }

  private static long epoch(String text) {
    return toMillisecond(Times.ofEpoch(time(text)));
  }

  private static long seconds(String text) {
    return toMillisecond(Times.of(time(text), Times.SECOND));
  }

  private static long toMillisecond(long micros) {
    return Math.floorDiv(micros + 500, 1000) * 1000;
  }

  private static double time(String text) {
    double time = Numbers.plain(text);
    if (!(time >= 0)) {
      throw new Malformed(
          "the position has no time: it or its snapshot gives " + Malformed.quote(text));
    }
    return time;
  }

  /** The plain values of an object, by key, or of an array, by index. */
  private record Values(Map<String, String> byKey) {
    static Values of(String json) {
      Map<String, String> byKey = new HashMap<>();
      try (JsonParser parser = JSON.createParser(json.toLowerCase(Locale.ROOT))) {
        boolean keyed = parser.nextToken() == JsonToken.START_OBJECT;
        if (!keyed && !parser.hasToken(JsonToken.START_ARRAY)) {
          throw new Malformed("the entry is not valid JSON");
        }
        int index = 0;
        for (JsonToken token = parser.nextValue();
            !token.isStructEnd();
            token = parser.nextValue()) {
          byKey.put(
              keyed ? parser.currentName() : Integer.toString(index++),
              token.isScalarValue() && token != JsonToken.VALUE_NULL
                  ? parser.getText().strip()
                  : "");
          parser.skipChildren();
        }
      } catch (IOException e) {
        throw new Malformed("the entry is not valid JSON");
      }
      return new Values(byKey);
    }

    String text(String key) {
      return byKey.getOrDefault(key, "");
    }

    /** The first of these that is a number, or NaN. */
    double number(String... keys) {
      return Stream.of(keys)
          .mapToDouble(key -> Numbers.plain(text(key)))
          .filter(Double::isFinite)
          .findFirst()
          .orElse(Double.NaN);
    }
  }
}
