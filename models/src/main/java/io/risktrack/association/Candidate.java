package io.risktrack.association;

import io.risktrack.filter.kalman.Planar;
import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A track as association knows it: tentative at first, with a number once it is confirmed. */
final class Candidate<T> {
  static final double[] NOTHING = {};

  /** A {@link Planar} Gaussian, at the time of the last detection. */
  double[] belief = NOTHING;

  long time;

  long number;
  double score;

  /** The belief at the start, while the track is tentative and must show that it moves. */
  double[] anchor = NOTHING;

  /** For a track of crossed bearings, each sensor's cost of its misses in a row. Else empty. */
  double[] doubts = NOTHING;

  /** For such a track, each sensor's running mean of its innovations, in sigmas. */
  double[] leans = NOTHING;

  /** For such a track, the serial number of the last detection that it took from each sensor. */
  double[] taken = NOTHING;

  /** The latest detections of a tentative track. */
  final List<Area.Held<T>> history = new ArrayList<>(2);

  boolean ended;

  boolean isConfirmed() {
    return number > 0;
  }

  boolean isCrossing() {
    return doubts.length > 0;
  }

  void write(DataOutput out, Area.Codec<T> codec) throws IOException {
    out.writeLong(time);

    Binary.writeCount(number, out);
    out.writeDouble(score);
    for (double[] values : List.of(belief, anchor, doubts, leans, taken)) {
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
    track.doubts = Binary.readDoubles(in);
    track.leans = Binary.readDoubles(in);
    track.taken = Binary.readDoubles(in);
    track.history.addAll(Area.Held.read(in, codec));
    return track;
  }
}
