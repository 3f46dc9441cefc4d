package io.risktrack.formats.log;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.NoMeasurement;
import io.risktrack.sensor.Place;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads Debrief's replay files: position lines, and sensor lines with or without a place. */
final class DebriefReader {
  /** The sensor of a position line. */
  private static final String POSITION = "position";

  private static final Pattern KEYWORD = Pattern.compile(";(\\w{1,30}):");

  private final List<LogFile> files;
  private final ReadOptions options;
  private final OwnShipTracks voyages = new OwnShipTracks();

  /** The targets that sensor lines watch. Their position lines are truth, not measurements. */
  private final Set<String> watched = new HashSet<>();

  private boolean surveyed;

  private record Fix(long time, String vessel, Frame.@Nullable LatLon place) {}

  DebriefReader(List<LogFile> files, ReadOptions options) {
    this.files = files;
    this.options = options;
  }

  /** Looks through all the Debrief files of a command, since one may hold another's vessels. */
  private void survey(String why) throws IOException {
    surveyed = true;
    Set<String> observers = new HashSet<>();
    List<LogFile> debrief = new ArrayList<>();
    for (LogFile file : files) {
      file.awaitEnd(why);
      if (Format.of(file, options.encoding()) == Format.DEBRIEF) {
        debrief.add(file);
      }
    }
    survey(
        debrief,
        true,
        text -> {
          Contact contact = Contact.of(text);
          watched.add(target(contact));
          if (contact.place() == null) {
            observers.add(contact.vessel());
          }
        });
    survey(
        observers.isEmpty() ? List.of() : debrief,
        false,
        text -> {
          Fix fix = fix(text);
          if (fix.place != null && observers.contains(fix.vessel)) {
            voyages.add(fix.vessel, fix.time, fix.place);
          }
        });
  }

  private void survey(List<LogFile> files, boolean sensorLines, Consumer<String> visitor) {
    for (LogFile file : files) {
      TextLines.survey(
          file,
          options,
          false,
          line -> {
            String text = line.text().strip();
            try {
              if (sensorLines ? isSensorLine(text) : !text.startsWith(";")) {
                visitor.accept(text);
              }
            } catch (Malformed e) {
              // The reading proper rejects it.
            }
            return true;
          });
    }
  }

  void read(LogFile file, LogSink sink) throws IOException {
    Feed feed = file.feed();
    if (feed != null && !file.isSocket()) {
      feed.keepAll();
    }
    try (TextLines lines = new TextLines(file, options, false, sink)) {
      for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
        String text = line.text().strip();
        if (!surveyed && !file.isSocket()) {
          surveyIfNeededFor(text);
        }
        sink.attempt(line.source(), () -> row(text));
      }
    }
  }

  /** A feed is passed on as it arrives, for as long as its lines do not depend on later ones. */
  private void surveyIfNeededFor(String text) throws IOException {
    if (isSensorLine(text)) {
      try {
        if (Contact.of(text).place() == null) {
          survey("a sensor line with no place takes it from position lines, which may come later");
        }
      } catch (Malformed e) {
        // The reading proper rejects it.
      }
    } else if (!text.startsWith(";") && (options.target() != null || options.targetFromLabel())) {
      survey("position lines are truth if a later sensor line watches their vessel");
    }
  }

  private static boolean isSensorLine(String text) {
    return Contact.START.matcher(text).lookingAt();
  }

  private Row row(String text) {
    if (isSensorLine(text)) {
      return contact(text);
    } else if (!text.startsWith(";")) {
      return position(text);
    }
    Matcher keyword = KEYWORD.matcher(text);
    throw new NoMeasurement(
        keyword.lookingAt() ? "Debrief " + keyword.group(1).toUpperCase(Locale.ROOT) : "comments");
  }

  private static Fix fix(String text) {
    DebriefLine line = new DebriefLine(text);
    long time = line.time();
    String vessel = line.word("vessel");
    line.word("symbol");
    return new Fix(time, vessel, line.place());
  }

  private Row position(String text) {
    Fix fix = fix(text);
    if (fix.place == null || watched.contains(fix.vessel)) {
      throw new NoMeasurement(
          fix.place == null
              ? "position lines with no place"
              : "position lines of watched vessels, which are truth");
    }
    return new Row()
        .time(fix.time)
        .target(fix.vessel)
        .sensor(POSITION)
        .put(Row.LAT, fix.place.lat())
        .put(Row.LON, fix.place.lon());
  }

  private String target(Contact contact) {
    if (options.target() != null) {
      return options.target();
    }
    return options.targetFromLabel() && !contact.label().isEmpty()
        ? contact.label()
        : contact.vessel() + "/" + contact.values().sensor();
  }

  private Row contact(String text) {
    Contact contact = Contact.of(text);
    Row row = contact.values().target(target(contact));
    if (!row.has(Row.BEARING) && !row.has(Row.FREQUENCY)) {
      throw new NoMeasurement("sensor lines with no bearing and no frequency");
    }
    Frame.LatLon place = contact.place();
    if (place == null && (row.has(Row.BEARING) || voyages.covers(contact.vessel(), row.time()))) {
      if (!surveyed) {
        throw new Malformed("the line has no place, which on a socket each sensor line needs");
      }
      place = voyages.at(contact.vessel(), row.time());
    }
    if (row.has(Row.FREQUENCY) && contact.place() == null && place != null) {
      Place velocity = voyages.velocity(contact.vessel(), row.time());
      row.put(Row.SENSOR_VX, velocity.x()).put(Row.SENSOR_VY, velocity.y());
    }
    return place == null
        ? row
        : row.put(Row.SENSOR_LAT, place.lat()).put(Row.SENSOR_LON, place.lon());
  }
}
