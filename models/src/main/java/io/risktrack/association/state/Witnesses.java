package io.risktrack.association.state;

import io.risktrack.association.coverage.PastScan;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.SensorModel;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;

/** Finds the sensors that can speak for or against a place, once a step's scans are all in. */
public final class Witnesses<T> {
  /** More sensors than this would add nothing to so much evidence. */
  private static final int MOST = 24;

  private final TileStep<T> step;

  private final IdentityHashMap<SensorState<T>, Optional<Witness<T>>> known =
      new IdentityHashMap<>();

  Witnesses(TileStep<T> step) {
    this.step = step;
  }

  public Optional<Witness<T>> of(SensorState<T> sensor) {
    return known.computeIfAbsent(sensor, this::describe);
  }

  private Optional<Witness<T>> describe(SensorState<T> sensor) {
    SensorModel model = step.options.sensor(sensor.name);
    if (model == null || sensor.recent.isEmpty() || step.start - sensor.lastScan > step.coast) {
      return Optional.empty();
    }
    // Every call is within one step, so a sensor that has no scan in this one has missed it.
    List<PastScan<T>> scans =
        step.options.joinsCalls() && sensor.lastScan < step.start
            ? List.of(new PastScan<>(step.start, sensor.at, 1, List.of()))
            : sensor.recent;
    return Optional.of(
        new Witness<>(sensor, model, sensor.reach(model, step.tile.pooledRates), scans));
  }

  /** Those whose own reach comes within a distance of a place, nearest first. */
  public List<Witness<T>> near(Place place, double distance) {
    double search = distance + step.tile.longestReach;
    List<Witness<T>> found = new ArrayList<>();
    for (SensorState<T> sensor : step.tile.sensors.near(place, search, search)) {
      of(sensor).ifPresent(found::add);
    }
    return nearest(place, distance, found, found.size());
  }

  /** The nearest of some witnesses that have a place within their reach, nearest first. */
  public static <T> List<Witness<T>> covering(Place place, List<Witness<T>> witnesses) {
    return nearest(place, 0, witnesses, MOST);
  }

  /** An insertion sort, which measures each distance once. Equals keep their order. */
  private static <T> List<Witness<T>> nearest(
      Place place, double distance, List<Witness<T>> witnesses, int most) {
    double[] ranges = new double[witnesses.size()];
    int[] order = new int[ranges.length];
    int count = 0;
    for (int i = 0; i < ranges.length; i++) {
      double range = witnesses.get(i).sensor().at.distance(place);
      if (range <= distance + witnesses.get(i).reach()) {
        int slot = count;
        for (; slot > 0 && ranges[slot - 1] > range; slot--) {
          ranges[slot] = ranges[slot - 1];
          order[slot] = order[slot - 1];
        }
        ranges[slot] = range;
        order[slot] = i;
        count = Math.min(count + 1, most);
      }
    }
    List<Witness<T>> found = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      found.add(witnesses.get(order[i]));
    }
    return found;
  }
}
