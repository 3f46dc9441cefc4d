package io.risktrack.formats.nmea;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.NoFix;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.NoMeasurement;
import io.risktrack.formats.text.Recent;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.track.Track;
import java.util.Map;

/** Reads a marine radar's tracked targets: TTM by range and bearing, and TLL by place. */
final class RadarTargets {
  /** A radar that sends both reports each target twice, and a TLL this soon after a TTM is that. */
  private static final long SAME_REPORT = 10 * Times.SECOND;

  /** More reports of one target than this, with no new time between them, show a stopped clock. */
  private static final int MOST_AT_ONCE = 3;

  private final LogClock clock;
  private final OwnShip ship;
  private final Map<String, Last> lastByNumber = new Recent<>(10_000);

  /** Each radar numbers its own targets, so those of any but the first get its name in front. */
  private String firstRadar = "";

  /** A target's last report, and how many have had its time. */
  private record Last(String kind, long time, int count) {}

  RadarTargets(LogClock clock, OwnShip ship) {
    this.clock = clock;
    this.ship = ship;
  }

  /** Throws {@link Malformed}. The row lacks the sensor's place if there has been no fix. */
  Row read(Sentence sentence, String radar) {
    boolean polar = sentence.kind().equals("TTM");
    if (sentence.text(1).isEmpty()) {
      throw new Malformed("the sentence has no target number");
    }
    firstRadar = firstRadar.isEmpty() ? radar : firstRadar;
    String number =
        (radar.isEmpty() || radar.equals(firstRadar) ? "" : radar + "/") + sentence.text(1);
    int timeField = polar ? 14 : 7;
    boolean timed = !sentence.text(timeField).isEmpty();
    long time = timed ? clock.moment(sentence.timeOfDay(timeField)) : clock.now();
    if (time == Track.NEVER) {
      throw new Malformed(
          "the sentence has no time, and no RMC, GGA or GLL sentence has yet given one");
    }
    Row row = new Row().time(time).target(number).sensor(polar ? "radar" : "tll");
    Last last = lastByNumber.get(number);
    if (!polar
        && last != null
        && last.kind.equals("TTM")
        && Math.abs(time - last.time) <= SAME_REPORT) {
      throw new NoMeasurement("TLL of targets that TTM reports");
    }
    if (sentence.text(polar ? 12 : 8).equals("L")) {
      if (lastByNumber.remove(number) == null) {
        throw new NoMeasurement("targets that were already lost");
      }
      return row.end(true);
    }
    if (polar) {
      rangeAndBearing(sentence, row);
    } else {
      Frame.LatLon place = sentence.place(2);
      new NoFix(true, false).check(row.put(Row.LAT, place.lat()).put(Row.LON, place.lon()));
    }
    int count = last != null && last.time == time ? last.count + 1 : 1;
    lastByNumber.put(number, new Last(sentence.kind(), time, count));
    if (!timed && count > MOST_AT_ONCE) {
      throw new Malformed(
          "the sentence has no time, and nothing has given one since " + Times.format(time));
    }
    return row;
  }

  private void rangeAndBearing(Sentence sentence, Row row) {
    if (Double.isNaN(sentence.mile(10)) || !sentence.text(4).matches("[TR]?")) {
      throw new Malformed(
          "a TTM sentence needs T, R or nothing after its bearing, and a unit of N, K or S");
    }
    double range = sentence.number(2, "distance") * sentence.mile(10);
    double bearing =
        sentence.number(3, "bearing")
            + (sentence.text(4).equals("R") ? ship.heading(clock.now()) : 0);
    if (Double.isNaN(bearing)) {
      throw new Malformed(
          "the bearing is relative, and no HDT, THS or OSD, nor HDG with a variation, has lately"
              + " given the heading");
    }
    Frame.LatLon place = ship.at(row.time());
    if (place != null) {
      row.put(Row.SENSOR_LAT, place.lat()).put(Row.SENSOR_LON, place.lon());
    }
    row.put(Row.BEARING, Angles.compass(bearing)).put(Row.RANGE, range);
  }
}
