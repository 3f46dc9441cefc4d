package io.risktrack.formats.nmea;

import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.track.Track;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** A look ahead through a log, for what its first targets need and only later lines say. */
public final class Preview {
  /** How many lines are looked at after the first date, since another may show a rollover. */
  private static final int GLANCE = 1000;

  final Navigation navigation;
  long firstDate = Track.NEVER;
  long firstTime = Track.NEVER;
  long firstStationTime = Track.NEVER;
  boolean hasRadar;
  boolean hasAis;
  private int sinceDate;

  /** The parser reads a logger's stamps, and the date is the user's. */
  public Preview(TimeParser times, @Nullable LocalDate date) {
    navigation = new Navigation(times, new LogClock(date, () -> Track.NEVER));
  }

  /** Takes a line, and says whether more would be of use. */
  public boolean look(String text) {
    try {
      NmeaLine line = navigation.read(text);
      hasRadar |= line.isRadar();
      hasAis |= line.isAis();
      if (line.isAis() && firstStationTime == Track.NEVER && line.sentence().text(2).equals("1")) {
        firstStationTime = new AisMessage(line.sentence().verbatim(5)).stationTime();
      }
    } catch (Malformed e) {
      // The reading proper rejects it.
    }
    firstDate = firstDate == Track.NEVER ? navigation.clock.anchor() : firstDate;
    firstTime = firstTime == Track.NEVER ? navigation.clock.now() : firstTime;
    sinceDate += firstDate != Track.NEVER && sinceDate < GLANCE ? 1 : 0;
    return sinceDate < GLANCE || (hasRadar ? !hasFix() : !hasAis);
  }

  boolean hasFix() {
    return navigation.ship.fixTime() != Track.NEVER;
  }
}
