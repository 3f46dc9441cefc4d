package io.risktrack.association.offset;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * What one tile believes of one sensor's offsets. The arrays follow its {@code OffsetPrior}s.
 *
 * @param time that of its latest scan
 * @param offsets beyond the stated ones
 * @param sigmas 0 for an offset that is not learnt
 * @param jumps by how much each has just jumped; empty if none has
 */
public record OffsetReport(
    String sensor, long time, double[] offsets, double[] sigmas, double[] jumps) {
  public void write(DataOutput out) throws IOException {
    Binary.write(sensor, out);
    out.writeLong(time);
    Binary.write(offsets, out);
    Binary.write(sigmas, out);
    Binary.write(jumps, out);
  }

  public static OffsetReport read(DataInput in) throws IOException {
    return new OffsetReport(
        Binary.readText(in),
        in.readLong(),
        Binary.readDoubles(in),
        Binary.readDoubles(in),
        Binary.readDoubles(in));
  }
}
