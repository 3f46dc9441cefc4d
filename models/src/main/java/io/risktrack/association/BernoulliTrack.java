package io.risktrack.association;

import io.risktrack.math.Angles;
import io.risktrack.math.Binary;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A target that may exist: a probability that it does, and a belief about its state if so. A track
 * is tentative until it is confirmed and gets a number.
 */
final class BernoulliTrack<T> implements Neighbourhood.Member {
  /** A tentative crossing gets its full evidence from this many stations. */
  private static final double FULL_PACE = 12;

  /**
   * The most that a track claims when few stations see it, and when their bearings fit it badly.
   */
  private static final double DOUBTFUL_CLAIM = 0.9;

  private static final double SUSPECT_CLAIM = 0.03;

  final ImmBelief belief;

  /** The log likelihood ratio of a target against clutter, capped so that old evidence fades. */
  double score;

  /** Counts from 1 within its tile; 0 while the track is tentative. */
  long number;

  /** The time of the last detection that was probably its own. */
  long lastHit;

  /** The belief at its start, while the track has yet to show that it moves. */
  @Nullable KinematicGaussian origin;

  /** Not null while only two stations' bearings support it, so that it may well be a ghost. */
  Deghoster.@Nullable Evidence twoStation;

  /** The detections that it has taken and not yet passed on, oldest first. */
  final List<Detection<T>> detections;

  final StationResiduals residuals = new StationResiduals();

  boolean ended;
  private Place indexed;

  BernoulliTrack(ImmBelief belief, double score, List<Detection<T>> detections) {
    this.belief = belief;
    this.score = score;
    this.detections = new ArrayList<>(detections);
    this.lastHit = belief.time();
    this.indexed = place();
  }

  boolean isConfirmed() {
    return number > 0;
  }

  /** The probability that the target exists. */
  double existence(AssociationOptions options) {
    return 1 / (1 + StrictMath.exp(-score - options.priorLogOdds()));
  }

  /**
   * The share of its evidence that a tentative crossing is credited with. Rival crossings that race
   * to certainty settle on whichever was luckiest in its first scans. With few stations, a scan
   * says little about which is right, so the race is slowed until the luck has averaged out.
   */
  static double pace(int stations) {
    return Math.min(1, Math.max(3, stations) / FULL_PACE);
  }

  /**
   * The probability of existing with which it competes for detections. With few stations it is
   * never quite 1, so that a better track can displace it. A track that may be a ghost claims
   * little, so that its rivals live.
   */
  double claim(AssociationOptions options) {
    if (twoStation != null) {
      return 0;
    }

    double most =
        isConfirmed() && residuals.isSuspect()
            ? SUSPECT_CLAIM
            : residuals.areFew() ? DOUBTFUL_CLAIM : 1;
    return Math.min(existence(options), most);
  }

  /** Whether it is confirmed and probably exists, so that its detections should be passed on. */
  boolean isReportable(AssociationOptions options) {
    return isConfirmed()
        && score > Math.min(-options.priorLogOdds(), options.confirm() - 1)
        && (twoStation == null || twoStation.isLikely());
  }

  /** In bearing space, x is the bearing and y is 0. */
  Place place() {
    double[] mean = belief.merged().mean;
    return mean.length > 2 ? new Place(mean[0], mean[1]) : new Place(Angles.compass(mean[0]), 0);
  }

  @Override
  public Place indexedAt() {
    return indexed;
  }

  /** Must be followed by a rebuild of the neighbourhood that holds this track. */
  void reindex() {
    indexed = place();
  }

  void write(DataOutput out, Codec<Detection<T>> codec) throws IOException {
    belief.write(out);
    out.writeDouble(score);
    Codec.writeAll(detections, codec::write, out);
    Binary.writeCount(number, out);
    out.writeLong(lastHit);
    out.writeDouble(indexed.x());
    out.writeDouble(indexed.y());
    residuals.write(out);
    out.writeByte((origin != null ? 1 : 0) | (twoStation != null ? 2 : 0));
    if (origin != null) {
      origin.write(out);
    }
    if (twoStation != null) {
      twoStation.write(out);
    }
  }

  static <T> BernoulliTrack<T> read(DataInput in, Codec<Detection<T>> codec) throws IOException {
    BernoulliTrack<T> track =
        new BernoulliTrack<>(ImmBelief.read(in), in.readDouble(), Codec.readAll(codec::read, in));
    track.number = Binary.readCount(in);
    track.lastHit = in.readLong();
    track.indexed = new Place(in.readDouble(), in.readDouble());
    track.residuals.read(in);
    byte parts = in.readByte();
    track.origin = (parts & 1) == 0 ? null : KinematicGaussian.read(in);
    track.twoStation = (parts & 2) == 0 ? null : Deghoster.Evidence.read(in);
    return track;
  }
}
