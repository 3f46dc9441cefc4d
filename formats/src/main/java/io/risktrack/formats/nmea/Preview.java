package io.risktrack.formats.nmea;

import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Track;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A look ahead through a log, for what its first targets need and only later lines say. */
public final class Preview {
  /** How many lines are looked at after the first date, since another may show a rollover. */
  private static final int GLANCE = 1000;

  /** How many reports of base stations have a say on the date. */
  private static final int VOTES = 20;

  final Navigation navigation;
  long firstDate = Track.NEVER;
  long firstTime = Track.NEVER;
  private final Map<String, Long> stationTimes = new LinkedHashMap<>();
  private int stationReports;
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
      if (line.isAis() && stationReports < VOTES && line.sentence().text(2).equals("1")) {
        AisMessage message = new AisMessage(line.sentence().verbatim(5));
        if (message.stationTime() != Track.NEVER) {
          stationReports++;
          stationTimes.putIfAbsent(message.mmsi(), message.stationTime());
        }
      }
    } catch (Malformed e) {
      // The reading proper rejects it.
    }
    firstDate = firstDate == Track.NEVER ? navigation.clock.anchor() : firstDate;
    firstTime = firstTime == Track.NEVER ? navigation.clock.now() : firstTime;
    sinceDate += firstDate != Track.NEVER && sinceDate < GLANCE ? 1 : 0;
    return sinceDate < GLANCE || (hasRadar ? !hasFix() : !hasAis);
  }

  /** The first time on whose day most base stations agree. A clock that is wrong is behind. */
  long firstStationTime() {
    return stationTimes.values().stream()
        .max(
            Comparator.<Long>comparingLong(
                    time ->
                        stationTimes.values().stream().filter(other -> agree(time, other)).count())
                .thenComparingLong(time -> time / (365 * Times.DAY)))
        .orElse(Track.NEVER);
  }

  /** The base stations that the others outvote. */
  Set<String> wrongStations() {
    long first = firstStationTime();
    return stationTimes.entrySet().stream()
        .filter(station -> !agree(station.getValue(), first))
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  private static boolean agree(long time, long other) {
    return Math.abs(time - other) < Times.DAY;
  }

  boolean hasFix() {
    return navigation.ship.fixTime() != Track.NEVER;
  }
}
