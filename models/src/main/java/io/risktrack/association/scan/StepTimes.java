package io.risktrack.association.scan;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * When one step of an area is, in microseconds.
 *
 * @param start the time of its first detection
 * @param end the time of its last
 * @param coast how long a track may go without a detection
 */
public record StepTimes(long start, long end, long coast) {
  public void write(DataOutput out) throws IOException {
    out.writeLong(start);
    out.writeLong(end);
    out.writeLong(coast);
  }

  public static StepTimes read(DataInput in) throws IOException {
    return new StepTimes(in.readLong(), in.readLong(), in.readLong());
  }
}
