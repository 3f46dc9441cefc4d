package io.risktrack.association.gating;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.coverage.CoverageModel;
import io.risktrack.association.coverage.PastScan;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.gating.GatedScan.Covered;
import io.risktrack.association.gating.GatedScan.Fix;
import io.risktrack.association.gating.GatedScan.Pair;
import io.risktrack.association.index.PointIndex;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.association.scan.Scan;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.TrackBelief;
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
  private final PastScan<T> moment;

  /** The most by which a record's own noise and its sensor's bias multiply the model's sigma. */
  private double inflation;

  private int hypotheses;

  public static <T> GatedScan<T> gate(
      TileStep<T> step, Scan<T> scan, SensorState<T> sensor, SensorModel model) {
    ScanGating<T> gating = new ScanGating<>(step, scan, sensor, model);
    List<Covered<T>> covered = new ArrayList<>();
    List<BernoulliTrack<T>> tracks = new ArrayList<>(gating.nearbyTracks());
    // A jammed sensor can say nothing of tracks that are not yet sure, for them or against.
    tracks.removeIf(track -> sensor.isJammed() && !track.isConfirmed());
    tracks.sort(Comparator.comparing(track -> !track.isConfirmed()));

    for (BernoulliTrack<T> track : tracks) {
      if (gating.hypotheses >= step.options.budget().hypotheses()) {
        step.warn(
            "A scan has used up association.budget.hypotheses, so it did not update the newest"
                + " tracks");
        break;
      }
      Covered<T> gated = track.ended || step.named.contains(track) ? null : gating.gate(track);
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
    this.moment = new PastScan<>(scan.middle(), scan.at(), 0, List.of());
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
      double cells = 1;
      double planeCells = 1;
      for (int i = 0; i < side.measurement().values().length; i++) {
        cells *= sensor.coverage.extent.width(side, i, model, 0) / side.sigma(i);
        planeCells = i < 2 ? cells : planeCells;
      }
      fixes.add(new Fix(fix, filter.placeError(model, side, fix), cells, planeCells));
      for (int i = 0; i < model.placing(); i++) {
        inflation = Math.max(inflation, model.error(side, i) / model.sigma(i));
      }
    }
    return fix;
  }

  private List<BernoulliTrack<T>> nearbyTracks() {
    if (model.locus() == Locus.NONE || isBank()) {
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

  private boolean isBank() {
    return step.options.passive() == AssociationOptions.Passive.RANGE_BANK;
  }

  private @Nullable Covered<T> gate(BernoulliTrack<T> track) {
    TrackBelief belief = track.belief;
    double[] state = belief.meanAt(belief.branches().get(0), scan.middle());
    double spread = Math.sqrt(belief.positionVariance() / Math.min(2, step.options.dimensions()));
    double best =
        scan.share()
            * sensor.coverage.detection(model, step.tile.pooledRates, sensor.at, state, spread);
    // A bearing says nothing usable of a track whose own uncertainty surrounds the sensor.
    boolean surrounded =
        model.locus() == Locus.LINE && CoverageModel.range(sensor.at, state) < 2 * spread;
    double[] expected =
        best == 0 || (surrounded && !isBank()) ? null : filter.expect(model, sensor.at, state);
    if (expected == null) {
      return null;
    }
    double view = sensor.coverage.viewFactor(model, expected);
    List<Pair<T>> pairs = new ArrayList<>(2);
    for (int i = 0; i < belief.branches().size(); i++) {
      TrackBelief.Branch branch = belief.branches().get(i);
      double[] own = i == 0 ? state : belief.meanAt(branch, scan.middle());
      expected = i == 0 ? expected : filter.expect(model, sensor.at, own);
      if (expected != null) {
        pair(belief, branch, own, expected, pairs);
      }
    }
    if (track.label() != null) {
      pairs.removeIf(pair -> pair.side().detection().label() != null);
    }
    if (pairs.size() > MAX_PAIRS) {
      // A flood has its own alert, a track that has begun to fail is no loss, and a label will
      // find its own again.
      if (sensor.floods() == 0 && track.label() == null && !track.isFailing()) {
        step.warn(
            "More than "
                + MAX_PAIRS
                + " detections of one scan fit one track, so it weighs only the nearest. Check the"
                + " sensor's sigma, association.speed and association.scan");
      }
      pairs.sort(Comparator.comparingDouble(pair -> -pair.density()));
      pairs.subList(MAX_PAIRS, pairs.size()).clear();
    }
    track.detectability.predict(scan.middle(), track.isConfirmed() && step.options.calls() == null);
    double[] chances = step.chances(sensor, model, view * best, sensor.at, state);
    return new Covered<>(
        track, state, chances, track.detectability.detection(chances), view == 1, pairs);
  }

  /** Adds the detections in one branch's gate to a track's pairs. */
  private void pair(
      TrackBelief belief,
      TrackBelief.Branch branch,
      double[] state,
      double[] expected,
      List<Pair<T>> pairs) {
    for (Candidate<T> candidate :
        places == null
            ? nearBearings(belief, branch, expected)
            : nearFixes(belief, branch, state, expected, places)) {
      hypotheses++;
      Side<T> side = candidate.side;
      double[] point = candidate.fix == null ? state : filter.moved(state, candidate.fix);
      TrackFilter.Posterior posterior =
          filter.hypothesise(belief, branch, side, point, model.gate());
      if (posterior != null) {
        double volume =
            sensor.coverage.extent.volume(side, model, filter.toneSigma(belief.merged()));
        Pair<T> pair =
            new Pair<>(candidate.index, side, posterior.density() * volume, List.of(posterior));
        if (side.weight() < 1 || belief.branches().size() > 1) {
          join(pairs, pair);
        } else {
          pairs.add(pair);
        }
      }
    }
  }

  /** Adds a pair, or joins it to one of the same detection. */
  private static <T> void join(List<Pair<T>> pairs, Pair<T> pair) {
    for (int i = 0; i < pairs.size(); i++) {
      Pair<T> other = pairs.get(i);
      if (other.index() == pair.index()) {
        List<TrackFilter.Posterior> both = new ArrayList<>(other.posteriors());
        both.addAll(pair.posteriors());
        Side<T> better = (other.density() > pair.density() ? other : pair).side();
        pairs.set(i, new Pair<>(pair.index(), better, other.density() + pair.density(), both));
        return;
      }
    }
    pairs.add(pair);
  }

  /** Moves a track on to the scan, and returns the bearings that may be in a branch's gate. */
  private List<Candidate<T>> nearBearings(
      TrackBelief belief, TrackBelief.Branch branch, double[] expected) {
    filter.predict(belief, scan.middle());
    double reach = filter.reach(model, (scan.middle() - belief.time()) / 1e6, branch);
    List<Candidate<T>> found = new ArrayList<>(2);
    for (Candidate<T> candidate : candidates) {
      if (moment.mayGate(candidate.side, model, expected[0], reach)) {
        found.add(candidate);
      }
    }
    return found;
  }

  /** Returns the fixes that may be in a branch's gate, and moves its track on to the nearest. */
  private List<Candidate<T>> nearFixes(
      TrackBelief belief,
      TrackBelief.Branch branch,
      double[] state,
      double[] expected,
      PointIndex index) {
    double error = inflation * inflation * filter.placeError(model).variance();
    double variance =
        filter.widestVariance(branch, Math.abs(scan.end() - belief.time()) / 1e6)
            + (Double.isFinite(error) ? error : 0);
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
                      belief.meanAt(branch, each.side.detection().time()))));
    }
    if (!found.isEmpty()) {
      filter.predict(belief, found.get(0).side.detection().time());
    }
    return found;
  }
}
