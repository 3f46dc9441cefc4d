package io.risktrack.association.state;

import io.risktrack.association.coverage.DetectionRates;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.SensorModel;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;

/** Finds the sensors of bearings that are near a place and still reporting, during one step. */
public final class BearingStations<T> {
  private final TileStep<T> step;
  private final IdentityHashMap<SensorState<T>, Optional<BearingStation<T>>> known =
      new IdentityHashMap<>();

  BearingStations(TileStep<T> step) {
    this.step = step;
  }

  public Optional<BearingStation<T>> of(SensorState<T> sensor) {
    return known.computeIfAbsent(sensor, this::describe);
  }

  private Optional<BearingStation<T>> describe(SensorState<T> sensor) {
    SensorModel model = step.options.sensor(sensor.name);
    return model != null
            && model.locus() == Locus.LINE
            && step.start - sensor.lastScan <= step.coast
        ? Optional.of(
            new BearingStation<>(
                sensor, model, sensor.coverage.reach(model, step.tile.pooledRates)))
        : Optional.empty();
  }

  /** Must be called once the sensors have changed. */
  public void forget() {
    known.clear();
  }

  /** The stations whose own reach comes within a distance of a place, nearest first. */
  public List<BearingStation<T>> near(Place place, double distance) {
    double search = distance + step.tile.longestReach;
    List<BearingStation<T>> found = new ArrayList<>();
    for (SensorState<T> sensor : step.tile.sensors.near(place, search, search)) {
      of(sensor)
          .filter(station -> sensor.at.distance(place) <= distance + station.reach())
          .ifPresent(found::add);
    }
    found.sort(Comparator.comparingDouble(station -> station.state().at.distance(place)));
    return found;
  }

  /** How many stations should see a target at this state. */
  public int covering(double[] state) {
    int count = 0;
    for (BearingStation<T> station : near(new Place(state[0], state[1]), 0)) {
      double detection =
          station.detection(step, state, 0)
              * station
                  .state()
                  .coverage
                  .viewFactor(
                      station.model(),
                      step.filter.expect(station.model(), station.state().at, state));
      count += detection > DetectionRates.SEES * station.model().options().detection() ? 1 : 0;
    }
    return count;
  }
}
