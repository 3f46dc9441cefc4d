package io.risktrack.association.state;

import io.risktrack.association.model.Detection;
import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.Packer;
import java.io.DataInput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/** Reads a track as format 2 stored it. */
final class Format2Track {
  private Format2Track() {}

  /** Empty for a tentative crossing. Most were ghosts, and the others are soon found again. */
  static <T> Optional<BernoulliTrack<T>> read(DataInput in, Codec.Reader<Detection<T>> codec)
      throws IOException {
    BernoulliTrack<T> track =
        new BernoulliTrack<>(belief(in), in.readDouble(), Codec.readAll(codec, in));
    track.number = Binary.readCount(in);
    track.lastHit = in.readLong();
    skip(2, in);
    int stations = Binary.readSize(in);
    for (int i = 0; i < stations; i++) {
      Binary.readText(in);
      skip(3, in);
    }
    byte parts = in.readByte();
    track.origin = (parts & 1) == 0 ? null : pack(Binary.readDoubles(in), in);
    boolean ofTwoStations = (parts & 2) != 0;
    if (ofTwoStations) {
      Binary.readCount(in);
      skip(2, in);
      for (int i = 0; i < 2; i++) {
        Binary.readText(in);
        skip(2, in);
      }
    }
    return Optional.of(track)
        .filter(any -> track.isConfirmed() || (stations == 0 && !ofTwoStations));
  }

  private static void skip(int numbers, DataInput in) throws IOException {
    in.readFully(new byte[numbers * Long.BYTES]);
  }

  /** It had a calm and a lively mode, and the chance of the second. */
  private static TrackBelief belief(DataInput in) throws IOException {
    double[] mean = Binary.readDoubles(in);
    StateLayout layout = StateLayout.kinematic(mean.length / 2, 2);
    double[][] modes = {pack(mean, in), pack(Binary.readDoubles(in), in)};
    double lively = in.readDouble();
    double[] merged = modes[0].clone();
    new GaussianKernel(layout.names().size()).blend(merged, modes[0], modes[1], lively);
    return new TrackBelief(
        layout,
        List.of(new TrackBelief.Branch(new double[] {1 - lively, lively}, modes, merged)),
        in.readLong());
  }

  /** Reads the full covariance that followed a mean. Bearing space had no y or vy. */
  private static double[] pack(double[] mean, DataInput in) throws IOException {
    SimpleMatrix spread =
        mean.length == 2
            ? new SimpleMatrix(4, 2, true, 1, 0, 0, 0, 0, 1, 0, 0)
            : SimpleMatrix.identity(mean.length);
    SimpleMatrix covariance =
        new SimpleMatrix(mean.length, mean.length, true, Binary.readDoubles(in));
    return Packer.of(
        new Gaussian(spread.mult(Matrices.column(mean)), Matrices.sandwich(spread, covariance)));
  }
}
