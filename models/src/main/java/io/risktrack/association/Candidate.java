package io.risktrack.association;

import io.risktrack.filter.kalman.PlanarGaussian;
import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A track as association knows it: tentative at first, with a number once it is confirmed. */
final class Candidate<T> {
  static final double[] NOTHING = {};

  /** A tentative track keeps at least this many detections, of which others may claim some. */
  private static final int EVIDENCE = 4;

  /** A {@link PlanarGaussian} Gaussian, at the time of the last detection. */
  double[] belief = NOTHING;

  long time;

  long number;
  double score;

  /** The belief at the start, while the track is tentative and must show that it moves. */
  double[] anchor = NOTHING;

  /** Where bearings cross, each sensor's running mean of its innovations, in sigmas. Else empty. */
  double[] leans = NOTHING;

  /** Likewise, the serial number of the last detection that it took from each sensor. */
  double[] taken = NOTHING;

  /** The latest detections of a tentative track. */
  final List<Area.Held<T>> history = new ArrayList<>(2);

  boolean ended;

  static <T> Candidate<T> begin(
      double[] belief, long time, List<Area.Held<T>> detections, AssociationOptions options) {
    Candidate<T> track = new Candidate<>();
    track.belief = belief;
    track.anchor = Double.isNaN(options.travel()) ? NOTHING : belief.clone();
    track.time = time;
    track.history.addAll(detections);
    return track;
  }

  boolean isConfirmed() {
    return number > 0;
  }

  /** Passes a detection on, or keeps it until the track is confirmed. */
  void take(Area.Held<T> held, AssociationOptions options, Associator.Listener<T> listener) {
    if (isConfirmed()) {
      listener.assigned(number, held.payload());
      return;
    }
    history.add(held);
    if (history.size() > Math.max(options.history(), EVIDENCE)) {
      history.remove(0);
    }
  }

  /** A long past must not keep a track alive once its target has gone. */
  void capScore(AssociationOptions options) {
    score = Math.min(score, options.confirm() + (isConfirmed() ? 0 : options.drop()));
  }

  void makeRoomFor(int sensors) {
    if (leans.length < sensors) {
      leans = Arrays.copyOf(leans, sensors);
      taken = Arrays.copyOf(taken, sensors);
    }
  }

  void write(DataOutput out, Area.Codec<T> codec) throws IOException {
    out.writeLong(time);
    Binary.writeCount(number, out);
    out.writeDouble(score);
    for (double[] values : List.of(belief, anchor, leans, taken)) {
      Binary.write(values, out);
    }
    Area.Held.write(history, out, codec);
  }

  static <T> Candidate<T> read(DataInput in, Area.Codec<T> codec) throws IOException {
    Candidate<T> track = new Candidate<>();
    track.time = in.readLong();
    track.number = Binary.readCount(in);
    track.score = in.readDouble();
    track.belief = Binary.readDoubles(in);
    track.anchor = Binary.readDoubles(in);
    track.leans = Binary.readDoubles(in);
    track.taken = Binary.readDoubles(in);
    track.history.addAll(Area.Held.read(in, codec));
    return track;
  }
}
