package io.risktrack.formats.asterix;

import io.risktrack.formats.geo.Frame;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Where a category of target reports keeps the things that all of them have.
 *
 * @param times the items that may give the time of day, the best first
 * @param ended the bit of {@code status} that marks a track's last report
 */
record Category(
    List<String> times,
    String address,
    String track,
    String code,
    String level,
    String status,
    int ended) {
  private static final String NONE = "";
  private static final int TICKS_A_DAY = 86_400 * 128;

  private static final Map<Integer, Category> ALL =
      Map.of(
          1, new Category(List.of(), NONE, "161", "070", "090", "170", 8),
          10, new Category(List.of("140"), "220", "161", "060", "090", "170", 1),
          20, new Category(List.of("140"), "220", "161", "070", "090", "170", 1),
          21,
              new Category(
                  List.of("071", "073", "030", "077"), "080", "161", "070", "145", NONE, 0),
          48, new Category(List.of("140"), "220", "161", "070", "090", "170", 8),
          62, new Category(List.of("070"), "380", "040", "060", "136", "080", 9));

  /** Null for service messages. */
  static @Nullable Category of(Report report) {
    return ALL.get(report.category());
  }

  /** Whether its time is within a day, and its latitude on the globe. */
  static boolean isPlausible(Report report) {
    Category category = of(report);
    Frame.LatLon place = place(report);
    return (place == null || (Math.abs(place.lat()) <= 90 && Math.abs(place.lon()) <= 180))
        && (category == null || category.ticks(report).orElse(0) <= TICKS_A_DAY);
  }

  /** The time of day, in 128ths of a second. */
  OptionalLong ticks(Report report) {
    return times.stream()
        .filter(report::has)
        .mapToLong(item -> report.unsigned(item, 0, 24))
        .findFirst();
  }

  /** The place in WGS 84, if the report has one. */
  static Frame.@Nullable LatLon place(Report report) {
    return switch (report.category()) {
      case 10 -> place(report, "041", 31);
      case 20 -> place(report, "041", 25);
      case 21 ->
          report.length("131") == 8
              ? place(report, "131", 30)
              : place(report, "130", report.length("130") == 6 ? 23 : 25);
      case 62 -> place(report, "105", 25);
      default -> null;
    };
  }

  /** Two halves of an item, in which this power of two is 180 degrees. */
  private static Frame.@Nullable LatLon place(Report report, String item, int power) {
    int bits = 4 * report.length(item);
    return bits == 0
        ? null
        : new Frame.LatLon(
            Math.scalb(180.0 * (double) report.signed(item, 0, bits), -power),
            Math.scalb(180.0 * (double) report.signed(item, bits, bits), -power));
  }

  /** The aircraft's address in hexadecimal, if the report has one. */
  @Nullable String address(Report report) {
    boolean compound = report.category() == 62;
    return (compound ? report.isSet(address, 0) : report.has(address))
        ? "%06X".formatted(report.unsigned(address, compound ? afterFlags(report) : 0, 24))
        : null;
  }

  /**
   * The aircraft's identification, in eight characters of six bits. It is empty if there is none.
   */
  String callsign(Report report) {
    String item =
        switch (report.category()) {
          case 48 -> "240";
          case 21 -> "170";
          default -> "245";
        };
    int from = item.equals("245") ? 8 : 0;
    if (report.category() == 62 && !report.has(item) && report.isSet(address, 1)) {
      item = address;
      from = afterFlags(report) + (report.isSet(address, 0) ? 24 : 0);
    }
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 8 && from + 48 <= 8 * report.length(item); i++) {
      int six = (int) report.unsigned(item, from + 6 * i, 6);
      text.append(six == 0 ? ' ' : (char) (six < ' ' ? six + '@' : six));
    }
    return text.chars().allMatch(c -> c == ' ' || Character.isLetterOrDigit(c))
        ? text.toString().strip()
        : "";
  }

  /** The first bit of the parts of category 062's compound item of an aircraft's own data. */
  private int afterFlags(Report report) {
    int from = 8;
    while (report.isSet(address, from - 1)) {
      from += 8;
    }
    return from;
  }

  /** The number that its source gives the track, if any. */
  OptionalLong trackNumber(Report report) {
    int spare = report.category() == 1 || report.category() == 62 ? 0 : 4;
    return report.has(track)
        ? OptionalLong.of(report.unsigned(track, spare, 16 - spare))
        : OptionalLong.empty();
  }

  /** The Mode 3/A code in four octal digits, unless it is missing or flagged. */
  @Nullable String code(Report report) {
    return report.has(code) && !isFlagged(report, code)
        ? "%04o".formatted(report.unsigned(code, 4, 12))
        : null;
  }

  /** In hundreds of feet. NaN if it is missing or flagged. */
  double flightLevel(Report report) {
    if (!report.has(level) || isFlagged(report, level)) {
      return Double.NaN;
    }
    return (double)
            (level.equals("090") ? report.signed(level, 2, 14) : report.signed(level, 0, 16))
        / 4;
  }

  /** Whether a transponder's reply is marked as not validated, or as garbled. */
  boolean isFlagged(Report report, String item) {
    return (item.equals(code) || item.equals("090"))
        && (report.isSet(item, 0) || report.isSet(item, 1));
  }

  boolean isLast(Report report) {
    return report.isSet(status, ended);
  }
}
