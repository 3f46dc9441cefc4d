package io.risktrack.formats.log;

import io.risktrack.formats.model.Stations;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import java.util.Locale;
import java.util.regex.Pattern;

/** What the formats of ADS-B receivers share. */
final class Aircraft {

  /** A tilde marks an address that is not ICAO's. */
  private static final Pattern ADDRESS = Pattern.compile("~?\\p{XDigit}{1,8}");

  private Aircraft() {}

  /** A report with no time yet. Throws {@link Malformed}. */
  static Row row(String address, String lat, String lon) {
    if (!ADDRESS.matcher(address).matches()) {
      throw new Malformed(
          "the aircraft's address is " + Malformed.quote(address) + ", which is not hexadecimal");
    }
    return Degrees.place(lat, lon).target(address.toUpperCase(Locale.ROOT)).sensor(Stations.ADSB);
  }

  /**
   * Gives a report that was multilaterated or rebroadcast, as its type says, a sensor of its own.
   */
  static Row from(String type, Row row) {
    return type.equals("mlat")
        ? row.sensor(Stations.MULTILATERATED)
        : type.startsWith("tisb") ? row.sensor(Stations.REBROADCAST) : row;
  }

  /** A callsign without its padding. It is empty if there is none. */
  static String callsign(String text) {
    return Attributes.bounded(text.replace('@', ' ').strip().toUpperCase(Locale.ROOT));
  }
}
