package io.risktrack.formats.nmea;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.NoMeasurement;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Track;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.stream.IntStream;

/** Follows the time and own ship through a log, from all that is not a target. */
final class Navigation {
  final LogClock clock;
  final OwnShip ship = new OwnShip();
  final Stamps stamps;

  /** A time that stood on a line of its own, for the sentences after it. */
  private long standingStamp = Track.NEVER;

  private boolean hasReceiver;

  Navigation(TimeParser times, LogClock clock) {
    this.clock = clock;
    this.stamps = new Stamps(times);
  }

  /** Whether any sentence has come from a GPS, be it with no fix. */
  boolean hasReceiver() {
    return hasReceiver;
  }

  /**
   * Takes a line's stamp, and what its sentence says of own ship. Throws {@link Malformed} if it
   * has no sentence.
   */
  NmeaLine read(String text) {
    NmeaLine line = NmeaLine.of(text).orElseThrow(() -> withoutSentence(text.strip()));
    long stamp = stamps.of(line.before(), line.after());
    clock.stamp(stamp != Track.NEVER ? stamp : standingStamp);
    Sentence sentence = line.sentence();
    ship.hear(sentence, clock.now());
    switch (sentence.kind()) {
      case "RMC" -> {
        String date = sentence.text(9);
        boolean valid = !sentence.text(2).equals("V");
        if (valid && date.length() == 6) {
          clock.date(
              date.substring(0, 2), date.substring(2, 4), date.substring(4), sentence.timeOfDay(1));
        }
        fix(sentence, 1, 3, valid && !sentence.text(12).equals("N"));
      }
      case "GGA" -> fix(sentence, 1, 2, !sentence.text(6).equals("0"));
      case "GNS" -> fix(sentence, 1, 2, !sentence.text(6).matches("N+"));
      case "GLL" -> fix(sentence, 5, 1, !sentence.text(6).equals("V"));
      case "ZDA" -> {
        if (!sentence.text(4).isEmpty()) {
          clock.date(sentence.text(2), sentence.text(3), sentence.text(4), sentence.timeOfDay(1));
        }
      }
      case "PGHP" -> gatehouse(sentence);
      default -> {}
    }
    return line;
  }

  private Malformed withoutSentence(String text) {
    long stamp = text.contains(":") && !text.startsWith("#") ? stamps.of(text, "") : Track.NEVER;
    if (stamp != Track.NEVER && text.matches("[^!$,]*|\\\\.*\\\\")) {
      standingStamp = stamp;
      return new NoMeasurement("time stamps");
    }
    return text.startsWith("#")
        ? new NoMeasurement("comments")
        : new Malformed("the line holds no NMEA sentence");
  }

  /** Gatehouse's networks put the time of each AIS message in a sentence before it. */
  private void gatehouse(Sentence sentence) {
    if (sentence.text(1).equals("1")) {
      int[] parts =
          IntStream.rangeClosed(2, 8).map(field -> (int) sentence.number(field, "time")).toArray();
      try {
        standingStamp =
            Times.of(
                    LocalDateTime.of(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5])
                        .toInstant(ZoneOffset.UTC))
                + 1000L * parts[6];
      } catch (DateTimeException e) {
        throw new Malformed("the sentence's date is not a real one");
      }
    }
  }

  private void fix(Sentence sentence, int timeField, int placeField, boolean valid) {
    hasReceiver = true;
    Frame.LatLon here =
        valid && !sentence.text(placeField).isEmpty() ? sentence.place(placeField) : null;
    boolean fixed = here != null && (here.lat() != 0 || here.lon() != 0);
    // A receiver's clock runs on when it loses the sky, but is arbitrary before its first fix.
    if (!sentence.text(timeField).isEmpty() && (fixed || ship.fixTime() != Track.NEVER)) {
      long timeOfDay = sentence.timeOfDay(timeField);
      if (fixed || Times.nearest(timeOfDay, clock.now()) >= clock.now()) {
        clock.tell(timeOfDay);
      }
    }
    if (fixed) {
      ship.fix(requireNonNull(here), clock.now());
    } else {
      ship.loseFix();
    }
  }
}
