package io.risktrack.association;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.assignment.Assigner;
import io.risktrack.association.assignment.CallUpdate;
import io.risktrack.association.assignment.LabelUpdate;
import io.risktrack.association.assignment.ScanUpdate;
import io.risktrack.association.birth.Birth;
import io.risktrack.association.birth.Review;
import io.risktrack.association.birth.SingleDetectionInitiator;
import io.risktrack.association.birth.TriangulationInitiator;
import io.risktrack.association.calibration.Calibrator;
import io.risktrack.association.calibration.Corrector;
import io.risktrack.association.coverage.ClutterModel;
import io.risktrack.association.coverage.CoverageModel;
import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.PastScan;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.existence.Existence;
import io.risktrack.association.existence.TrackManager;
import io.risktrack.association.gating.GatedScan;
import io.risktrack.association.gating.Gater;
import io.risktrack.association.gating.ScanGating;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.offset.OffsetReport;
import io.risktrack.association.scan.Scan;
import io.risktrack.association.scan.StepTimes;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TileState;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.TrackFilter;
import io.risktrack.association.state.TrackReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Keeps one tile's tracks. Each step updates them scan by scan, starts tracks from what is left
 * over, and then confirms and ends tracks. Use one for each thread.
 */
public final class Associator<T> {
  /** The microseconds between sweeps, which are the only work that visits every track. */
  private static final long SWEEP = 1_000_000;

  /** A sensor of bearings is at first assumed to see as far as its neighbour of this rank. */
  private static final int NEIGHBOURS = 12;

  private final AssociationOptions options;
  private final Gater<T> gater;
  private final Assigner<T> assigner;
  private final List<Function<TileStep<T>, Birth<T>>> births;
  private final Function<TileStep<T>, Existence> existence;
  private final Set<String> warnings = new TreeSet<>();
  private final TrackFilter filter;

  /**
   * What a step did.
   *
   * @param jammed the sensors whose scans in it were part of a jam
   * @param warnings a sentence for each limit that it reached
   */
  public record Outcome<T>(
      List<TrackReport<T>> reports,
      List<String> jammed,
      List<OffsetReport> offsets,
      List<String> warnings) {}

  public Associator(
      AssociationOptions options,
      Gater<T> gater,
      Assigner<T> assigner,
      List<Function<TileStep<T>, Birth<T>>> births,
      Function<TileStep<T>, Existence> existence) {
    this.options = options;
    this.gater = gater;
    this.assigner = assigner;
    this.births = births;
    this.existence = existence;
    this.filter = new TrackFilter(options.space(), warnings::add);
  }

  /** Joint integrated probabilistic data association, with the births that the options ask for. */
  public static <T> Associator<T> of(AssociationOptions options) {
    List<Function<TileStep<T>, Birth<T>>> births = new ArrayList<>();
    births.add(SingleDetectionInitiator::new);
    if (options.passive() == AssociationOptions.Passive.CROSSING) {
      births.add(TriangulationInitiator::new);
      if (options.calls() == null) {
        births.add(Review::new);
      }
    }
    return new Associator<>(
        options, ScanGating::gate, ScanUpdate::assign, births, TrackManager::new);
  }

  /** Takes one step's scans, in order of time. */
  public Outcome<T> step(TileState<T> tile, StepTimes times, List<Scan<T>> given) {
    warnings.clear();
    if (given.isEmpty()) {
      return new Outcome<>(List.of(), List.of(), List.of(), List.of());
    }
    tile.conform(filter, options.bands(), given.get(0).at());
    TileStep<T> step =
        new TileStep<>(
            options,
            filter,
            tile,
            times,
            warnings,
            (own, track) -> new Corrector<>(own).release(track));
    Calibrator<T> calibrator = new Calibrator<>(step);
    Existence manager = existence.apply(step);
    List<Birth<T>> starters = births.stream().map(birth -> birth.apply(step)).toList();
    if (times.start() >= tile.lastSweep + SWEEP) {
      tile.lastSweep = times.start();
      sweepSensors(tile, times);
      manager.sweep();
      tile.settled = oldestOpen(tile, times);
    }
    List<Scan<T>> scans = given.stream().map(new Corrector<>(step)::correct).toList();
    // A sensor's first guess at its reach depends on its neighbours, so all are added first.
    List<SensorState<T>> sensors = new ArrayList<>(scans.size());
    scans.forEach(scan -> sensors.add(sensorOf(tile, scan)));
    List<List<Leftover<T>>> ofCalls = List.of();
    if (options.joinsCalls()) {
      for (int i = 0; i < scans.size(); i++) {
        begin(tile, sensors.get(i), scans.get(i));
      }
      ofCalls = CallUpdate.assign(step, calibrator, scans, sensors);
    }
    Set<String> jammed = new TreeSet<>();
    for (int i = 0; i < scans.size(); i++) {
      SensorState<T> sensor = sensors.get(i);
      SensorModel model = requireNonNull(options.sensor(sensor.name));
      List<Leftover<T>> leftovers =
          options.joinsCalls()
              ? ofCalls.get(i)
              : update(step, calibrator, sensor, model, scans.get(i));
      starters.forEach(birth -> birth.afterScan(sensor, model, leftovers));
      if (sensor.isJammed()) {
        jammed.add(sensor.name);
      }
    }
    starters.forEach(Birth::afterScans);
    calibrator.round();
    manager.judge();
    return new Outcome<>(
        step.reports, List.copyOf(jammed), calibrator.reports, List.copyOf(warnings));
  }

  private List<Leftover<T>> update(
      TileStep<T> step,
      Calibrator<T> calibrator,
      SensorState<T> sensor,
      SensorModel model,
      Scan<T> scan) {
    begin(step.tile, sensor, scan);
    LabelUpdate<T> labels = new LabelUpdate<>(step, scan, sensor, model);
    List<Detection<T>> raw = new ArrayList<>(scan.detections().size());
    List<Leftover<T>> leftovers = new ArrayList<>();
    step.named.clear();
    for (Detection<T> detection : scan.detections()) {
      if (detection.isLabelled() && labels.assign(detection)) {
        continue;
      }
      if (detection.isLabelled() && options.startsAlone(model)) {
        leftovers.add(new Leftover<>(detection, 1, false));
      } else {
        raw.add(detection);
      }
    }
    // Targets that report themselves are no sign that the sensor looked for any others.
    if (scan.share() > 0 && (!raw.isEmpty() || scan.detections().isEmpty())) {
      GatedScan<T> gated = gater.gate(step, scan.with(raw), sensor, model);
      calibrator.watch(gated);
      leftovers.addAll(assigner.assign(step, gated));
    }
    return leftovers;
  }

  private void begin(TileState<T> tile, SensorState<T> sensor, Scan<T> scan) {
    SensorModel model = requireNonNull(options.sensor(sensor.name));
    sensor.begin(scan);
    if (model.isPassive()) {
      assumeReach(tile, sensor, model);
    }
  }

  /** A sensor starts afresh if a changed model has given it another number of values. */
  private SensorState<T> sensorOf(TileState<T> tile, Scan<T> scan) {
    int values = requireNonNull(options.sensor(scan.sensor())).size();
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
  private void assumeReach(TileState<T> tile, SensorState<T> sensor, SensorModel model) {
    if (!model.options().hasRange()
        && (Long.bitCount(sensor.scans) == 1 || sensor.scans % 64 == 0)) {
      sensor.coverage.assumedReach =
          Math.min(options.priorRange(), tile.sensors.distanceOfRank(sensor.at, NEIGHBOURS + 1));
    }
    tile.longestReach = Math.max(tile.longestReach, sensor.coverage.reach(model, tile.pooledRates));
  }

  /** The time of the oldest detection that a track holds, or that may yet help to start one. */
  private long oldestOpen(TileState<T> tile, StepTimes times) {
    long oldest = times.start();
    for (BernoulliTrack<T> track : tile.tracks.all()) {
      for (Detection<T> detection : track.detections) {
        oldest = Math.min(oldest, detection.raw().time());
      }
    }
    for (SensorState<T> sensor : tile.sensors.all()) {
      if (!sensor.recent.isEmpty() && times.start() - sensor.lastScan <= times.coast()) {
        PastScan<T> first = sensor.recent.get(sensor.recent.size() - 1);
        oldest = Math.min(oldest, first.time());
        for (Leftover<T> leftover : first.leftovers()) {
          oldest = Math.min(oldest, leftover.detection.raw().time());
        }
      }
    }
    return oldest;
  }

  private void sweepSensors(TileState<T> tile, StepTimes times) {
    Predicate<SensorState<T>> gone =
        sensor ->
            times.start() - sensor.lastScan
                > Math.max(AssociationOptions.SENSOR_MEMORY, times.coast());
    boolean changed = tile.sensorsByName.values().removeIf(gone);
    tile.longestReach = 0;
    for (SensorState<T> sensor : tile.sensors.all()) {
      changed |= sensor.reindex();
      if (gone.test(sensor)) {
        tile.offsets.remove(sensor.name);
      }
      SensorModel model = options.sensor(sensor.name);
      if (model != null && model.isPassive()) {
        tile.longestReach =
            Math.max(tile.longestReach, sensor.coverage.reach(model, tile.pooledRates));
      }
    }
    if (changed) {
      tile.sensors.rebuild(gone);
    }
  }
}
