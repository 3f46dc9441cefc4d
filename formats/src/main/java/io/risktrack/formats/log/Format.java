package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.InputException;
import io.risktrack.formats.asterix.Framing;
import io.risktrack.formats.nmea.Sentence;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The kinds of log, told from their content. */
enum Format {
  CSV("a table"),
  JSON_LINES("JSON"),
  JSON_DOCUMENT("JSON"),
  AIRCRAFT_JSON("aircraft JSON of readsb or OpenSky"),
  AIRCRAFT_LINES("aircraft JSON of readsb"),
  BASESTATION("BaseStation (SBS)"),
  GPX("GPX"),
  DEBRIEF("Debrief"),
  NMEA("NMEA 0183"),
  ASTERIX("ASTERIX"),
  CAPTURE("a packet capture of ASTERIX");

  /** How many of a log's first bytes tell its format. */
  static final int HEAD = 1 << 16;

  private static final Pattern DOCUMENT = Pattern.compile("\\s*(\\[\\s*[{\\]]|\\{\\h*\\R\\s*\")");
  private static final Pattern DEBRIEF_LINE =
      Pattern.compile(
          "(?i);[A-Z_0-9]+:\\s.*|;;.*[^;].*[^;]|\\d{3,8}\\s+\\d{1,6}(\\.\\d*)?\\s.*\\s[NS]\\s.*\\s[EW](\\s.*)?");

  private final String title;

  Format(String title) {
    this.title = title;
  }

  String title() {
    return title;
  }

  /** Whether each file has columns of its own, which its reader reports. */
  boolean hasColumns() {
    return this == CSV || this == JSON_LINES || this == JSON_DOCUMENT;
  }

  /** Throws {@link InputException} for a format that is known, and cannot be read. */
  static Format of(LogFile file, @Nullable Charset encoding) throws IOException {
    byte[] bytes = file.head(HEAD, null, false);
    if (CaptureReader.isCapture(HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length)))) {
      return CAPTURE;
    }
    String text = new String(file.head(HEAD, encoding, true), UTF_8);
    if (GpxReader.START.matcher(text).find() && text.stripLeading().startsWith("<")) {
      return GPX;
    }
    ForeignFormat.refuse(file.name(), bytes, text);
    if (Framing.of(ByteBuffer.wrap(bytes)).isPresent() && !isText(bytes, text)) {
      return ASTERIX;
    }
    if (AircraftJsonReader.START.matcher(text).lookingAt()) {
      return AIRCRAFT_JSON;
    }
    if (DOCUMENT.matcher(text).lookingAt()) {
      return JSON_DOCUMENT;
    }
    // Each line votes, so that a damaged first line does not decide.
    Map<Format, Integer> votes = new EnumMap<>(Map.of(CSV, 0));
    text.lines()
        .map(String::strip)
        .filter(line -> !line.isEmpty())
        .limit(200)
        .map(Format::ofLine)
        .flatMap(Optional::stream)
        .forEach(format -> votes.merge(format, 1, Integer::sum));
    return Collections.max(votes.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /** Binary data can pass for UTF-16, but then has few letters of ASCII. */
  private static boolean isText(byte[] bytes, String text) {
    return IntStream.range(0, Math.min(bytes.length, 256)).allMatch(i -> (bytes[i] & 0xFF) >= '\t')
        || (text.chars().limit(256).noneMatch(c -> c < '\t')
            && 2 * text.chars().filter(c -> c < 128).count() > text.length());
  }

  private static Optional<Format> ofLine(String line) {
    if (line.startsWith("{")) {
      return Optional.of(AircraftJsonReader.isLine(line) ? AIRCRAFT_LINES : JSON_LINES);
    } else if (Sentence.START.matcher(line).find()) {
      return Optional.of(NMEA);
    } else if (BaseStationReader.START.matcher(line).lookingAt()) {
      return Optional.of(BASESTATION);
    } else if (line.length() < 1000 && DEBRIEF_LINE.matcher(line).matches()) {
      return Optional.of(DEBRIEF);
    }
    return line.matches("(?s)[^;].*") && line.chars().anyMatch(c -> ",;\t|".indexOf(c) >= 0)
        ? Optional.of(CSV)
        : Optional.empty();
  }
}
