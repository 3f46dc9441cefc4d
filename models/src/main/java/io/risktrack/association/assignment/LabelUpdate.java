package io.risktrack.association.assignment;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.Label;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.association.scan.Scan;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.TrackBelief;
import io.risktrack.association.state.TrackFilter;
import io.risktrack.math.ChiSquared;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each labelled detection of a scan to the track that it most likely belongs to. The odds of
 * a track, against a new target, are those of the detection's place times those of its label.
 */
public final class LabelUpdate<T> {
  /** The odds of a label on the target that has carried it, against on another. */
  private static final double KEPT = 1e6;

  /** Those of a new label on a target whose own has stopped, against on one that never had any. */
  private static final double CHANGED = 0.01;

  /** Odds of a million make up for so many sigmas, squared. The track's own gate grows by them. */
  private static final double WIDER = 2 * StrictMath.log(KEPT);

  /** Tracks are looked for as far from a fix as they could travel in this many seconds. */
  private static final double SLACK = 10;

  private record Fit<T>(
      BernoulliTrack<T> track, Side<T> side, List<TrackFilter.Posterior> posteriors, double odds) {}

  private final TileStep<T> step;
  private final TrackFilter filter;
  private final Scan<T> scan;
  private final SensorState<T> sensor;
  private final SensorModel model;

  public LabelUpdate(TileStep<T> step, Scan<T> scan, SensorState<T> sensor, SensorModel model) {
    this.step = step;
    this.filter = step.filter;
    this.scan = scan;
    this.sensor = sensor;
    this.model = model;
  }

  /** Returns whether a track has taken the detection, which must have a label. */
  public boolean assign(Detection<T> detection) {
    List<Side<T>> sides = model.sides(detection);
    sensor.coverage.extent.add(sides, 1, model);
    if (model.locus() == Locus.POINT) {
      sides.forEach(side -> sensor.widenFootprint(model.place(side.detection())));
    }
    Fit<T> best = null;
    double gate = Math.sqrt(model.gate() * model.gate() + WIDER);
    for (BernoulliTrack<T> track : step.tile.labelled(requireNonNull(detection.label()))) {
      best = better(best, fit(track, sides, gate, KEPT));
    }
    for (BernoulliTrack<T> track : nearby(detection)) {
      if (isFree(track, detection) && (track.isConfirmed() || step.options.startsAlone(model))) {
        double prior = track.existence() * (track.label() == null ? 1 : CHANGED);
        best = better(best, fit(track, sides, model.gate(), prior));
      }
    }
    if (best != null) {
      take(best, detection);
    }
    return best != null;
  }

  private @Nullable Fit<T> better(@Nullable Fit<T> best, @Nullable Fit<T> other) {
    return other != null && other.odds > (best == null ? 1 : best.odds) ? other : best;
  }

  private static <T> boolean isFree(BernoulliTrack<T> track, Detection<T> detection) {
    return !track.ended && !Label.isLive(track.label(), detection.time());
  }

  private List<BernoulliTrack<T>> nearby(Detection<T> detection) {
    if (model.locus() != Locus.POINT) {
      return step.tile.tracks.all();
    }
    Place fix = model.place(detection);
    double reach =
        model.gate()
            * (step.options.speed() * (SLACK + (step.end - step.start) / 1e6)
                + model.errorAt(fix.distance(detection.at())));
    return step.tile.tracks.near(fix, reach, reach);
  }

  /** Null if no side of the detection is within the gate of any branch. */
  private @Nullable Fit<T> fit(
      BernoulliTrack<T> track, List<Side<T>> sides, double gate, double prior) {
    TrackBelief belief = track.belief;
    List<TrackFilter.Posterior> posteriors = new ArrayList<>(1);
    Side<T> likeliest = null;
    double most = 0;
    for (Side<T> side : sides) {
      long time = side.detection().time();
      filter.predict(belief, time);
      for (TrackBelief.Branch branch : belief.branches()) {
        double[] point = belief.meanAt(branch, time);
        point =
            model.locus() == Locus.POINT
                ? filter.moved(point, model.place(side.detection()))
                : point;
        TrackFilter.Posterior posterior = filter.hypothesise(belief, branch, side, point, gate);
        if (posterior != null) {
          posteriors.add(posterior);
          likeliest = posterior.density() > most ? side : likeliest;
          most = Math.max(most, posterior.density());
        }
      }
    }
    if (likeliest == null) {
      return null;
    }
    double volume =
        sensor.coverage.extent.volume(likeliest, model, filter.toneSigma(belief.merged()));
    return new Fit<>(track, likeliest, posteriors, prior * density(posteriors) * volume);
  }

  private static double density(List<TrackFilter.Posterior> posteriors) {
    return posteriors.stream().mapToDouble(TrackFilter.Posterior::density).sum();
  }

  private void take(Fit<T> fit, Detection<T> detection) {
    BernoulliTrack<T> track = fit.track;
    double density = density(fit.posteriors);
    filter.update(
        track.belief,
        fit.posteriors,
        fit.posteriors.stream().mapToDouble(each -> each.density() / density).toArray());
    if (scan.share() > 0) {
      track.detectability.predict(detection.time(), false);
      track.detectability.update(
          step.chances(sensor, model, 1, sensor.at, track.belief.merged()), 0, 1);
    }
    step.tile.label(track, detection);
    step.give(track, detection, fit.side, sensor, model);
    track.credit(fit.odds);
    step.touched.add(track);
    step.named.add(track);
    boolean unseen = track.support.besides(sensor.name) < detection.time() - step.coast;
    if (track.lapsed || (unseen && scan.share() == 0)) {
      absorbTwins(track, detection);
    }
  }

  /**
   * Two tracks of one target could last for ever, with one on its labels and the other on its raw
   * detections. That is far likelier than an unseen target that keeps another's place and velocity.
   */
  private void absorbTwins(BernoulliTrack<T> track, Detection<T> detection) {
    for (BernoulliTrack<T> other : nearby(detection)) {
      boolean eligible =
          isFree(other, detection) || (!other.ended && !Label.differ(track.label(), other.label()));
      if (eligible
          && !other.equals(track)
          && other.isConfirmed()
          && !other.lapsed
          && agree(track, other)) {
        track.detectability = other.detectability;
        step.endTrack(other);
      }
    }
  }

  private boolean agree(BernoulliTrack<T> track, BernoulliTrack<T> other) {
    filter.predict(other.belief, track.belief.time());
    int dimensions = step.options.dimensions();
    double limit = ChiSquared.quantile(dimensions, step.options.gate());
    return IntStream.of(0, filter.layout.velocity())
        .allMatch(
            first ->
                filter.distance(track.belief.merged(), other.belief.merged(), first, dimensions)
                    < limit);
  }
}
