package io.risktrack.formats.zone;

import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.index.strtree.STRtree;

/** Polygons with holes, indexed so that a step looks only at the edges near its target. */
public final class Region implements Zone.Shape {
  private final List<double[]> rings = new ArrayList<>();
  private final Envelope bounds;
  private final IndexedPointInAreaLocator locator;
  private final STRtree edges = new STRtree();

  /** The polygons must be valid, and must not overlap. */
  Region(Geometry area) {
    bounds = area.getEnvelopeInternal();
    locator = new IndexedPointInAreaLocator(area);
    Geometry boundary = area.getBoundary();
    for (int ring = 0; ring < boundary.getNumGeometries(); ring++) {
      Coordinate[] corners = boundary.getGeometryN(ring).getCoordinates();
      rings.add(
          Arrays.stream(corners)
              .flatMapToDouble(corner -> DoubleStream.of(corner.x, corner.y))
              .toArray());
      for (int i = 1; i < corners.length; i++) {
        edges.insert(
            new Envelope(corners[i - 1], corners[i]), new LineSegment(corners[i - 1], corners[i]));
      }
    }
    edges.build();
  }

  /** Its shells and its holes, each as x and y in turn. */
  public List<double[]> rings() {
    return rings;
  }

  Envelope bounds() {
    return bounds;
  }

  Outline outline(Chart chart, double reach) {
    List<Chart> sheets = chart.sheets(reach);
    List<Edge> near = new ArrayList<>();
    for (Chart sheet : sheets) {
      edges.query(
          sheet.around(reach),
          item -> {
            LineSegment edge = (LineSegment) item;
            // GeoJSON cuts a polygon at the antimeridian, which is no edge of the zone.
            if (chart.perDegree() == null || Math.abs(edge.p0.x) != 180 || edge.p0.x != edge.p1.x) {
              near.add(new Edge(sheet.place(edge.p0), sheet.place(edge.p1)));
            }
          });
    }
    return new Near(locator, sheets, near);
  }

  private record Edge(Place from, Place to) {}

  private record Near(IndexedPointInAreaLocator locator, List<Chart> sheets, List<Edge> edges)
      implements Outline {
    @Override
    public boolean contains(Place place, double time) {
      return sheets.stream()
          .anyMatch(sheet -> locator.locate(sheet.point(place)) != Location.EXTERIOR);
    }

    @Override
    public @Nullable Place nearest(Ellipse belief, double time) {
      Coordinate centre = new Coordinate();
      Coordinate best = null;
      for (Edge edge : edges) {
        Coordinate point =
            new LineSegment(belief.whiten(edge.from), belief.whiten(edge.to)).closestPoint(centre);
        best = best == null || point.distance(centre) < best.distance(centre) ? point : best;
      }
      return best == null ? null : belief.colour(best);
    }

    @Override
    public boolean isCrossed(Place from, double time, Place to) {
      LineSegment path = segment(from, to);
      return edges.stream()
          .anyMatch(edge -> path.intersection(segment(edge.from, edge.to)) != null);
    }

    private static LineSegment segment(Place from, Place to) {
      return new LineSegment(from.x(), from.y(), to.x(), to.y());
    }
  }
}
