package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Encodings;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.NoMeasurement;
import io.risktrack.formats.text.Numbers;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.formats.text.XmlTags;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the track points of GPX 1.0 and 1.1. Each track is a target. */
final class GpxReader {
  static final Pattern START = Pattern.compile("(?i)<(\\w+:)?gpx[\\s>]");

  private static final Pattern ENCODING =
      Pattern.compile("(?i)<\\?xml[^>]*encoding=[\"']((?!utf)\\w[\\w.-]*)");
  private static final Set<String> VALUES = Set.of("time", "ele", "speed", "course", "fix");

  private final LogFile file;
  private final ReadOptions options;
  private final LogSink sink;
  private final TimeParser times;
  private final Map<String, String> values = new TreeMap<>();
  private XmlTags.@Nullable Tag point;
  private boolean beforePoints;
  private int tracks;
  private String name = "";

  GpxReader(LogFile file, ReadOptions options, LogSink sink) {
    this.file = file;
    this.options = options;
    this.sink = sink;
    times =
        options.times(
            file,
            date -> {
              throw new Malformed("the time must be written as in 2021-05-04T12:00:00Z");
            });
  }

  void read() throws IOException {
    Matcher declared =
        ENCODING.matcher(new String(file.head(200, null, false), StandardCharsets.ISO_8859_1));
    Charset encoding =
        options.encoding() == null
                && declared.lookingAt()
                && Charset.isSupported(declared.group(1))
                && !Encodings.isUtf8(file.head(Format.HEAD, null, false))
            ? Charset.forName(declared.group(1))
            : options.encoding();
    try (InputStream in = Encodings.toUtf8(file.open(), encoding)) {
      XmlTags tags = new XmlTags(in);
      for (XmlTags.Tag tag = tags.next(); tag != null; tag = tags.next()) {
        take(tag);
      }
    }
    finishPoint(false);
  }

  private void take(XmlTags.Tag tag) {
    switch (tag.name()) {
      case "trk" -> {
        finishPoint(false);
        beforePoints = tag.opens();
        tracks += tag.opens() ? 1 : 0;
        name = "";
      }
      case "name" ->
          name = beforePoints && name.isEmpty() && !tag.opens() ? tag.textBefore() : name;
      case "trkpt" -> {
        beforePoints = false;
        if (tag.opens() || point == null) {
          finishPoint(false);
          point = tag;
        }
        if (tag.closes()) {
          finishPoint(true);
        }
      }
      case "wpt", "rtept" -> {
        if (tag.opens()) {
          sink.skip(tag.name().equals("wpt") ? "GPX waypoints" : "GPX route points");
        }
      }
      default -> {
        if (point != null && !tag.opens() && VALUES.contains(tag.name())) {
          values.putIfAbsent(tag.name(), tag.textBefore());
        }
      }
    }
  }

  private void finishPoint(boolean closed) {
    XmlTags.Tag start = point;
    if (start != null) {
      String shown =
          "<"
              + start.markup()
              + ">"
              + values.entrySet().stream()
                  .map(value -> "<%1$s>%2$s</%1$s>".formatted(value.getKey(), value.getValue()))
                  .collect(Collectors.joining());
      sink.attempt(
          new SourceRecord(file.name(), SourceRecord.LINE, start.line(), shown.getBytes(UTF_8)),
          () -> row(start, closed));
    }
    point = null;
    values.clear();
  }

  private Row row(XmlTags.Tag start, boolean closed) {
    if (!closed || !start.opens()) {
      throw new Malformed("the track point lacks its start tag or its end tag");
    }
    if (value("fix").equalsIgnoreCase("none")) {
      throw new NoMeasurement("GPX points with no fix");
    }
    if (value("time").isEmpty()) {
      throw new Malformed("the track point has no time, as those of a planned route have none");
    }
    return Degrees.place(start.attribute("lat"), start.attribute("lon"))
        .time(times.parse(value("time").toUpperCase(Locale.ROOT), Double.NaN, false))
        .target(target())
        .sensor("gps")
        .put(Row.ALTITUDE, Numbers.plain(value("ele")))
        .put(Row.SPEED, Numbers.plain(value("speed")))
        .put(Row.COURSE, Numbers.plain(value("course")));
  }

  private String value(String element) {
    return values.getOrDefault(element, "");
  }

  /** A track with no name takes its file's, so that two files' tracks stay apart. */
  private String target() {
    String stem =
        file.name().replaceFirst("(?s).*[/\\\\]", "").replaceFirst("(?i)\\.gpx(\\.gz)?$", "");
    return !name.isEmpty()
        ? name
        : Objects.requireNonNullElse(options.target(), tracks > 1 ? stem + "/" + tracks : stem);
  }
}
