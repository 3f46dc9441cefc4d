package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.risktrack.formats.InputException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A format that people bring and that cannot be read, with the way from it to one that can.
 *
 * @param start matches the file's first bytes as Latin-1, or its first text
 */
record ForeignFormat(Pattern start, String name, String remedy) {
  private static final String BY_GDAL =
      "Make a table of it with GDAL, as in: ogr2ogr -f CSV -lco GEOMETRY=AS_XY log.csv FILE, and"
          + " give --column lon=X --column lat=Y";

  private static final String BY_NAME =
      "It cannot be read as it arrives, so save it and name the file";

  private static final List<ForeignFormat> KNOWN =
      List.of(
          of("PK\\x03\\x04", "a workbook or a zip archive", BY_NAME),
          of(
              "\\xd0\\xcf\\x11\\xe0",
              "an old or a locked workbook",
              "Save it as .xlsx or CSV, with no password"),
          of(
              "BZh\\d1AY",
              "a bzip2 archive",
              "Unpack it, as in: bzip2 -dc FILE | risktrack convert -"),
          of("\\xfd7zXZ", "an xz archive", "Unpack it, as in: xz -dc FILE | risktrack convert -"),
          of(
              "\\x28\\xb5\\x2f\\xfd",
              "a Zstandard archive",
              "Unpack it, as in: zstd -dc FILE | risktrack convert -"),
          of(
              "7z\\xbc\\xaf|Rar!\\x1a|.{257}ustar[\\x00 ]",
              "an archive of several files",
              "Unpack it, and name the logs in it"),
          of(
              "PAR1\\x15|ARROW1\\x00|Obj\\x01",
              "a Parquet, Arrow or Avro file",
              "Save it as CSV or JSON Lines"),
          of(
              "SQLite format 3",
              "an SQLite database or a GeoPackage",
              "Save its table as CSV, as in: sqlite3 -csv -header FILE 'select * from TABLE'"),
          of(
              "\\x89HDF|CDF[\\x01\\x02\\x05]|MATLAB \\d\\.\\d MAT",
              "an HDF5, NetCDF or MATLAB file",
              "Save its measurements as CSV"),
          of("\\x00\\x00\\x27\\x0a\\x00{4}", "a shapefile", BY_GDAL),
          of("\\s*<.{0,2000}<kml[\\s>]|\\s*<kml[\\s>]", "KML", BY_NAME),
          of("\\s*\\{.{0,200}\"type\"\\s*:\\s*\"Feature(Collection)?\"", "GeoJSON", BY_NAME),
          of(
              "\\s*<(\\?xml|!DOCTYPE|html)",
              "XML or HTML, and no GPX",
              "Save its measurements as CSV"),
          of(
              "([*@]\\p{XDigit}{14,40};\\s+){2}|\\x1a[123].{8,40}\\x1a[123]",
              "raw Mode S messages",
              "Decode them with readsb or dump1090, and record the BaseStation lines of its port"
                  + " 30003"));

  private static ForeignFormat of(String start, String name, String remedy) {
    return new ForeignFormat(Pattern.compile(start, Pattern.DOTALL), name, remedy);
  }

  /** Throws {@link InputException} if a file that starts so is of such a format. */
  static void refuse(String file, byte[] bytes, String text) {
    String latin = new String(bytes, ISO_8859_1);
    for (ForeignFormat format : KNOWN) {
      if (format.start.matcher(latin).lookingAt() || format.start.matcher(text).lookingAt()) {
        throw new InputException(file + ": this is " + format.name + ". " + format.remedy);
      }
    }
  }
}
