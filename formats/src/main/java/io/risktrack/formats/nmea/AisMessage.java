package io.risktrack.formats.nmea;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.NoMeasurement;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Track;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;

/** The bits of one AIS message, as ITU-R M.1371 lays them out. */
record AisMessage(String payload) {
  /**
   * Where a position report keeps its fields, by their first bit. Latitude follows longitude, and
   * course that.
   */
  private record Layout(int length, int speed, int longitude, int second) {}

  private static final Layout CLASS_A = new Layout(168, 50, 61, 137);
  private static final Map<Integer, Layout> LAYOUTS =
      Map.of(
          1,
          CLASS_A,
          2,
          CLASS_A,
          3,
          CLASS_A,
          18,
          new Layout(168, 46, 57, 133),
          19,
          new Layout(312, 46, 57, 133),
          27,
          new Layout(96, 79, 44, -1));

  /** Where a message keeps a text: its first bit, and its count of characters. */
  private record Text(String key, int from, int length) {}

  private static final int LONG_RANGE = 27;
  private static final int BASE_STATION = 4;

  AisMessage {
    if (payload.isEmpty()
        || !payload.chars().allMatch(c -> (c >= '0' && c <= 'W') || (c >= '`' && c <= 'w'))) {
      throw new Malformed(
          "the AIS payload is empty, or has a character that is not of its alphabet");
    }
  }

  int type() {
    return unsigned(0, 6);
  }

  boolean isPosition() {
    return LAYOUTS.containsKey(type());
  }

  String mmsi() {
    return Integer.toString(unsigned(8, 30));
  }

  /** The ship's name and its callsign, as far as the message has them whole. */
  SortedMap<String, String> names() {
    List<Text> texts =
        switch (type()) {
          case 5 ->
              List.of(new Text(Attributes.CALLSIGN, 70, 7), new Text(Attributes.NAME, 112, 20));
          case 19 -> List.of(new Text(Attributes.NAME, 143, 20));
          case 24 ->
              switch (payload.length() < 7 ? -1 : unsigned(38, 2)) {
                case 0 -> List.of(new Text(Attributes.NAME, 40, 20));
                case 1 -> List.of(new Text(Attributes.CALLSIGN, 90, 7));
                default -> List.of();
              };
          default -> List.of();
        };
    SortedMap<String, String> names = new TreeMap<>();
    for (Text text : texts) {
      String value = text.from + 6 * text.length > 6 * payload.length() ? "" : read(text);
      if (!value.isEmpty()) {
        names.put(text.key, value);
      }
    }
    return names;
  }

  /** An "@" ends the text, and what follows it means nothing. */
  private String read(Text text) {
    StringBuilder value = new StringBuilder();
    for (int i = 0; i < text.length && unsigned(text.from + 6 * i, 6) != 0; i++) {
      int six = unsigned(text.from + 6 * i, 6);
      value.append((char) (six < ' ' ? six + '@' : six));
    }
    return value.toString().strip();
  }

  /** A position report as a row with no time. Throws {@link Malformed}. */
  Row position() {
    Layout layout = requireNonNull(LAYOUTS.get(type()));
    // The count of fill bits is not used: some receivers get it wrong, and no field lies there.
    if (6 * payload.length() < layout.length) {
      throw new Malformed(
          "the AIS message has %d bits, and type %d needs %d"
              .formatted(6 * payload.length(), type(), layout.length));
    }
    boolean coarse = type() == LONG_RANGE;
    int bits = coarse ? 18 : 28;
    double perDegree = coarse ? 600 : 600_000;
    double lon = signed(layout.longitude, bits) / perDegree;
    double lat = signed(layout.longitude + bits, bits - 1) / perDegree;
    if (lat == 91 || lon == 181 || (lat == 0 && lon == 0)) {
      throw new NoMeasurement("AIS reports with no position");
    }
    if (Math.abs(lat) > 90 || Math.abs(lon) > 180) {
      throw new Malformed("latitude " + lat + ", longitude " + lon + " is not on the globe");
    }
    int speed = unsigned(layout.speed, coarse ? 6 : 10);
    double course = coarse ? unsigned(85, 9) : unsigned(layout.longitude + 55, 12) / 10.0;
    return new Row()
        .target(mmsi())
        .sensor(coarse ? NmeaDecoder.LONG_RANGE_AIS : "ais")
        .put(Row.LAT, lat)
        .put(Row.LON, lon)
        .put(
            Row.SPEED,
            speed == (coarse ? 63 : 1023) ? Double.NaN : speed * Columns.KNOT / (coarse ? 1 : 10))
        .put(Row.COURSE, course < 360 ? course : Double.NaN);
  }

  /** The second of the minute at which a position was fixed, if the report says. */
  OptionalInt second() {
    int from = requireNonNull(LAYOUTS.get(type())).second;
    return from < 0 || unsigned(from, 6) >= 60
        ? OptionalInt.empty()
        : OptionalInt.of(unsigned(from, 6));
  }

  /** The time that a base station's report gives, or else {@link Track#NEVER}. */
  long stationTime() {
    try {
      return type() != BASE_STATION || payload.length() < 28 || unsigned(38, 14) < 2000
          ? Track.NEVER
          : Times.of(
              LocalDateTime.of(
                      unsigned(38, 14),
                      unsigned(52, 4),
                      unsigned(56, 5),
                      unsigned(61, 5),
                      unsigned(66, 6),
                      unsigned(72, 6))
                  .toInstant(ZoneOffset.UTC));
    } catch (DateTimeException | Malformed notAvailable) {
      return Track.NEVER;
    }
  }

  private int signed(int from, int bits) {
    return unsigned(from, bits) << -bits >> -bits;
  }

  private int unsigned(int from, int bits) {
    int value = 0;
    for (int bit = from; bit < from + bits; bit++) {
      int six = payload.charAt(bit / 6) - '0';
      value = value << 1 | ((six > 40 ? six - 8 : six) >> (5 - bit % 6) & 1);
    }
    return value;
  }
}
