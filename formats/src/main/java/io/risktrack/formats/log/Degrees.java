package io.risktrack.formats.log;

import io.risktrack.formats.record.NoFix;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Numbers;

/** Reads a place that a receiver wrote in decimal degrees. */
final class Degrees {
  private Degrees() {}

  /** A row with only the place. Throws {@link Malformed}. */
  static Row place(String latitude, String longitude) {
    double lat = Numbers.plain(latitude.strip());
    double lon = Numbers.plain(longitude.strip());
    if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 180)) {
      throw new Malformed(
          "latitude "
              + Malformed.quote(latitude)
              + ", longitude "
              + Malformed.quote(longitude)
              + " is no place on the globe");
    }
    return new NoFix(true, false).check(new Row().put(Row.LAT, lat).put(Row.LON, lon));
  }
}
