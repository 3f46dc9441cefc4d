package io.risktrack.association;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One step of one tile, as the parts of association share it. */
final class TileStep<T> {
  final AssociationOptions options;
  final TileState<T> tile;

  /** The times of the area's first and last detections in this step. */
  final long start;

  final long end;

  /** The microseconds that a track may go without a detection. */
  final long coast;

  /** The tracks that this step has started or changed, in the order in which it first did. */
  final Set<BernoulliTrack<T>> touched = new LinkedHashSet<>();

  final List<TrackReport<T>> reports = new ArrayList<>();
  final Set<String> warnings = new TreeSet<>();

  TileStep(AssociationOptions options, TileState<T> tile, StepTimes times) {
    this.options = options;
    this.tile = tile;
    this.start = times.start();
    this.end = times.end();
    this.coast = times.coast();
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  /** Starts a tentative track. Returns null, with a warning, if the tile is full. */
  @Nullable BernoulliTrack<T> startTrack(
      KinematicGaussian belief, long time, double score, List<Detection<T>> detections) {
    if (tile.size() >= options.maxTracks()) {
      warn(
          "Association has reached association.max_tracks ("
              + options.maxTracks()
              + "), so some detections start no track and count as clutter. Raise it, or give a"
              + " smaller association.tile");
      return null;
    }
    BernoulliTrack<T> track =
        new BernoulliTrack<>(
            ImmBelief.of(belief.copy(), time, options.motion()), score, detections);
    track.origin = Double.isNaN(options.travel()) ? null : belief;
    tile.add(track);
    touched.add(track);
    return track;
  }

  /** Ends a track, and reports that if it was confirmed. */
  void endTrack(BernoulliTrack<T> track) {
    tile.end(track);
    if (track.isConfirmed()) {
      report(track);
    }
  }

  /** Hands over a confirmed track's new detections. */
  void report(BernoulliTrack<T> track) {

    reports.add(
        new TrackReport<>(track.number, track.place(), track.ended, List.copyOf(track.detections)));
    track.detections.clear();
  }
}
