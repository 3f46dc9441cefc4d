package io.risktrack.association;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Keeps one tile's tracks. Each step updates them scan by scan, starts tracks from what is left
 * over, and then confirms and ends tracks. It is immutable, so threads may share it.
 */
public final class Associator {
  /** The microseconds between sweeps, which are the only work that visits every track. */
  private static final long SWEEP = 1_000_000;

  /** A sensor that is silent for this many microseconds is forgotten. */
  private static final long SENSOR_MEMORY = 3_600_000_000L;

  /** A sensor of bearings is at first assumed to see as far as its neighbour of this rank. */
  private static final int NEIGHBOURS = 12;

  private final AssociationOptions options;

  /**
   * What a step did.
   *
   * @param warnings a sentence for each limit that it reached
   */
  public record Outcome<T>(List<TrackReport<T>> reports, List<String> warnings) {}

  public Associator(AssociationOptions options) {
    this.options = options;
  }

  /** Takes one step's scans, in order of time. */
  public <T> Outcome<T> step(TileState<T> tile, StepTimes times, List<Scan<T>> scans) {
    TileStep<T> step = new TileStep<>(options, tile, times);
    if (times.start() >= tile.lastSweep + SWEEP) {
      tile.lastSweep = times.start();
      sweepSensors(tile, times);
      new TrackManager<>(step, new BearingStations<>(step)).sweep();
    }
    // A sensor's first guess at its reach depends on its neighbours, so all are added first.
    scans.forEach(scan -> sensorOf(tile, scan));
    Set<SensorState<T>> reported = new LinkedHashSet<>();
    for (Scan<T> scan : scans) {
      SensorModel model = requireNonNull(options.sensor(scan.sensor()));
      SensorState<T> sensor = sensorOf(tile, scan);
      sensor.begin(scan, model);
      if (model.locus() == SensorGeometry.Locus.LINE) {
        assumeReach(tile, sensor, model);
      }
      new ScanUpdate<>(step, scan, sensor, model).run();
      reported.add(sensor);
    }
    BearingStations<T> stations = new BearingStations<>(step);
    if (options.passive() == AssociationOptions.Passive.CROSSING) {
      new TriangulationInitiator<>(step, stations).run(reported);
    }
    new TrackManager<>(step, stations).judge();
    return new Outcome<>(step.reports, List.copyOf(step.warnings));
  }

  /** A sensor starts afresh if a changed model has given it another number of values. */
  private <T> SensorState<T> sensorOf(TileState<T> tile, Scan<T> scan) {
    int values = scan.detections().get(0).values().length;
    SensorState<T> known = tile.sensorsByName.get(scan.sensor());
    if (known != null && known.coverage.extent.size() == values) {
      return known;
    }
    if (known != null) {
      tile.sensors.rebuild(known::equals);
    }
    SensorState<T> sensor =
        new SensorState<>(scan.sensor(), scan.at(), new CoverageModel(values), new ClutterModel());
    tile.add(sensor);
    return sensor;
  }

  /**
   * In a field of many stations, a target is heard by those around it. To assume that all the
   * others missed it would refute every track before any coverage could be learnt.
   */
  private <T> void assumeReach(TileState<T> tile, SensorState<T> sensor, SensorModel model) {
    if (!model.options().hasRange()
        && (Long.bitCount(sensor.scans) == 1 || sensor.scans % 64 == 0)) {
      sensor.coverage.assumedReach =
          Math.min(options.priorRange(), tile.sensors.distanceOfRank(sensor.at, NEIGHBOURS + 1));
    }
    tile.longestReach = Math.max(tile.longestReach, sensor.coverage.reach(model, tile.pooledRates));
  }

  private <T> void sweepSensors(TileState<T> tile, StepTimes times) {
    Predicate<SensorState<T>> gone =
        sensor -> times.start() - sensor.lastScan > Math.max(SENSOR_MEMORY, times.coast());
    boolean changed = tile.sensorsByName.values().removeIf(gone);
    tile.longestReach = 0;
    for (SensorState<T> sensor : tile.sensors.all()) {
      changed |= sensor.reindex();
      SensorModel model = options.sensor(sensor.name);
      if (model != null && model.locus() == SensorGeometry.Locus.LINE) {
        tile.longestReach =
            Math.max(tile.longestReach, sensor.coverage.reach(model, tile.pooledRates));
      }
    }
    if (changed) {
      tile.sensors.rebuild(gone);
    }
  }
}
