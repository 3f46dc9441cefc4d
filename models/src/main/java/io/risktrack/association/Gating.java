package io.risktrack.association;

import static java.util.Objects.requireNonNull;

import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the tracks that one scan covers, and the detections that may be each one's own. */
final class Gating<T> {
  /**
   * A track weighs at most this many of a scan's detections, so a flood in one spot stays cheap.
   */
  static final int MAX_PAIRS = 64;

  /** A track is looked for as far beyond a scan as it could travel in this many seconds. */
  private static final double SLACK = 10;

  /**
   * A detection in a track's gate.
   *
   * @param index of the detection in its scan
   * @param side the detection or, if it is ambiguous, its side that fits better
   * @param density of the detection if it is the target's, for each cell of one sigma
   * @param innovation of a bearing, in the sensor's sigmas
   */
  record Pair<T>(
      int index,
      Detection<T> side,
      double density,
      double innovation,
      ImmBelief.Hypothesis hypothesis) {}

  /**
   * A track that the scan covers.
   *
   * @param state the track's mean during the scan
   * @param detection the chance that the scan detects its target
   * @param inView whether the sensor has shown that it looks there
   */
  record Covered<T>(
      BernoulliTrack<T> track,
      double[] state,
      double detection,
      boolean inView,
      List<Pair<T>> pairs) {}

  /** One side of a detection. If it fixes a place, the sensor is linearised there. */
  record Side<T>(
      int index, Detection<T> detection, double weight, @Nullable LinearObservation fix) {}

  private final TileStep<T> step;
  private final AssociationOptions options;
  private final Scan<T> scan;
  private final SensorState<T> sensor;
  private final SensorModel model;
  private final List<Side<T>> sides = new ArrayList<>();
  private final @Nullable LinearObservation[] fixes;
  private final @Nullable PointIndex places;

  Gating(TileStep<T> step, Scan<T> scan, SensorState<T> sensor, SensorModel model) {
    this.step = step;
    this.options = step.options;
    this.scan = scan;
    this.sensor = sensor;
    this.model = model;
    boolean fixing = model.locus() == SensorGeometry.Locus.POINT;
    fixes = new LinearObservation[scan.detections().size()];
    List<Place> located = new ArrayList<>();
    for (int i = 0; i < fixes.length; i++) {
      List<Detection<T>> both = scan.detections().get(i).sides();
      for (Detection<T> side : both) {
        LinearObservation fix = fixing ? fix(side) : null;
        sides.add(new Side<>(i, side, 1.0 / both.size(), fix));
        if (fix != null) {
          fixes[i] = fixes[i] == null ? fix : fixes[i];
          located.add(new Place(fix.point()[0], fix.point()[1]));
          sensor.widenFootprint(fix.point());
        }
      }
    }
    places = fixing ? PointIndex.of(located) : null;
  }

  private LinearObservation fix(Detection<T> detection) {
    double[] point = Arrays.copyOf(model.locate(detection), 2 * options.dimensions());
    return model.tangent(point, detection.at()).of(detection);
  }

  /** A detection linearised at the place that it fixes, or null if it fixes none. */
  @Nullable LinearObservation fixOf(int detection) {
    return fixes[detection];
  }

  List<Covered<T>> coveredTracks() {
    List<Covered<T>> covered = new ArrayList<>();
    for (BernoulliTrack<T> track : nearbyTracks()) {
      Covered<T> gated = track.ended ? null : gate(track);
      if (gated != null) {
        covered.add(gated);
      }
    }
    return covered;
  }

  private List<BernoulliTrack<T>> nearbyTracks() {
    double slack = options.gate() * options.speed() * (SLACK + (step.end - step.start) / 1e6);
    double[] box = sensor.footprint;
    return switch (model.locus()) {
      case ANGLE -> step.tile.tracks.all();
      case LINE -> {
        double reach = sensor.coverage.reach(model, step.tile.pooledRates) + slack;
        yield step.tile.tracks.near(sensor.at, reach, reach);
      }
      case POINT -> {
        double error = options.gate() * Math.sqrt(requireNonNull(fixes[0]).variance());
        yield model.options().hasRange()
            ? step.tile.tracks.near(
                sensor.at,
                model.options().farthest() + slack + error,
                model.options().farthest() + slack + error)
            : step.tile.tracks.near(
                new Place(
                    sensor.at.x() + (box[0] + box[1]) / 2, sensor.at.y() + (box[2] + box[3]) / 2),
                (box[1] - box[0]) / 2 + slack + 2 * error,
                (box[3] - box[2]) / 2 + slack + 2 * error);
      }
    };
  }

  private @Nullable Covered<T> gate(BernoulliTrack<T> track) {
    double[] state = track.belief.meanAt(scan.middle());
    double spread =
        Math.sqrt(track.belief.merged().positionVariance() / Math.min(2, options.dimensions()));
    double detection =
        scan.share()
            * sensor.coverage.detection(model, step.tile.pooledRates, sensor.at, state, spread);
    // A bearing says nothing usable of a track whose own uncertainty surrounds the sensor.
    if (detection == 0
        || (model.locus() == SensorGeometry.Locus.LINE
            && CoverageModel.range(sensor.at, state) < 2 * spread)) {
      return null;
    }
    SensorModel.Tangent tangent = model.tangent(state, sensor.at);
    List<Side<T>> candidates = places == null ? sides : nearestSides(track, state, tangent, places);
    if (!candidates.isEmpty()) {
      track.belief.predict(
          places == null ? scan.middle() : candidates.get(0).detection.time(), options.motion());
    }
    List<Pair<T>> pairs = new ArrayList<>(2);
    for (Side<T> side : candidates) {
      Detection<T> given = side.detection;
      LinearObservation observation =
          side.fix != null
              ? side.fix
              : (given.at().equals(sensor.at) ? tangent : model.tangent(state, given.at()))
                  .of(given);
      ImmBelief.Hypothesis hypothesis =
          track.belief.hypothesise(observation, options.gate() * options.gate());
      if (hypothesis != null) {
        add(
            pairs,
            new Pair<>(
                side.index,
                given,
                side.weight * hypothesis.density(),
                observation.residual()[0],
                hypothesis),
            side.weight < 1);
      }
    }
    if (pairs.size() > MAX_PAIRS) {
      step.warn(
          "More than "
              + MAX_PAIRS
              + " detections of one scan fit one track, so it weighs only the nearest. Check the"
              + " sensor's sigma, association.speed and association.scan");
      pairs.sort(Comparator.comparingDouble(pair -> -pair.density));
      pairs.subList(MAX_PAIRS, pairs.size()).clear();
    }
    double view = sensor.coverage.viewFactor(model, tangent.expected());
    return new Covered<>(track, state, view * detection, view == 1, pairs);
  }

  /** Adds a pair. If both sides of one detection are in the gate, the better stands for the two. */
  private static <T> void add(List<Pair<T>> pairs, Pair<T> pair, boolean ambiguous) {
    for (int i = 0; ambiguous && i < pairs.size(); i++) {
      Pair<T> other = pairs.get(i);
      if (other.index == pair.index) {
        Pair<T> better = other.density > pair.density ? other : pair;
        pairs.set(
            i,
            new Pair<>(
                pair.index,
                better.side,
                other.density + pair.density,
                better.innovation,
                better.hypothesis));
        return;
      }
    }
    pairs.add(pair);
  }

  /**
   * The fixes that may be in a track's gate, starting with the one that is nearest at its own time.
   */
  private List<Side<T>> nearestSides(
      BernoulliTrack<T> track, double[] state, SensorModel.Tangent tangent, PointIndex index) {
    double error = tangent.of(sides.get(0).detection).variance();
    double variance =
        track.belief.widestVariance(scan.end(), options.motion())
            + (Double.isFinite(error) ? error : 0);
    int half = options.dimensions();
    double travel =
        (Math.abs(state[half]) + Math.abs(state[half + 1])) * (scan.end() - scan.middle()) / 1e6;
    List<Side<T>> found = new ArrayList<>();
    for (int i :
        index.nearest(
            state[0], state[1], options.gate() * Math.sqrt(variance) + travel, 2 * MAX_PAIRS)) {
      found.add(sides.get(i));
    }
    if (travel > 0) {
      found.sort(
          Comparator.comparingDouble(
              side -> {
                double[] fix = requireNonNull(side.fix).point();
                return CoverageModel.range(
                    new Place(fix[0], fix[1]), track.belief.meanAt(side.detection.time()));
              }));
    }
    return found;
  }
}
