package io.risktrack.association.tile;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.SensorOptions;
import io.risktrack.association.scan.Scan;
import io.risktrack.association.state.TrackReport;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * Cuts an area into squares that are associated apart. Each tile follows the targets in its square
 * and in a margin around it, so a target is already known when it crosses a border. The cut depends
 * only on what the model states, so it is the same on every run.
 *
 * @param side in metres; infinite if the area is one tile
 * @param margin in metres
 */
public record Tiling(double side, double margin) {
  /** A margin is what a fast target, at two sigmas of speed, covers in this time or in 12 scans. */
  private static final double MARGIN_SECONDS = 60;

  /** With a side of 8 reaches, a bearing goes to 1.7 tiles on average. */
  private static final double REACHES = 8;

  public static Tiling of(AssociationOptions options) {
    double margin = 2 * options.speed() * Math.max(MARGIN_SECONDS, 12 * options.scan());
    double side = 0;
    for (SensorModel sensor : options.sensors().values()) {
      SensorOptions stated = sensor.options();
      if (stated.detection() == 0) {
        continue;
      }
      if (sensor.locus() == Locus.NONE
          || options.passive() == AssociationOptions.Passive.RANGE_BANK
          || (sensor.isPassive() && !stated.hasRange())) {
        return new Tiling(Double.POSITIVE_INFINITY, 0);
      }
      margin =
          Math.max(
              margin,
              2 * options.gate() * sensor.errorAt(stated.hasRange() ? stated.farthest() : 0));
      side =
          Math.max(
              side, stated.hasRange() ? stated.farthest() * (sensor.isPassive() ? REACHES : 1) : 0);
    }
    boolean stated = !Double.isNaN(options.tile());
    return stated || side > 0
        ? new Tiling(stated ? options.tile() : Math.max(side, 20 * margin), margin)
        : new Tiling(Double.POSITIVE_INFINITY, 0);
  }

  public boolean isOneTile() {
    return side == Double.POSITIVE_INFINITY;
  }

  public Tile tileOf(Place place) {
    return new Tile(index(place.x()), index(place.y()));
  }

  private int index(double metres) {
    return (int) Math.max(-1e9, Math.min(1e9, Math.floor(metres / side + 0.5)));
  }

  /** How far a place is outside a tile's square, along x or y. It is negative inside. */
  double outside(Tile tile, Place place) {
    return isOneTile()
        ? Double.NEGATIVE_INFINITY
        : Math.max(
                Math.abs(place.x() - tile.column() * side), Math.abs(place.y() - tile.row() * side))
            - side / 2;
  }

  /** Whether a tile must report a track: it is in its square or its margin, or it has ended. */
  public boolean concerns(Tile tile, TrackReport<?> report) {
    return report.ended() || outside(tile, report.place()) <= margin;
  }

  /** The tiles whose square or margin is within a distance of a place. */
  List<Tile> tilesNear(Place place, double distance) {
    List<Tile> tiles = new ArrayList<>(2);
    double reach = distance + margin;
    for (int column = index(place.x() - reach); column <= index(place.x() + reach); column++) {
      for (int row = index(place.y() - reach); row <= index(place.y() + reach); row++) {
        double dx = Math.max(0, Math.abs(place.x() - column * side) - side / 2 - margin);
        double dy = Math.max(0, Math.abs(place.y() - row * side) - side / 2 - margin);
        if (dx * dx + dy * dy <= distance * distance) {
          tiles.add(new Tile(column, row));
        }
      }
    }
    return tiles;
  }

  /**
   * Each tile's part of a step. A detection that fixes a place goes to the tiles near that place. A
   * scan of bearings, or an empty one, goes whole to every tile within its sensor's reach.
   *
   * @param known the tiles that hold state, which stand for a reach that is not stated
   */
  public <T> SortedMap<Tile, List<Scan<T>>> distribute(
      List<Scan<T>> scans, Set<Tile> known, AssociationOptions options) {
    Map<Tile, List<Scan<T>>> byTile = new HashMap<>();
    BiConsumer<Tile, Scan<T>> send =
        (tile, scan) -> byTile.computeIfAbsent(tile, key -> new ArrayList<>()).add(scan);
    for (Scan<T> scan : scans) {
      SensorModel model = requireNonNull(options.sensor(scan.sensor()));
      if (isOneTile()) {
        send.accept(new Tile(0, 0), scan);
      } else if (model.isPassive() || scan.detections().isEmpty()) {
        (model.options().hasRange() ? tilesNear(scan.at(), model.options().farthest()) : known)
            .forEach(tile -> send.accept(tile, scan));
      } else {
        Map<Tile, List<Detection<T>>> parts = new HashMap<>();
        for (Detection<T> detection : scan.detections()) {
          detection.sides().stream()
              .flatMap(one -> tilesNear(model.place(one), margin / 2).stream())
              .distinct()
              .forEach(
                  tile -> parts.computeIfAbsent(tile, key -> new ArrayList<>()).add(detection));
        }
        parts.forEach(
            (tile, detections) ->
                send.accept(tile, Scan.of(scan.sensor(), scan.share(), detections)));
        if (model.options().hasRange()) {
          Scan<T> empty = scan.with(List.of());
          tilesNear(scan.at(), model.options().farthest()).stream()
              .filter(tile -> known.contains(tile) && !parts.containsKey(tile))
              .forEach(tile -> send.accept(tile, empty));
        }
      }
    }
    return new TreeMap<>(byTile);
  }
}
