package io.risktrack.formats.asterix;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.geo.SlantRange;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.NoMeasurement;
import io.risktrack.formats.text.Recent;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.track.Track;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes measurements of one log's reports. It remembers what earlier ones said of radars and
 * tracks.
 */
public final class Surveillance {
  public static final String MODE_3A = "mode_3a";

  private static final int MOST_REMEMBERED = 20_000;
  private static final double MILE = 1852;

  private static final List<Item> BEFORE_EXTENDED_RANGE =
      Stream.of("1,4,6,2,2,1,1", "1,4,6,2,2,1,1,1", "x", "1,2,2,2").map(Item::of).toList();

  private final double radarHeight;
  private final boolean namedByCode;
  private final Clock clock;
  private final Map<String, Radar> radars = new Recent<>(MOST_REMEMBERED);
  private final Map<String, String> addresses = new Recent<>(MOST_REMEMBERED);
  private final Map<String, Double> levels = new Recent<>(MOST_REMEMBERED);

  /** What the log knows of the time, beyond its reports. All are in microseconds. */
  public interface Clock {
    /** The moment with this time of day. */
    long dated(long timeOfDay);

    /** When the block was captured or received, or {@link Track#NEVER}. */
    long seen();
  }

  /**
   * Starts a log.
   *
   * @param radarHeight in metres, or NaN to take it from category 034
   * @param namedByCode whether the target is the Mode 3/A code
   */
  public Surveillance(double radarHeight, boolean namedByCode, Clock clock) {
    this.radarHeight = radarHeight;
    this.namedByCode = namedByCode;
    this.clock = clock;
  }

  /**
   * Reads a report of a block. Throws {@link Malformed}. The listener is told of antennas' periods.
   */
  public Row read(Block block, Report report, ObjDoubleConsumer<String> periods) {
    if (report.items().isEmpty()) {
      throw new NoMeasurement("empty ASTERIX records");
    }
    String source =
        report.category() == 1 && !report.has("010")
            ? block.reports().get(0).source()
            : report.source();
    Category category = Category.of(report);
    if (category == null) {
      if (source != null) {
        radar(source).hear(report).ifPresent(period -> periods.accept(source, period));
      }
      throw new NoMeasurement(
          "service messages of ASTERIX category %03d".formatted(report.category()));
    }
    String unreal = Flags.unreal(report);
    Row row = unreal == null ? position(report) : new Row();
    boolean placed = row.has(Row.BEARING) || row.has(Row.LAT) || row.has(Row.X);
    if (!placed && (source == null || !category.isLast(report))) {
      throw noPosition(report, unreal);
    }
    if (source == null || !Category.isPlausible(report)) {
      throw new Malformed(
          "the report has no source (item 010), or its time of day or its place is not a real one");
    }
    name(row.sensor(source), source, report, category);
    if (!placed && !row.isEnd()) {
      throw noPosition(report, unreal);
    }
    row.time(time(report, category, radar(source)));
    return placed ? withHeight(row, report, category, radar(source)) : row;
  }

  private static NoMeasurement noPosition(Report report, @Nullable String unreal) {
    return new NoMeasurement(
        unreal != null
            ? "ASTERIX reports " + unreal
            : "reports of ASTERIX category %03d with no position".formatted(report.category()));
  }

  private Radar radar(String source) {
    return radars.computeIfAbsent(source, name -> new Radar());
  }

  private void name(Row row, String source, Report report, Category category) {
    OptionalLong number = category.trackNumber(report);
    String track = number.isPresent() ? source + "/" + number.getAsLong() : null;
    String address = category.address(report);
    if (address != null && Flags.isDuplicate(report)) {
      address = track != null ? track : address + "/duplicate";
    } else if (address != null && Flags.isAnonymous(report)) {
      address = "~" + address;
    }
    String code = category.code(report);
    // A tracker need not repeat the address, or the code, in each report.
    String name = namedByCode ? code : address;
    if (track != null && (namedByCode || report.category() == 62)) {
      name = name != null ? name : addresses.get(track);
      addresses.put(track, category.isLast(report) ? "" : Objects.requireNonNullElse(name, ""));
    }
    boolean numbered = name == null || name.isEmpty() || name.equals(track);
    // A number is given to another aircraft, so its track must end. An address may be seen by
    // another radar.
    row.target(numbered ? track : name).end(numbered && track != null && category.isLast(report));
    if (code != null && !(row.isEnd() && row.values().isEmpty())) {
      row.put(MODE_3A, Integer.parseInt(code));
    }
    row.text(Attributes.CALLSIGN, category.callsign(report));
  }

  private long time(Report report, Category category, Radar radar) {
    OptionalLong ticks = report.category() == 1 ? timeOf001(report, radar) : category.ticks(report);
    if (ticks.isPresent()) {
      return clock.dated(Math.round((double) ticks.getAsLong() * 1e6 / 128));
    }
    if (clock.seen() == Track.NEVER) {
      throw new Malformed(
          "the report has no real time of day"
              + (report.category() == 1 ? ", since its radar has sent no category 002 yet" : ""));
    }
    return clock.seen();
  }

  /** Item 141 has only the time's last 16 bits, which repeat every 512 s. */
  private OptionalLong timeOf001(Report report, Radar radar) {
    if (!report.has("141") || (radar.ticks().isEmpty() && clock.seen() == Track.NEVER)) {
      return radar.ticks();
    }
    long near = radar.ticks().orElse(Math.floorMod(clock.seen(), Times.DAY) * 128 / Times.SECOND);
    long day = 86_400 * 128;
    // A day is no whole number of those periods, so the count starts afresh at midnight.
    return LongStream.of(near, near - day, near + day)
        .map(reference -> reference + (short) (report.unsigned("141", 0, 16) - reference))
        .filter(ticks -> ticks >= 0 && ticks < day)
        .boxed()
        .min(
            Comparator.comparingLong(
                ticks -> Math.abs(Math.floorMod(ticks - near + day / 2, day) - day / 2)))
        .map(OptionalLong::of)
        .orElse(OptionalLong.empty());
  }

  private static Row position(Report report) {
    Row row = new Row();
    Frame.LatLon place = Category.place(report);
    if (place != null && (place.lat() != 0 || place.lon() != 0)) {
      row.put(Row.LAT, place.lat()).put(Row.LON, place.lon());
      if (report.category() == 21 && report.has("160") && !report.isSet("160", 0)) {
        row.put(Row.SPEED, Math.scalb(MILE * (double) report.unsigned("160", 1, 15), -14))
            .put(Row.COURSE, angle(report, "160"));
      }
      return row;
    }
    return switch (report.category()) {
      case 1 ->
          report.has("040") ? polar(row, report, MILE / 128) : calculated(row, report, MILE / 64);
      case 48 ->
          report.has("040")
              ? extended(polar(row, report, MILE / 256), report)
              : calculated(row, report, MILE / 128);
      case 10 -> report.has("042") ? planar(row, report, "042", 1) : polar(row, report, 1);
      case 20 -> planar(row, report, "042", 0.5);
      case 62 -> planar(row, report, "100", 0.5);
      default -> row;
    };
  }

  private static Row polar(Row row, Report report, double unit) {
    return report.has("040")
        ? row.put(Row.BEARING, angle(report, "040"))
            .put(Row.SLANT_RANGE, (double) report.unsigned("040", 0, 16) * unit)
        : row;
  }

  /** A radar's own x and y are over the ground already, and are given as it would measure them. */
  private static Row calculated(Row row, Report report, double unit) {
    Row place = planar(new Row(), report, "042", unit);
    double range = StrictMath.hypot(place.get(Row.X), place.get(Row.Y));
    return place.has(Row.X)
        ? row.put(Row.BEARING, Angles.compass(Angles.bearing(place.get(Row.X), place.get(Row.Y))))
            .put(Row.SLANT_RANGE, range)
            .put(Row.RANGE, range)
        : row;
  }

  /** A range beyond 256 miles is the fifth part of the reserved expansion field. */
  private static Row extended(Row row, Report report) {
    if (!report.isSet("020", 9)) {
      return row;
    }
    try {
      ByteBuffer field =
          report.items().getOrDefault("RE", ByteBuffer.allocate(0)).duplicate().position(2);
      for (int part = 0; part < BEFORE_EXTENDED_RANGE.size(); part++) {
        if (report.isSet("RE", 8 + part)) {
          BEFORE_EXTENDED_RANGE.get(part).skip(field);
        }
      }
      if (report.isSet("RE", 12)) {
        return row.set(
            Row.SLANT_RANGE, (double) report.unsigned("RE", 8 * field.position(), 24) * MILE / 256);
      }
    } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
      // The field is too short to have it.
    }
    throw new Malformed("the report is flagged as beyond 256 NM, and has no extended range");
  }

  private static double angle(Report report, String item) {
    return (double) report.unsigned(item, 16, 16) * 360 / 65_536;
  }

  private static Row planar(Row row, Report report, String item, double unit) {
    int bits = 4 * report.length(item);
    return bits == 0
        ? row
        : row.put(Row.X, (double) report.signed(item, 0, bits) * unit)
            .put(Row.Y, (double) report.signed(item, bits, bits) * unit);
  }

  private Row withHeight(Row row, Report report, Category category, Radar radar) {
    double level = category.flightLevel(report);
    row.put(Row.FLIGHT_LEVEL, level);
    if (!row.has(Row.SLANT_RANGE)) {
      Optional<String> geometric =
          switch (report.category()) {
            case 20 -> report.first("105");
            case 21 ->
                report.first("140").filter(item -> report.signed(item, 0, 16) != Short.MAX_VALUE);
            case 62 -> report.first("130");
            default -> report.first("091");
          };
      return row.put(
          Row.ALTITUDE,
          Columns.FOOT
              * geometric
                  .map(item -> 6.25 * (double) report.signed(item, 0, 16))
                  .orElse(100 * level));
    }
    String target = row.target();
    if (target != null && category.isFlagged(report, category.level())) {
      // The slant range alone would make the aircraft jump outwards for one scan.
      level = levels.getOrDefault(target, Double.NaN);
    } else if (target != null) {
      levels.put(target, level);
    }
    double height = Double.isNaN(radarHeight) ? radar.height() : radarHeight;
    double slant = row.get(Row.SLANT_RANGE);
    double altitude =
        Double.isNaN(level) && report.category() == 48 && report.has("110")
            ? 25 * Columns.FOOT * (double) report.signed("110", 2, 14)
            : Columns.FLIGHT_LEVEL * level;
    row.put(Row.SENSOR_ALTITUDE, height);
    return row.has(Row.RANGE)
        ? row
        : row.put(
            Row.RANGE,
            Double.isNaN(altitude)
                ? slant
                : SlantRange.toGround(slant, altitude, Double.isNaN(height) ? 0 : height));
  }
}
