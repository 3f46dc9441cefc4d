package io.risktrack.analysis.page;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.risktrack.math.Angles;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** The world's land, from Natural Earth at 1:10,000,000. */
public final class Coastlines {
  private final List<Ring> rings = new ArrayList<>();

  /** A span of longitudes, which may run past 180, and of latitudes. */
  public record Box(double west, double south, double east, double north) {}

  /**
   * The land in a box.
   *
   * @param rings of longitudes and latitudes in turn, to be filled by the even–odd rule
   */
  public record Land(Box box, List<double[]> rings) {}

  /** A shore, as longitudes and latitudes in turn. */
  private record Ring(double[] points, Box box) {}

  private static final class Loaded {
    static final Coastlines WORLD = new Coastlines();
  }

  public static Coastlines world() {
    return Loaded.WORLD;
  }

  private Coastlines() {
    try (InputStream in =
        new GZIPInputStream(
            requireNonNull(Coastlines.class.getResourceAsStream("land-10m.json.gz")))) {
      JsonNode topology = new ObjectMapper().readTree(in);
      for (JsonNode polygon : topology.at("/objects/land/geometries/0/arcs")) {
        polygon.forEach(arcs -> rings.add(ring(topology, arcs)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * TopoJSON's arcs are steps on a grid. A ring names them, and takes one backwards by its
   * complement.
   */
  private static Ring ring(JsonNode topology, JsonNode arcs) {
    double[] transform =
        Stream.of("scale/0", "scale/1", "translate/0", "translate/1")
            .mapToDouble(path -> topology.at("/transform/" + path).asDouble())
            .toArray();
    List<double[]> points = new ArrayList<>();
    for (JsonNode index : arcs) {
      int first = points.size();
      long x = 0;
      long y = 0;
      for (JsonNode step :
          topology.path("arcs").path(index.asInt() < 0 ? ~index.asInt() : index.asInt())) {
        x += step.path(0).asLong();
        y += step.path(1).asLong();
        points.add(
            new double[] {
              (double) x * transform[0] + transform[2], (double) y * transform[1] + transform[3]
            });
      }
      if (index.asInt() < 0) {
        Collections.reverse(points.subList(first, points.size()));
      }
    }
    for (int i = 1; i < points.size(); i++) {
      points.get(i)[0] =
          points.get(i - 1)[0] + Angles.wrap(points.get(i)[0] - points.get(i - 1)[0], 360);
    }
    double end = points.get(points.size() - 1)[0];
    if (Math.abs(end - points.get(0)[0]) > 180) {
      // Antarctica's shore goes round the world, and closes through the pole.
      points.addAll(List.of(new double[] {end, -90}, new double[] {points.get(0)[0], -90}));
    }
    DoubleSummaryStatistics lons =
        points.stream().mapToDouble(point -> point[0]).summaryStatistics();
    DoubleSummaryStatistics lats =
        points.stream().mapToDouble(point -> point[1]).summaryStatistics();
    return new Ring(
        points.stream().flatMapToDouble(Arrays::stream).toArray(),
        new Box(lons.getMin(), lats.getMin(), lons.getMax(), lats.getMax()));
  }

  /**
   * The world in outline and, unless a box takes up much of it, the box's surroundings in detail.
   * Shores are known to about a kilometre, so the margin is at least half a degree.
   */
  List<Land> about(Box box) {
    double margin = 0.5 + Math.max(box.east - box.west, box.north - box.south) / 2;
    Box world = new Box(-180, -90, 180, 90);
    Box near =
        new Box(
            box.west - margin,
            Math.max(-90, box.south - margin),
            box.east + margin,
            Math.min(90, box.north + margin));
    return near.east - near.west > 180
        ? List.of(within(world, 4000))
        : List.of(within(world, 500), within(near, 4000));
  }

  /**
   * What lies outside a box is pressed onto its edge. Detail finer than one of its parts is left
   * out.
   */
  public Land within(Box box, int parts) {
    double fine = Math.max(box.east - box.west, box.north - box.south) / parts;
    List<double[]> found = new ArrayList<>();
    for (Ring ring : rings) {
      if (ring.box.north < box.south
          || ring.box.south > box.north
          || ring.box.east - ring.box.west + ring.box.north - ring.box.south < 2 * fine) {
        continue;
      }
      for (long turn = (long) Math.ceil((box.west - ring.box.east) / 360);
          ring.box.west + 360.0 * turn <= box.east;
          turn++) {
        double[] points = pressed(ring.points, 360.0 * turn, box, fine);
        found.addAll(points.length >= 6 ? List.of(points) : List.of());
      }
    }
    return new Land(box, found);
  }

  private static double[] pressed(double[] points, double shift, Box box, double fine) {
    DoubleStream.Builder kept = DoubleStream.builder();
    double lastLon = Double.POSITIVE_INFINITY;
    double lastLat = 0;
    for (int i = 0; i < points.length; i += 2) {
      double lon = Math.max(box.west, Math.min(points[i] + shift, box.east));
      double lat = Math.max(box.south, Math.min(points[i + 1], box.north));
      if (Math.abs(lon - lastLon) + Math.abs(lat - lastLat) > fine) {
        kept.add(Math.rint(lon * 1e4) / 1e4).add(Math.rint(lat * 1e4) / 1e4);
        lastLon = lon;
        lastLat = lat;
      }
    }
    return kept.build().toArray();
  }
}
