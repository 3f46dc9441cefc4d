package io.risktrack.formats.zone;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Malformed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** Reads the polygons of a GeoJSON file (RFC 7946) as one region. */
public final class GeoJsonRegion {
  private static final JsonFactory JSON = new JsonFactory();
  private static final Set<String> NESTING = Set.of("features", "geometry", "geometries");

  private final GeometryFactory factory = new GeometryFactory();
  private final List<Geometry> polygons = new ArrayList<>();
  private final String file;
  private final boolean onGlobe;

  private GeoJsonRegion(String file, boolean onGlobe) {
    this.file = file;
    this.onGlobe = onGlobe;
  }

  /** Throws an {@link InputException} that names the line. */
  public static Region read(String file, String text, boolean onGlobe) {
    GeoJsonRegion reader = new GeoJsonRegion(file, onGlobe);
    try (JsonParser parser = JSON.createParser(text)) {
      parser.nextToken();
      reader.objects(parser);
      if (parser.nextToken() != null) {
        throw reader.error(
            parser.currentLocation().getLineNr(), "there is more after the GeoJSON object");
      }
    } catch (IOException e) {
      JsonLocation at = e instanceof JsonProcessingException known ? known.getLocation() : null;
      throw reader.error(
          at == null ? 1 : at.getLineNr(), "this is not valid JSON, or is nested too deeply");
    }
    if (reader.polygons.isEmpty()) {
      throw reader.error(1, "a zone's file must be GeoJSON with a Polygon or a MultiPolygon");
    }
    return new Region(OverlayNGRobust.union(reader.polygons));
  }

  /** Reads one object, or a list of them. Its keys may come in any order. */
  private void objects(JsonParser parser) throws IOException {
    if (parser.isExpectedStartArrayToken()) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        objects(parser);
      }
    }
    if (!parser.isExpectedStartObjectToken()) {
      return;
    }
    int line = parser.currentTokenLocation().getLineNr();
    String type = "";
    Nest coordinates = null;
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      if (NESTING.contains(key)) {
        objects(parser);
      } else if (key.equals("coordinates")) {
        coordinates = Nest.read(parser);
      } else {
        type = key.equals("type") ? parser.getText() : type;
        parser.skipChildren();
      }
    }
    if (type.equals("Polygon") || type.equals("MultiPolygon") || coordinates != null) {
      if (coordinates == null || !type.endsWith("Polygon")) {
        throw error(
            line,
            "a zone takes only a Polygon or a MultiPolygon with coordinates, and this is a "
                + Malformed.quote(type));
      }
      (type.equals("Polygon") ? List.of(coordinates) : coordinates.items)
          .forEach(rings -> polygon(rings, line));
    }
  }

  /** A number, which is NaN for anything else, or a list. */
  private record Nest(double number, List<Nest> items) {
    static Nest read(JsonParser parser) throws IOException {
      if (!parser.isExpectedStartArrayToken()) {
        double number = parser.currentToken().isNumeric() ? parser.getDoubleValue() : Double.NaN;
        parser.skipChildren();
        return new Nest(number, List.of());
      }
      List<Nest> items = new ArrayList<>(2);
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(parser));
      }
      return new Nest(Double.NaN, items);
    }
  }

  private void polygon(Nest rings, int line) {
    LinearRing[] all =
        rings.items.stream().map(ring -> ring(ring, line)).toArray(LinearRing[]::new);
    if (all.length == 0) {
      throw error(line, "the polygon has no ring");
    }
    Geometry polygon = factory.createPolygon(all[0], Arrays.copyOfRange(all, 1, all.length));
    TopologyValidationError fault = new IsValidOp(polygon).getValidationError();
    if (fault != null) {
      throw error(
          line,
          "the polygon is not valid: %s near %s, %s"
              .formatted(
                  fault.getMessage().toLowerCase(Locale.ROOT),
                  fault.getCoordinate().x,
                  fault.getCoordinate().y));
    }
    polygons.add(polygon);
  }

  private LinearRing ring(Nest ring, int line) {
    CoordinateList corners = new CoordinateList();
    for (Nest corner : ring.items) {
      double x = corner.items.size() < 2 ? Double.NaN : corner.items.get(0).number;
      double y = corner.items.size() < 2 ? Double.NaN : corner.items.get(1).number;
      if (!(Math.abs(x) + Math.abs(y) < 1e12)) {
        throw error(line, "each corner of a polygon must be a list of two numbers");
      }
      if (onGlobe && (Math.abs(x) > 180 || Math.abs(y) > 90)) {
        throw error(
            line,
            "%s, %s is not a longitude and a latitude, which this model's zones need"
                .formatted(x, y));
      }
      if (onGlobe
          && !corners.isEmpty()
          && Math.abs(x) < 180
          && Math.abs(x - corners.getCoordinate(corners.size() - 1).x) > 180) {
        throw error(
            line,
            "an edge spans over 180 degrees of longitude. Cut a polygon in two at the"
                + " antimeridian");
      }
      corners.add(new Coordinate(x, y), false);
    }
    corners.closeRing();
    if (corners.size() < 4) {
      throw error(line, "a polygon's ring needs at least three corners");
    }
    return factory.createLinearRing(corners.toCoordinateArray());
  }

  private InputException error(int line, String text) {
    return new InputException(file + ":" + line + ": " + text);
  }
}
