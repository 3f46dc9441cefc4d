package io.risktrack.formats.log;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads Debrief's replay files: position lines, and sensor lines with or without a place. */
final class DebriefReader {
  /** The sensor of a position line. */
  private static final String POSITION = "position";

  private static final double YARD = 0.9144;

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
          if (contact.place == null) {
            observers.add(contact.vessel);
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
        sink.attempt(
            line.source(),
            () ->
                isSensorLine(text) ? contact(text) : text.startsWith(";") ? null : position(text));
      }
    }
  }

  /** A feed is passed on as it arrives, for as long as its lines do not depend on later ones. */
  private void surveyIfNeededFor(String text) throws IOException {
    if (isSensorLine(text)) {
      try {
        if (Contact.of(text).place == null) {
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
    return text.startsWith(";SENSOR:") || text.startsWith(";SENSOR2:");
  }

  private static Fix fix(String text) {
    DebriefLine line = new DebriefLine(text);
    long time = line.time();
    String vessel = line.word("vessel");
    line.word("symbol");
    return new Fix(time, vessel, line.place());
  }

  private @Nullable Row position(String text) {
    Fix fix = fix(text);
    return fix.place == null || watched.contains(fix.vessel)
        ? null
        : new Row()
            .time(fix.time)
            .target(fix.vessel)
            .sensor(POSITION)
            .put(Row.LAT, fix.place.lat())
            .put(Row.LON, fix.place.lon());
  }

  private record Contact(
      long time,
      String vessel,
      Frame.@Nullable LatLon place,
      double bearing,
      double mirror,
      double frequency,
      double yards,
      String sensor,
      String label) {
    static Contact of(String text) {
      boolean second = text.startsWith(";SENSOR2:");
      DebriefLine line = new DebriefLine(text.substring(text.indexOf(':') + 1));
      long time = line.time();
      String vessel = line.word("vessel");
      line.word("symbol");
      return new Contact(
          time,
          vessel,
          line.place(),
          line.number("bearing"),
          second ? line.number("ambiguous bearing") : Double.NaN,
          second ? line.number("frequency") : Double.NaN,
          line.number("range"),
          line.word("sensor"),
          line.rest());
    }
  }

  private String target(Contact contact) {
    if (options.target() != null) {
      return options.target();
    }
    return options.targetFromLabel() && !contact.label.isEmpty()
        ? contact.label
        : contact.vessel + "/" + contact.sensor;
  }

  private @Nullable Row contact(String text) {
    Contact contact = Contact.of(text);
    Row row =
        new Row()
            .time(contact.time)
            .target(target(contact))
            .sensor(contact.sensor)
            .put("frequency", contact.frequency);
    boolean first = !Double.isNaN(contact.bearing);
    if (!first && Double.isNaN(contact.mirror)) {
      return row.has("frequency") ? row : null;
    }
    if (contact.place == null && !surveyed) {
      throw new Malformed("the line has no place, which on a socket each sensor line needs");
    }
    Frame.LatLon place =
        contact.place != null ? contact.place : voyages.at(contact.vessel, contact.time);
    return row.put(Row.SENSOR_LAT, place.lat())
        .put(Row.SENSOR_LON, place.lon())
        .put(Row.BEARING, first ? contact.bearing : contact.mirror)
        .put(Row.AMBIGUOUS_BEARING, first ? contact.mirror : Double.NaN)
        .put(Row.RANGE, contact.yards * YARD);
  }
}
