package io.risktrack.association.state;

import io.risktrack.association.index.Neighbourhood;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.Label;
import io.risktrack.association.offset.Support;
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
  public TrackBelief belief;
  public Detectability detectability;

  /** The log likelihood ratio of a target against clutter. */
  public double score;

  /** Counts from 1 within its tile; 0 while the track is tentative. */
  public long number;

  /** The times of its first detection, and of the last that was probably its own. */
  public long firstHit;

  public long lastHit;

  /** The belief at its start, while the track has yet to show that it moves. */
  public double @Nullable [] origin;

  /** The detections that it has taken and not yet passed on, oldest first. */
  public final List<Detection<T>> detections;

  /**
   * Whether its target has seemed to be silent or gone, and has not yet been surely heard again.
   */
  public boolean lapsed;

  /** Whether so few stations cover it that it may slide onto another target's bearings. */
  public boolean reviewed;

  /** That of its latest labelled detection. Only {@link TileState#label} sets it. */
  @Nullable Label label;

  public final Support<T> support = new Support<>();

  public boolean ended;
  private Place indexed;

  public BernoulliTrack(TrackBelief belief, double score, List<Detection<T>> detections) {
    this.belief = belief;
    this.detectability = new Detectability(belief.time());
    this.score = score;
    this.detections = new ArrayList<>(detections);
    this.firstHit = detections.isEmpty() ? belief.time() : detections.get(0).time();
    this.lastHit = belief.time();
    this.indexed = place();
  }

  public boolean isConfirmed() {
    return number > 0;
  }

  /** Whether it is tentative, has no label, and has had clearly more evidence against than for. */
  public boolean isFailing() {
    return !isConfirmed() && label == null && score <= -1;
  }

  public @Nullable Label label() {
    return label;
  }

  /** The probability that the target exists, which never rounds to 1. */
  public double existence() {
    return 1 / (1 + StrictMath.exp(-Math.min(score + AssociationOptions.PRIOR_LOG_ODDS, 30)));
  }

  /** Adds a likelihood ratio to the score. */
  public void credit(double ratio) {
    score += StrictMath.log(ratio);
  }

  /** In bearing space, x is the bearing and y is 0. */
  public Place place() {
    return belief.layout.place(belief.merged());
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
    detectability.write(out);
    Binary.writeCount(number, out);
    out.writeLong(firstHit);
    out.writeLong(lastHit);
    out.writeDouble(indexed.x());
    out.writeDouble(indexed.y());
    out.writeBoolean(lapsed);
    out.writeBoolean(reviewed);
    Binary.write(origin == null ? new double[0] : origin, out);
    support.write(out, codec);
    Label.write(label, out);
  }

  static <T> BernoulliTrack<T> read(
      DataInput in, StateLayout layout, Codec.Reader<Detection<T>> codec) throws IOException {
    BernoulliTrack<T> track =
        new BernoulliTrack<>(
            TrackBelief.read(in, layout), in.readDouble(), Codec.readAll(codec, in));
    track.detectability = Detectability.read(in);
    track.number = Binary.readCount(in);
    track.firstHit = in.readLong();
    track.lastHit = in.readLong();
    track.indexed = new Place(in.readDouble(), in.readDouble());
    track.lapsed = in.readBoolean();
    track.reviewed = in.readBoolean();
    double[] origin = Binary.readDoubles(in);
    track.origin = origin.length == 0 ? null : origin;
    track.support.read(in, codec);
    track.label = Label.read(in);
    return track;
  }
}
