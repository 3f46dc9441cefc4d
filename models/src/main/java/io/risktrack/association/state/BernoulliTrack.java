package io.risktrack.association.state;

import io.risktrack.association.index.Neighbourhood;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.Detection;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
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
public final class BernoulliTrack<T> implements Neighbourhood.Member {
  /** A tentative crossing gets its full evidence from this many stations. */
  private static final double FULL_EVIDENCE = 12;

  /**
   * The most that a track claims when few stations see it, and when their bearings fit it badly.
   */
  private static final double DOUBTFUL_CLAIM = 0.9;

  private static final double SUSPECT_CLAIM = 0.03;

  public TrackBelief belief;

  /** The log likelihood ratio of a target against clutter, capped so that old evidence fades. */
  public double score;

  /** Counts from 1 within its tile; 0 while the track is tentative. */
  public long number;

  /** The time of the last detection that was probably its own. */
  public long lastHit;

  /** The belief at its start, while the track has yet to show that it moves. */
  public double @Nullable [] origin;

  /** Not null while only two stations' bearings support it, so that it may well be a ghost. */
  public @Nullable TwoStationEvidence twoStation;

  /** The detections that it has taken and not yet passed on, oldest first. */
  public final List<Detection<T>> detections;

  public final StationResiduals residuals = new StationResiduals();

  public boolean ended;
  private Place indexed;

  public BernoulliTrack(TrackBelief belief, double score, List<Detection<T>> detections) {
    this.belief = belief;
    this.score = score;
    this.detections = new ArrayList<>(detections);
    this.lastHit = belief.time();
    this.indexed = place();
  }

  public boolean isConfirmed() {
    return number > 0;
  }

  /** The probability that the target exists. */
  public double existence(AssociationOptions options) {
    return 1 / (1 + StrictMath.exp(-score - options.priorLogOdds()));
  }

  /**
   * The share of its evidence that a tentative crossing is credited with. With few stations, one
   * scan says little about which of several rival crossings is right, and at full credit the one
   * that noise favoured at first would win.
   */
  public static double tempering(int stations) {
    return Math.min(1, Math.max(3, stations) / FULL_EVIDENCE);
  }

  /**
   * The probability of existing with which it competes for detections. With few stations it is
   * never quite 1, so that a better track can displace it. A track that may be a ghost claims
   * little, so that its rivals live.
   */
  public double claim(AssociationOptions options) {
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
  public boolean isReportable(AssociationOptions options) {
    return isConfirmed()
        && score > Math.min(-options.priorLogOdds(), options.confirm() - 1)
        && (twoStation == null || twoStation.isLikely());
  }

  /** In bearing space, x is the bearing and y is 0. */
  public Place place() {
    return belief.layout.place(belief.merged);
  }

  @Override
  public Place indexedAt() {
    return indexed;
  }

  /** Must be followed by a rebuild of the neighbourhood that holds this track. */
  public void reindex() {
    indexed = place();
  }

  void write(DataOutput out, Codec.Writer<Detection<T>> codec) throws IOException {
    belief.write(out);
    out.writeDouble(score);
    Codec.writeAll(detections, codec, out);
    Binary.writeCount(number, out);
    out.writeLong(lastHit);
    out.writeDouble(indexed.x());
    out.writeDouble(indexed.y());
    residuals.write(out);
    out.writeByte((origin != null ? 1 : 0) | (twoStation != null ? 2 : 0));
    if (origin != null) {
      Binary.write(origin, out);
    }
    if (twoStation != null) {
      twoStation.write(out);
    }
  }

  /** The layout is null in format 2. */
  static <T> BernoulliTrack<T> read(
      DataInput in, @Nullable StateLayout layout, Codec.Reader<Detection<T>> codec)
      throws IOException {
    BernoulliTrack<T> track =
        new BernoulliTrack<>(
            layout == null ? TrackBelief.readFormat2(in) : TrackBelief.read(in, layout),
            in.readDouble(),
            Codec.readAll(codec, in));
    track.number = Binary.readCount(in);
    track.lastHit = in.readLong();
    track.indexed = new Place(in.readDouble(), in.readDouble());
    track.residuals.read(in);
    byte parts = in.readByte();
    if ((parts & 1) != 0) {
      double[] origin = Binary.readDoubles(in);
      track.origin = layout == null ? TrackBelief.pack(origin, in) : origin;
    }
    track.twoStation = (parts & 2) == 0 ? null : TwoStationEvidence.read(in);
    return track;
  }
}
