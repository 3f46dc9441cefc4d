package io.risktrack.formats.nmea;

import io.risktrack.formats.text.Malformed;
import java.util.Optional;
import java.util.regex.Matcher;

/**
 * One line of a log.
 *
 * @param before what a logger or a network put before the sentence
 * @param after what it put after the checksum
 */
record NmeaLine(String before, Sentence sentence, String after) {
  /** Empty if the line holds no sentence. Throws {@link Malformed} for a damaged one. */
  static Optional<NmeaLine> of(String text) {
    Matcher start = Sentence.START.matcher(text);
    if (!start.find()) {
      return Optional.empty();
    }
    int star = text.indexOf('*', start.start());
    String after = star < 0 ? "" : text.substring(Math.min(text.length(), star + 3));
    return Optional.of(
        new NmeaLine(
            text.substring(0, start.start()),
            Sentence.of(text.substring(start.start() + 1)),
            after));
  }

  boolean isAis() {
    return sentence.kind().equals("VDM") || sentence.kind().equals("VDO");
  }

  boolean isRadar() {
    return sentence.kind().equals("TTM") || sentence.kind().equals("TLL");
  }
}
