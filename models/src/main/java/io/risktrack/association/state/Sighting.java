package io.risktrack.association.state;

import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * Where a track's target was at its latest detection, by which it may be recognised later.
 *
 * @param branches a Gaussian for each weight
 */
public record Sighting(long time, double[] weights, List<double[]> branches) {
  public void write(DataOutput out) throws IOException {
    out.writeLong(time);
    Binary.write(weights, out);
    Codec.writeAll(branches, Binary::write, out);
  }

  public static Sighting read(DataInput in) throws IOException {
    return new Sighting(
        in.readLong(), Binary.readDoubles(in), Codec.readAll(Binary::readDoubles, in));
  }
}
