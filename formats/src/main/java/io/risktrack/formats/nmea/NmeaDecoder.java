package io.risktrack.formats.nmea;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.InputException;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.KnownNames;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.NoMeasurement;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Track;
import java.time.LocalDate;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Makes measurements of the lines of one log, in their order. */
public final class NmeaDecoder {
  /** The sensor of AIS type 27, whose places are rounded to a tenth of a minute of arc. */
  public static final String LONG_RANGE_AIS = "ais-long-range";

  private final String file;
  private final Preview preview;
  private final boolean previewedAll;
  private final Navigation navigation;
  private final LogClock clock;
  private final RadarTargets radar;
  private final AisClock aisClock;
  private final boolean hasStation;
  private final AisParts parts;
  private final KnownNames names = new KnownNames();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Consumer<String> onNote;

  /**
   * Starts a log. The parser and the date are as for the preview.
   *
   * @param previewedAll whether the preview could have seen the log's end
   * @param arrival when the line came in on a socket, or {@link Track#NEVER}
   * @param onNote is told what has been assumed, each thing once
   * @param onAbandoned is given the first line of each position report whose other parts never came
   */
  public NmeaDecoder(
      String file,
      Preview preview,
      boolean previewedAll,
      TimeParser times,
      @Nullable LocalDate date,
      LongSupplier arrival,
      Consumer<String> onNote,
      Consumer<SourceRecord> onAbandoned) {
    this.onNote = onNote;
    this.file = file;
    this.preview = preview;
    this.previewedAll = previewedAll;
    clock = new LogClock(date, arrival);
    clock.startAt(preview.firstDate, preview.navigation.clock);
    navigation = new Navigation(times, clock);
    radar = new RadarTargets(clock, navigation.ship);
    parts = new AisParts(onAbandoned);
    aisClock = new AisClock(preview.wrongStations());
    aisClock.set(preview.firstStationTime());
    hasStation = aisClock.isRunning();
  }

  /** Throws {@link InputException} if the log's targets can be given no date. */
  public void requireDate() {
    if (!clock.knowsDate() && !aisClock.isRunning()) {
      String unread = preview.navigation.stamps.unread();
      throw new InputException(
          file
              + (unread != null
                  ? ": this is NMEA with a logger's stamps, but " + unread
                  : preview.hasAis && !preview.hasRadar && !preview.navigation.hasReceiver()
                      ? ": this is raw AIS with no times: no tag block, stamp, GPS sentence or base"
                          + " station gives one. With --date, as in --date 2021-05-04, the"
                          + " reports' own seconds are counted from that midnight"
                      : ": no RMC or ZDA sentence gives the date. Give it with --date, as in --date"
                          + " 2021-05-04"));
    }
  }

  /** Throws {@link Malformed} for a line that is no measurement. */
  public Row read(String text, SourceRecord source) {
    long lastFix = navigation.ship.fixTime();
    NmeaLine line = navigation.read(text);
    if (clock.hasRolledOver()) {
      note(
          "its GPS receiver's week number has rolled over, so dates that were 1,024 weeks behind"
              + " the others were moved forward");
    }
    if (line.isAis()) {
      return ais(parts.add(line.sentence(), Stamps.receiver(line.before()), clock.stamp(), source));
    } else if (line.isRadar()) {
      requireDate();
      return placed(radar.read(line.sentence(), Stamps.receiver(line.before())));
    } else if (previewedAll
        && !preview.hasRadar
        && !preview.hasAis
        && navigation.ship.fixTime() != lastFix) {
      return ownShip();
    }
    throw new NoMeasurement("NMEA " + line.sentence().kind());
  }

  /** A log with no other target is a GPS's own track. */
  private Row ownShip() {
    long time = navigation.ship.fixTime();
    Frame.LatLon place = requireNonNull(navigation.ship.at(time));
    return new Row()
        .time(time)
        .target("own-ship")
        .sensor("gps")
        .put(Row.LAT, place.lat())
        .put(Row.LON, place.lon());
  }

  private Row placed(Row row) {
    if (!row.has(Row.RANGE)
        || row.has(Row.SENSOR_LAT)
        || (previewedAll && !preview.navigation.hasReceiver())) {
      return row;
    }
    if (preview.hasFix()) {
      throw new Malformed("no RMC, GGA or GLL sentence has yet given own ship's place and time");
    }
    // The radar may be on a ship whose fix is yet to come, so only the model's "at" can stand in.
    return row.put(Row.SENSOR_LAT, Double.NaN).put(Row.SENSOR_LON, Double.NaN);
  }

  private Row ais(AisParts.Whole whole) {
    AisMessage message = whole.message();
    aisClock.hear(message);
    SortedMap<String, String> given = message.names();
    if (!given.isEmpty()) {
      names.add(message.mmsi(), given);
    }
    if (!message.isPosition()) {
      throw new NoMeasurement("AIS type " + message.type());
    }
    Row row = names.name(message.position());
    if (whole.stamp() != Track.NEVER || clock.arrival() != Track.NEVER) {
      return row.time(whole.stamp() != Track.NEVER ? whole.stamp() : clock.arrival());
    }
    if (preview.firstTime != Track.NEVER
        && !preview.navigation.clock.wasTold()
        && !clock.wasTold()) {
      throw new Malformed("the line has no time stamp that can be read, as the others have");
    }
    if (preview.firstTime != Track.NEVER) {
      return row.time(
          aisClock.after(clock.now() != Track.NEVER ? clock.now() : clock.anchor(), message));
    }
    requireDate();
    if (!aisClock.isRunning()) {
      aisClock.set(clock.firstDay() + message.second().orElse(0) * Times.SECOND);
    }
    note(
        "its AIS reports have no times, so they were timed by their own seconds, counted from "
            + (hasStation ? "a base station's reports" : "the midnight of --date")
            + ". A silence of most of a minute goes unnoticed");
    return row.time(aisClock.follow(message));
  }

  /** The log has ended. */
  public void finish() {
    parts.finish();
  }

  private void note(String text) {
    if (notes.add(text)) {
      onNote.accept(text);
    }
  }
}
