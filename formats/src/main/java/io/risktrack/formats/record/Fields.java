package io.risktrack.formats.record;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields of a measurement, and the names that other people's files give them. */
final class Fields {
  /** The claim of a field's own name. */
  static final int OWN = 2;

  /**
   * The claim of a usual other name. Lower claims belong to names that often mean something else.
   */
  static final int ALIAS = 1;

  /**
   * What a name means.
   *
   * @param claim where two columns give one field, the higher wins
   * @param unit what its numbers are in if the heading does not say; empty for the usual one
   */
  record Meaning(String field, int claim, String unit) {}

  private static final Map<String, Meaning> MEANINGS = new HashMap<>();
  private static final Map<String, Columns.Kind> KINDS = new HashMap<>();
  private static final Set<String> OPTIONAL = new HashSet<>();

  static {
    core(Columns.Kind.TIME, "time timestamp datetime basedatetime t epoch unixtime utc dtg");
    weak("time", "msgtime timeposition positiontime now");
    core(Columns.Kind.TEXT, "date");
    core(
        Columns.Kind.TEXT,
        "target targetid trackid tracknumber trackno mmsi icao icao24 objectid contact");
    weak("target", "id callsign track ssvid hexident individuallocalidentifier taglocalidentifier");
    MEANINGS.put("vessel", new Meaning(Columns.TARGET, 0, ""));
    core(Columns.Kind.TEXT, "sensor sensorid sensorname station stationid");
    // These have no headings, since a log with lat and lon may have a pair of them too.
    KINDS.put(PlaceCell.LAT_LON, Columns.Kind.TEXT);
    KINDS.put(PlaceCell.LON_LAT, Columns.Kind.TEXT);
    core(Columns.Kind.TEXT, "area");
    core(Columns.Kind.TEXT, "label");
    core(Columns.Kind.ANGLE, "bearing azimuth az brg truebearing");
    core(Columns.Kind.ANGLE, "ambiguous_bearing");
    core(Columns.Kind.LENGTH, "range distance rng dist");
    core(Columns.Kind.LENGTH, "slant_range");
    core(Columns.Kind.LENGTH, "x east easting posx");
    core(Columns.Kind.LENGTH, "y north northing posy");
    core(Columns.Kind.ANGLE, "lat latitude");
    weak("lat", "locationlat decimallatitude");
    core(Columns.Kind.ANGLE, "lon longitude long lng");
    weak("lon", "locationlong decimallongitude");
    core(Columns.Kind.LENGTH, "sensor_x sensoreast ownx ownshipx platformx observerx");
    core(Columns.Kind.LENGTH, "sensor_y sensornorth owny ownshipy platformy observery");
    core(Columns.Kind.ANGLE, "sensor_lat sensorlatitude ownlat ownshiplat platformlat observerlat");
    core(
        Columns.Kind.ANGLE, "sensor_lon sensorlongitude ownlon ownshiplon platformlon observerlon");

    optional(Columns.Kind.ANGLE, "relative_bearing relbearing relbrg bearingrelative bearingrel");
    optional(
        Columns.Kind.ANGLE,
        "sensor_heading arrayheading ownheading ownshipheading platformheading observerheading");
    optional(Columns.Kind.LENGTH, "z up posz");
    optional(
        Columns.Kind.LENGTH,
        "altitude alt geoaltitude baroaltitude heightabovemsl heightaboveellipsoid ele altgeom:ft"
            + " altbaro:ft");
    optional(Columns.Kind.LENGTH, "sensor_z sensorup ownz platformz observerz");
    optional(Columns.Kind.LENGTH, "sensor_altitude sensoralt ownalt platformalt observeralt");
    optional(Columns.Kind.ANGLE, "elevation elevationangle elev el");
    optional(Columns.Kind.SPEED, "speed sog:kn speedoverground:kn groundspeed velocity gs:kn");
    optional(Columns.Kind.ANGLE, "course cog courseoverground truetrack heading");
    optional(Columns.Kind.SPEED, "range_rate radialvelocity radialspeed");
    optional(Columns.Kind.FREQUENCY, "frequency freq");
    optional(Columns.Kind.LENGTH, "range_difference");
    optional(Columns.Kind.DURATION, "time_difference");
    optional(Columns.Kind.TEXT, Row.REFERENCE);
    optional(Columns.Kind.TEXT, Row.END);
    optional(Columns.Kind.TEXT, Row.EMPTY);
    Stream.of("sensor_vx", "sensor_vy", "sensor_vz", "speed_sigma", "range_rate_sigma")
        .forEach(name -> optional(Columns.Kind.SPEED, name));
    Stream.of(
            "reference_x",
            "reference_y",
            "reference_z",
            "reference_altitude",
            "range_sigma",
            "x_sigma",
            "y_sigma",
            "z_sigma",
            "range_difference_sigma")
        .forEach(name -> optional(Columns.Kind.LENGTH, name));
    Stream.of("reference_lat", "reference_lon", "bearing_sigma", "elevation_sigma", "course_sigma")
        .forEach(name -> optional(Columns.Kind.ANGLE, name));
  }

  private Fields() {}

  private static void core(Columns.Kind kind, String names) {
    List<String> all = List.of(names.split(" "));
    String field = all.get(0).intern();
    KINDS.put(field, kind);
    all.forEach(
        name ->
            MEANINGS.put(
                Columns.squeeze(name), new Meaning(field, name.equals(field) ? OWN : ALIAS, "")));
  }

  /** Each name gives way to those before it. A colon puts a unit after a name. */
  private static void weak(String field, String names) {
    List<String> all = List.of(names.split(" "));
    for (int i = 0; i < all.size(); i++) {
      String[] parts = all.get(i).split(":", 2);
      MEANINGS.put(
          Columns.squeeze(parts[0]),
          new Meaning(
              field.intern(), parts[0].equals(field) ? OWN : -i, parts.length > 1 ? parts[1] : ""));
    }
  }

  private static void optional(Columns.Kind kind, String names) {
    String field = names.split(" ", 2)[0];
    KINDS.put(field, kind);
    OPTIONAL.add(field);
    weak(field, names);
  }

  /** Null if no field has this name. */
  static @Nullable Meaning meaning(String name) {
    return MEANINGS.get(Columns.squeeze(name));
  }

  static Columns.Kind kind(String field) {
    return KINDS.getOrDefault(field, Columns.Kind.OTHER);
  }

  /**
   * Whether the field counts only where a model names it. Nothing in its column is then an error.
   */
  static boolean isOptional(String field) {
    return OPTIONAL.contains(field);
  }
}
