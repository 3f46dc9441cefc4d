package io.risktrack.association.gating;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.coverage.CoverageModel;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.gating.GatedScan.Covered;
import io.risktrack.association.gating.GatedScan.Fix;
import io.risktrack.association.gating.GatedScan.Pair;
import io.risktrack.association.index.PointIndex;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.association.scan.Scan;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.TrackFilter;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@link Gater} by Mahalanobis distance, under each detection's own noise. */
public final class ScanGating<T> {
  /**
   * A track weighs at most this many of a scan's detections, so a flood in one spot stays cheap.
   */
  private static final int MAX_PAIRS = 64;

  /** A track is looked for as far beyond a scan as it could travel in this many seconds. */
  private static final double SLACK = 10;

  /** A side of the detection with this index, and the place that it fixes, if any. */
  private record Candidate<T>(int index, Side<T> side, @Nullable Place fix) {}

  private final TileStep<T> step;
  private final TrackFilter filter;
  private final Scan<T> scan;
  private final SensorState<T> sensor;
  private final SensorModel model;
  private final List<Candidate<T>> candidates = new ArrayList<>();
  private final List<Fix> fixes = new ArrayList<>();
  private final @Nullable PointIndex places;

  /** The most by which a record's own noise and its sensor's bias multiply the model's sigma. */
  private double inflation;

  public static <T> GatedScan<T> gate(
      TileStep<T> step, Scan<T> scan, SensorState<T> sensor, SensorModel model) {
    ScanGating<T> gating = new ScanGating<>(step, scan, sensor, model);
    List<Covered<T>> covered = new ArrayList<>();
    for (BernoulliTrack<T> track : gating.nearbyTracks()) {
      Covered<T> gated = track.ended ? null : gating.gate(track);
      if (gated != null) {
        covered.add(gated);
      }
    }
    return new GatedScan<>(scan, sensor, model, gating.fixes, covered);
  }

  private ScanGating(TileStep<T> step, Scan<T> scan, SensorState<T> sensor, SensorModel model) {
    this.step = step;
    this.filter = step.filter;
    this.scan = scan;
    this.sensor = sensor;
    this.model = model;
    boolean fixing = model.locus() == Locus.POINT;
    List<Side<T>> sides = new ArrayList<>();
    for (int i = 0; i < scan.detections().size(); i++) {
      for (Side<T> side : model.sides(scan.detections().get(i))) {
        sides.add(side);
        candidates.add(new Candidate<>(i, side, fixing ? model.place(side.detection()) : null));
      }
    }
    sensor.coverage.extent.add(sides, scan.detections().size(), model);
    places = fixing ? PointIndex.of(candidates.stream().map(this::noteFix).toList()) : null;
  }

  private Place noteFix(Candidate<T> candidate) {
    Place fix = requireNonNull(candidate.fix);
    Side<T> side = candidate.side;
    sensor.widenFootprint(fix);
    if (candidate.index == fixes.size()) {
      double cells = sensor.coverage.extent.volume(side, model, 0);
      for (int i = 0; i < side.measurement().values().length; i++) {
        cells /= side.sigma(i);
      }
      fixes.add(new Fix(fix, filter.placeError(model, side, fix), cells));
      for (int i = 0; i < model.placing(); i++) {
        inflation = Math.max(inflation, model.error(side, i) / model.sigma(i));
      }
    }
    return fix;
  }

  private List<BernoulliTrack<T>> nearbyTracks() {
    if (model.locus() == Locus.NONE) {
      return step.tile.tracks.all();
    }
    double slack =
        step.options.gate() * step.options.speed() * (SLACK + (step.end - step.start) / 1e6);
    double variance = fixes.isEmpty() ? 0 : fixes.get(0).error().variance();
    double error = variance > 0 ? model.gate() * Math.sqrt(variance) : 0;
    if (model.locus() == Locus.LINE || model.options().hasRange()) {
      double reach = sensor.coverage.reach(model, step.tile.pooledRates) + slack + error;
      return step.tile.tracks.near(sensor.at, reach, reach);
    }
    double[] box = sensor.footprint;
    return step.tile.tracks.near(
        new Place(sensor.at.x() + (box[0] + box[1]) / 2, sensor.at.y() + (box[2] + box[3]) / 2),
        (box[1] - box[0]) / 2 + slack + 2 * error,
        (box[3] - box[2]) / 2 + slack + 2 * error);
  }

  private @Nullable Covered<T> gate(BernoulliTrack<T> track) {
    double[] state = track.belief.meanAt(scan.middle());
    double spread =
        Math.sqrt(track.belief.positionVariance() / Math.min(2, step.options.dimensions()));
    double detection =
        scan.share()
            * sensor.coverage.detection(model, step.tile.pooledRates, sensor.at, state, spread);
    // A bearing says nothing usable of a track whose own uncertainty surrounds the sensor.
    boolean blind =
        detection == 0
            || (model.locus() == Locus.LINE && CoverageModel.range(sensor.at, state) < 2 * spread);
    double[] expected = blind ? null : filter.expect(model, sensor.at, state);
    if (expected == null) {
      return null;
    }
    List<Pair<T>> pairs = new ArrayList<>(2);
    for (Candidate<T> candidate :
        places == null
            ? nearBearings(track, expected)
            : nearFixes(track, state, expected, places)) {
      Side<T> side = candidate.side;
      double[] point = candidate.fix == null ? state : filter.moved(state, candidate.fix);
      TrackFilter.Posterior posterior = filter.hypothesise(track.belief, side, point, model.gate());
      if (posterior != null) {
        double volume =
            sensor.coverage.extent.volume(side, model, filter.toneSigma(track.belief.merged()));
        add(
            pairs,
            new Pair<>(
                candidate.index, side, side.weight() * posterior.density() * volume, posterior));
      }
    }
    if (pairs.size() > MAX_PAIRS) {
      step.warn(
          "More than "
              + MAX_PAIRS
              + " detections of one scan fit one track, so it weighs only the nearest. Check the"
              + " sensor's sigma, association.speed and association.scan");
      pairs.sort(Comparator.comparingDouble(pair -> -pair.density()));
      pairs.subList(MAX_PAIRS, pairs.size()).clear();
    }
    double view = sensor.coverage.viewFactor(model, expected);
    return new Covered<>(track, state, view * detection, view == 1, pairs);
  }

  /** Adds a pair. If both sides of one detection are in the gate, the better stands for the two. */
  private static <T> void add(List<Pair<T>> pairs, Pair<T> pair) {
    for (int i = 0; pair.side().weight() < 1 && i < pairs.size(); i++) {
      Pair<T> other = pairs.get(i);
      if (other.index() == pair.index()) {
        Pair<T> better = other.density() > pair.density() ? other : pair;
        pairs.set(
            i,
            new Pair<>(
                pair.index(), better.side(), other.density() + pair.density(), better.posterior()));
        return;
      }
    }
    pairs.add(pair);
  }

  /** Moves a track on to the scan, and returns the bearings that may be in its gate. */
  private List<Candidate<T>> nearBearings(BernoulliTrack<T> track, double[] expected) {
    filter.predict(track.belief, scan.middle());
    double reach = filter.reach(model, track.belief, scan.middle());
    List<Candidate<T>> found = new ArrayList<>(2);
    for (Candidate<T> candidate : candidates) {
      if (sensor.mayGate(candidate.side, model, expected[0], reach)) {
        found.add(candidate);
      }
    }
    return found;
  }

  /**
   * Returns the fixes that may be in a track's gate, and moves it on to the time of the nearest.
   */
  private List<Candidate<T>> nearFixes(
      BernoulliTrack<T> track, double[] state, double[] expected, PointIndex index) {
    double error = inflation * inflation * filter.placeError(model).variance();
    double variance =
        filter.widestVariance(track.belief, scan.end()) + (Double.isFinite(error) ? error : 0);
    int velocity = filter.layout.velocity();
    double travel =
        (Math.abs(state[velocity]) + Math.abs(state[velocity + 1]))
            * (scan.end() - scan.middle())
            / 1e6;
    // A bias, or the wave's travel, puts a target's fix beside the target.
    Place centre = filter.apparentPlace(model, expected, sensor.at, state);
    List<Candidate<T>> found = new ArrayList<>();
    for (int i :
        index.nearest(
            centre.x(), centre.y(), model.gate() * Math.sqrt(variance) + travel, 2 * MAX_PAIRS)) {
      found.add(candidates.get(i));
    }
    if (travel > 0) {
      found.sort(
          Comparator.comparingDouble(
              each ->
                  CoverageModel.range(
                      requireNonNull(each.fix),
                      track.belief.meanAt(each.side.detection().time()))));
    }
    if (!found.isEmpty()) {
      filter.predict(track.belief, found.get(0).side.detection().time());
    }
    return found;
  }
}
