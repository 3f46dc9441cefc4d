package io.risktrack.association.state;

import io.risktrack.association.coverage.CoverageModel;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.association.scan.StepTimes;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** One step of one tile, as the parts of association share it. */
public final class TileStep<T> {
  public final AssociationOptions options;
  public final TileState<T> tile;
  public final TrackFilter filter;
  public final Witnesses<T> witnesses = new Witnesses<>(this);

  /** The times of the area's first and last detections in this step. */
  public final long start;

  public final long end;

  /** The microseconds that a track may go without a detection. */
  public final long coast;

  /** The tracks that this step has started or changed, in the order in which it first did. */
  public final Set<BernoulliTrack<T>> touched = new LinkedHashSet<>();

  /** The tracks that have had a labelled detection of the scan in hand, and so get no other. */
  public final Set<BernoulliTrack<T>> named = new HashSet<>();

  public final List<TrackReport<T>> reports = new ArrayList<>();

  /** Gives a track's detections as its target's own filter should see them. */
  private final BiFunction<TileStep<T>, BernoulliTrack<T>, List<Detection<T>>> release;

  private final Set<String> warnings;

  public TileStep(
      AssociationOptions options,
      TrackFilter filter,
      TileState<T> tile,
      StepTimes times,
      Set<String> warnings,
      BiFunction<TileStep<T>, BernoulliTrack<T>, List<Detection<T>>> release) {
    this.filter = filter;
    this.warnings = warnings;
    this.options = options;
    this.tile = tile;
    this.start = times.start();
    this.end = times.end();
    this.coast = times.coast();
    this.release = release;
  }

  public void warn(String warning) {
    warnings.add(warning);
  }

  /** The chance that a sensor at a place detects each kind of target, if one is at this state. */
  public double[] chances(
      SensorState<T> sensor, SensorModel model, double best, Place at, double[] state) {
    boolean located = model.locus() != Locus.NONE;
    return Detectability.chances(
        best, located ? CoverageModel.range(at, state) / sensor.reach(model, tile.pooledRates) : 0);
  }

  /** Starts a tentative track. Returns null, with a warning, if the tile is full. */
  public @Nullable BernoulliTrack<T> startTrack(
      TrackBelief belief, double score, List<Detection<T>> detections) {
    if (tile.size() >= options.budget().tracks()) {
      warn(
          "Association has reached association.max_tracks ("
              + options.budget().tracks()
              + "), so some detections start no track and count as clutter. Raise it, or give a"
              + " smaller association.tile");
      return null;
    }
    BernoulliTrack<T> track = new BernoulliTrack<>(belief, score, detections);
    track.origin = Double.isNaN(options.travel()) ? null : belief.merged().clone();
    tile.add(track);
    touched.add(track);
    return track;
  }

  /**
   * Gives a track a detection, of which one side fits it best. Only crossed bearings can tell which
   * side of an array is the true one. Other filters keep both.
   */
  public void give(
      BernoulliTrack<T> track,
      Detection<T> detection,
      Side<T> side,
      SensorState<T> sensor,
      SensorModel model) {
    track.detections.add(
        model.locus() == Locus.LINE && options.passive() != AssociationOptions.Passive.RANGE_BANK
            ? side.detection()
            : detection);
    if (track.isConfirmed()) {
      track.support.add(side.detection(), options.calibrates());
      sensor.coverage.extent.include(side.measurement());
    }
  }

  /** Ends a track, and reports that if it was confirmed. */
  public void endTrack(BernoulliTrack<T> track) {
    tile.end(track);
    if (track.isConfirmed()) {
      report(track);
    }
  }

  /** Hands over a confirmed track's new detections. */
  public void report(BernoulliTrack<T> track) {

    reports.add(TrackReport.of(track, release.apply(this, track)));
    track.detections.clear();
  }
}
