package io.risktrack.association.existence;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.Label;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TileStep;
import io.risktrack.math.Angles;
import io.risktrack.math.ChiSquared;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Confirms and ends a tile's tracks. */
public final class TrackManager<T> implements Existence {
  /** In sigmas: a track has moved, and it is moving. */
  private static final double MOVED = 2.3;

  private static final double MOVING = 1.1;

  /** A lapsed track's detections are passed on again once its target is this surely sounding. */
  private static final double SURE = 0.99;

  /** A tentative track ends below this score, when it is 50 times less likely than at its start. */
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
    for (BernoulliTrack<T> track : tracks) {
      if (!track.ended
          && step.start - track.lastHit > step.coast
          && !Label.isLive(track.label(), step.start)) {
        step.endTrack(track);
      } else if (!track.ended) {
        step.filter.predict(track.belief, step.start);
        track.reindex();
      }
    }
    step.tile.tracks.rebuild(track -> track.ended);
  }

  @Override
  public void judge() {
    List<BernoulliTrack<T>> ready = new ArrayList<>();

    for (BernoulliTrack<T> track : step.touched) {
      // Old evidence fades. To cap it scan by scan would give the step's last sensor a veto.
      track.score = Math.min(track.score, options.confirm());
      double floor = track.isConfirmed() ? options.confirm() - options.drop() : HOPELESS;
      // A target that reports itself exists, though every other sensor may miss it.
      boolean vouched = Label.isLive(track.label(), step.start);
      track.score = vouched ? Math.max(track.score, floor) : track.score;
      if (!(track.score >= floor && track.belief.positionVariance() > 0)) {
        step.endTrack(track);
      } else if (track.isConfirmed()) {
        pass(track);
      } else if (vouched) {
        track.score = options.confirm();
        number(track);
      } else {
        trimHistory(track);
        // A masked track is kept, as likely false as true, and earns the rest once it is clear.
        double even = Math.min(-AssociationOptions.PRIOR_LOG_ODDS, options.confirm() / 2);
        track.score = track.score > even && isMasked(track) ? even : track.score;
        if (track.score >= options.confirm() && hasMoved(track) && !isTooFast(track)) {
          ready.add(track);
        }
      }
    }
    ready.forEach(this::confirm);
  }

  /**
   * Passes on a confirmed track's detections. One that fits a silent target may well be false, so
   * it is held until later scans have spoken. A labelled one is never in doubt.
   */
  private void pass(BernoulliTrack<T> track) {
    double sounding = track.detectability.sounding();
    boolean absent =
        sounding < 0.5
            || track.score < Math.min(-AssociationOptions.PRIOR_LOG_ODDS, options.confirm() - 1);
    track.lapsed = absent || (track.lapsed && sounding < SURE);
    if (track.lapsed && (absent || track.detections.stream().anyMatch(Detection::isLabelled))) {
      track.detections.removeIf(detection -> !detection.isLabelled());
    }
    if (!track.detections.isEmpty() && (!track.lapsed || track.detections.get(0).isLabelled())) {
      track.lastHit = Math.max(track.lastHit, track.belief.time());
      step.report(track);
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
    // Another may have been confirmed since it was judged.
    if (!isMasked(track)) {
      track.detections.forEach(detection -> step.tile.label(track, detection));
      number(track);
    }
  }

  private void number(BernoulliTrack<T> track) {
    track.number = ++step.tile.lastNumber;
    track.origin = null;
    pass(track);
  }

  /** Whether a confirmed track's target may be the source of this one's detections. */
  private boolean isMasked(BernoulliTrack<T> track) {
    Place place = track.place();
    double reach = options.extent() + options.speed() * step.coast / 1e6;
    return (options.extent() > 0
            && present(step.tile.tracks.near(place, reach, reach))
                .anyMatch(other -> other.distance(place) < options.extent()))
        || (!track.detections.isEmpty()
            && isEcho(place, track.detections.get(track.detections.size() - 1)));
  }

  private Stream<Place> present(List<BernoulliTrack<T>> tracks) {
    return tracks.stream()
        .filter(track -> track.isConfirmed() && !track.ended && !track.lapsed)
        .map(BernoulliTrack::place);
  }

  /** An echo is behind its target, on the bearing of some part of it to within two sigmas. */
  private boolean isEcho(Place place, Detection<T> latest) {
    SensorModel model = options.sensor(latest.report().sensor());
    if (model == null || !model.options().echoes()) {
      return false;
    }
    Place at = latest.at();
    double bearing = Angles.bearing(place.x() - at.x(), place.y() - at.y());
    return present(step.tile.tracks.all())
        .filter(target -> at.distance(target) < at.distance(place))
        .anyMatch(
            target ->
                Math.abs(
                        Angles.wrap(
                            Angles.bearing(target.x() - at.x(), target.y() - at.y()) - bearing,
                            360))
                    < 2 * model.sigma(0)
                        + Math.toDegrees(options.extent() / 2 / at.distance(target)));
  }
}
