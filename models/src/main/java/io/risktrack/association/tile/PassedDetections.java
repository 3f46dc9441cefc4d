package io.risktrack.association.tile;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.BitSet;

/** Remembers which of an area's recent detections have been given to a target. */
final class PassedDetections {
  /** It remembers at least this many detections, and this many steps. */
  private static final int LEAST = 1 << 16;

  private static final int STEPS = 128;

  private BitSet passed = new BitSet();
  private long first;
  private long largestStep;

  /** Takes note of a step, whose detections have the serial numbers up to this one. */
  void advance(long lastSerial, int count) {
    largestStep = Math.max(largestStep, count);
    long kept = Math.min(1 << 28, Math.max(LEAST, STEPS * largestStep));
    if (lastSerial - first > 2 * kept) {
      long shift = lastSerial - kept - first;
      passed = shift < passed.length() ? passed.get((int) shift, passed.length()) : new BitSet();
      first += shift;
    }
  }

  /** One that is too old to be remembered counts as passed, so that it cannot be passed twice. */
  boolean contains(long serial) {
    return serial < first || passed.get((int) (serial - first));
  }

  void add(long serial) {
    passed.set((int) (serial - first));
  }

  void write(DataOutput out) throws IOException {
    Binary.writeCount(first, out);
    Binary.writeCount(largestStep, out);
    Binary.write(passed.toByteArray(), out);
  }

  static PassedDetections read(DataInput in) throws IOException {
    PassedDetections detections = new PassedDetections();
    detections.first = Binary.readCount(in);
    detections.largestStep = Binary.readCount(in);
    detections.passed = BitSet.valueOf(Binary.readBytes(in));
    return detections;
  }
}
