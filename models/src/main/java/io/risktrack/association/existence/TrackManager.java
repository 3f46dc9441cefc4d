package io.risktrack.association.existence;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TileStep;
import io.risktrack.math.ChiSquared;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Confirms and ends a tile's tracks. */
public final class TrackManager<T> implements Existence {
  /** In sigmas: a track has moved, and it is moving. */
  private static final double MOVED = 2.3;

  private static final double MOVING = 1.1;

  /** In sigmas: a track continues one that was lost, with many stations and with few. */
  private static final double CONTINUES = 3;

  private static final double STRAYED = 14;

  /** A tentative track ends below this score. */
  private static final double HOPELESS = -4;

  private final TileStep<T> step;
  private final AssociationOptions options;
  private final int dimensions;

  public TrackManager(TileStep<T> step) {
    this.step = step;
    this.options = step.options;
    this.dimensions = options.dimensions();
  }

  /** Moves every track on to the step's start, and ends those that have coasted for too long. */
  @Override
  public void sweep() {
    List<BernoulliTrack<T>> tracks = step.tile.tracks.all();
    Deghoster.match(step);
    for (BernoulliTrack<T> track : tracks) {
      long lastHit = track.twoStation == null ? track.lastHit : track.twoStation.lastHitByBoth();
      if (!track.ended && step.start - lastHit > step.coast) {
        step.endTrack(track);
      } else if (!track.ended) {
        step.filter.predict(track.belief, step.start);
        track.reindex();
        track.residuals.forgetBefore(step.start - step.coast);
        if (track.twoStation != null && step.stations.covering(track.belief.merged()) > 2) {
          // It has not had to compete for its bearings, so its score must now be earned again.
          track.twoStation = null;
          track.score =
              track.isConfirmed()
                  ? track.score
                  : Math.min(track.score, -options.priorLogOdds() / 2);
        }
      }
    }

    step.tile.tracks.rebuild(track -> track.ended);
  }

  @Override
  public void judge() {
    List<BernoulliTrack<T>> ready = new ArrayList<>();
    List<BernoulliTrack<T>> fading = new ArrayList<>();
    for (BernoulliTrack<T> track : step.touched) {
      double floor = track.isConfirmed() ? options.confirm() - options.drop() : HOPELESS;
      // One station's true bearing would keep a crossing's score up, whatever the other says.
      boolean oneSided =
          track.twoStation != null && !track.isConfirmed() && track.residuals.isMissedByOne();
      if (oneSided || !(track.score >= floor && track.belief.positionVariance() > 0)) {
        fading.add(track);
      } else if (!track.isConfirmed()) {
        trimHistory(track);
        if (track.score >= options.confirm() && hasMoved(track) && !isTooFast(track)) {
          ready.add(track);
        }
      }
    }
    ready.sort(Comparator.comparingDouble(track -> -track.score));
    ready.forEach(this::confirm);
    fading.forEach(this::retire);
    for (BernoulliTrack<T> track : step.touched) {
      if (track.isConfirmed() && !track.ended && !track.detections.isEmpty()) {
        step.report(track);
      }
    }
  }

  /** Keeps this step's detections, and as many earlier ones as the history has room for. */
  private void trimHistory(BernoulliTrack<T> track) {
    while (track.detections.size() > Math.max(1, options.history())
        && track.detections.get(0).time() < step.start) {
      track.detections.remove(0);
    }
  }

  /**
   * Returns from the shore and from moorings make good tracks that never move, and stay tentative.
   * A stray return can jolt a still track's place or its speed, but seldom both.
   */
  private boolean hasMoved(BernoulliTrack<T> track) {
    double[] origin = track.origin;
    if (origin == null || Double.isNaN(options.travel())) {
      return true;
    }
    double[] now = track.belief.merged();
    double travelled =
        Math.sqrt(
            IntStream.range(0, dimensions)
                .mapToDouble(i -> (now[i] - origin[i]) * (now[i] - origin[i]))
                .sum());
    return travelled > options.travel()
        && step.filter.distance(now, origin, 0, dimensions) > ChiSquared.quantile(dimensions, MOVED)
        && step.filter.distance(
                now, new double[now.length], step.filter.layout.velocity(), dimensions)
            > ChiSquared.quantile(dimensions, MOVING);
  }

  private boolean isTooFast(BernoulliTrack<T> track) {
    int velocity = step.filter.layout.velocity();
    return Math.sqrt(
            Arrays.stream(track.belief.merged(), velocity, velocity + dimensions)
                .map(speed -> speed * speed)
                .sum())
        > options.maxSpeed();
  }

  private void confirm(BernoulliTrack<T> track) {
    if (track.twoStation != null && !track.twoStation.isSure()) {
      return;
    }
    List<BernoulliTrack<T>> confirmed =
        neighbours(track).stream().filter(BernoulliTrack::isConfirmed).toList();
    if (confirmed.stream().anyMatch(other -> !isLost(other) && isWithinExtent(track, other))) {
      step.tile.end(track);
      return;
    }
    // A target that a new track has found again keeps its id.
    nearest(track, confirmed.stream().filter(this::isLost))
        .ifPresentOrElse(
            lost -> succeed(lost, track), () -> promote(track, ++step.tile.lastNumber));
  }

  /** Ends a track. Its id goes on if a promising track has taken its place. */
  private void retire(BernoulliTrack<T> track) {
    if (track.ended) {
      return;
    }
    Stream<BernoulliTrack<T>> promising =
        !track.isConfirmed()
            ? Stream.empty()
            : neighbours(track).stream()
                .filter(
                    other ->
                        !other.isConfirmed()
                            && other.twoStation == null
                            && other.score > options.confirm() / 2);
    nearest(track, promising)
        .ifPresentOrElse(heir -> succeed(track, heir), () -> step.endTrack(track));
  }

  private void succeed(BernoulliTrack<T> lost, BernoulliTrack<T> heir) {
    step.tile.end(lost);
    promote(heir, lost.number);
  }

  private void promote(BernoulliTrack<T> track, long number) {
    track.number = number;
    track.score = options.confirm();
    track.origin = null;
  }

  private List<BernoulliTrack<T>> neighbours(BernoulliTrack<T> track) {
    double reach =
        options.extent()
            + 3 * sigmas(track) * Math.sqrt(track.belief.positionVariance())
            + options.speed() * step.coast / 1e6;
    return step.tile.tracks.near(track.place(), reach, reach).stream()
        .filter(other -> !other.ended)
        .toList();
  }

  /** The nearest of some tracks that may be of the same target as this one. */
  private Optional<BernoulliTrack<T>> nearest(
      BernoulliTrack<T> track, Stream<BernoulliTrack<T>> others) {
    ToDoubleFunction<BernoulliTrack<T>> distance =
        other ->
            isWithinExtent(track, other)
                ? 0
                : step.filter.distance(track.belief.merged(), other.belief.merged(), 0, dimensions);
    return others
        .min(Comparator.comparingDouble(distance))
        .filter(
            other ->
                distance.applyAsDouble(other) < ChiSquared.quantile(dimensions, sigmas(track)));
  }

  /**
   * With few stations, a track that has followed another target's bearing from one of them strays
   * far.
   */
  private double sigmas(BernoulliTrack<T> track) {
    return track.residuals.areFew() ? STRAYED : CONTINUES;
  }

  private boolean isWithinExtent(BernoulliTrack<T> track, BernoulliTrack<T> other) {
    return other.place().distance(track.place()) < options.extent();
  }

  private boolean isLost(BernoulliTrack<T> track) {
    return (track.score < options.confirm() - options.drop() / 3 && track.detections.isEmpty())
        || track.residuals.isSuspect();
  }
}
