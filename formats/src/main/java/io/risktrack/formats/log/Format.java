package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.InputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The kinds of log, told from their content. */
enum Format {
  CSV,
  JSON_LINES,
  JSON_DOCUMENT,
  DEBRIEF,
  NMEA,
  ASTERIX,
  CAPTURE;

  private static final int HEAD = 1 << 16;
  private static final Pattern DOCUMENT = Pattern.compile("\\s*(\\[\\s*[{\\]]|\\{\\h*\\R\\s*\")");
  private static final Pattern DEBRIEF_LINE =
      Pattern.compile(
          ";[A-Z_0-9]+:\\s.*|;;.*[^;].*[^;]|\\d{6}(\\d\\d)?\\s+\\d{6}(\\.\\d*)?\\s.*\\s[NS]\\s.*\\s[EW](\\s.*)?");

  static Format of(LogFile file, @Nullable Charset encoding) throws IOException {
    byte[] bytes = file.head(HEAD, null, false);
    String magic = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    if (magic.equals("504b0304") || magic.equals("d0cf11e0")) {
      throw new InputException(
          file.name() + ": this is a workbook or a zip archive. Save it as CSV, or unpack it");
    }
    if (CaptureReader.isCapture(magic)) {
      return CAPTURE;
    }
    String text = new String(file.head(HEAD, encoding, true), UTF_8);
    if (text.chars().limit(256).anyMatch(c -> c < '\t') && AsterixReader.startsWithBlocks(bytes)) {
      return ASTERIX;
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

  private static Optional<Format> ofLine(String line) {
    if (line.startsWith("{")) {
      return Optional.of(JSON_LINES);
    } else if (NmeaReader.SENTENCE.matcher(line).find()) {
      return Optional.of(NMEA);
    } else if (line.length() < 1000 && DEBRIEF_LINE.matcher(line).matches()) {
      return Optional.of(DEBRIEF);
    }
    return line.matches("(?s)[^;].*") && line.chars().anyMatch(c -> ",;\t|".indexOf(c) >= 0)
        ? Optional.of(CSV)
        : Optional.empty();
  }
}
