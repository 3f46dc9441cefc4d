package io.risktrack.association.offset;

import io.risktrack.association.model.OffsetPrior;
import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** One unknown offset of one sensor, and its row of the evidence on all of them. */
public final class Offset {
  public final String sensor;

  /** Those of its {@code OffsetPrior}. */
  public final int index;

  final String name;

  /** Its row of the information matrix. Most offsets share no target, and so have no entry. */
  public final Map<Offset, Double> links = new LinkedHashMap<>();

  /** Its element of the information vector. */
  public double evidence;

  /** As its {@code OffsetPrior} had it. All other figures are relative to this. */
  public double stated;

  public double priorMean;
  public double priorVariance;
  public double mean;
  public double variance;

  /** When it began to be learnt. Earlier detections may have been made with another value. */
  public long since;

  Offset(String sensor, int index, String name) {
    this.name = name;
    this.sensor = sensor;
    this.index = index;
  }

  /** What the evidence and the prior together say of it, if all others are known. */
  public double precision() {
    return links.getOrDefault(this, 0.0) + 1 / priorVariance;
  }

  /** Whether the evidence has at least halved its sigma. */
  public boolean isLearnt() {
    return 4 * variance < priorVariance;
  }

  /** Follows a changed model, into which a user may well have copied what was learnt. */
  void conform(OffsetPrior prior) {
    double shift = prior.stated() - stated;
    if (shift != 0) {
      links.forEach((other, link) -> other.evidence -= link * shift);
      mean -= shift;
      priorMean = 0;
    }
    stated = prior.stated();
    priorVariance = prior.sigma() * prior.sigma();
  }

  /** Writes all but the links. */
  void write(DataOutput out) throws IOException {
    Binary.write(sensor, out);
    Binary.writeCount(index, out);
    Binary.write(name, out);
    Binary.write(new double[] {evidence, stated, priorMean, priorVariance, mean, variance}, out);
    out.writeLong(since);
  }

  static Offset read(DataInput in) throws IOException {
    Offset offset = new Offset(Binary.readText(in), Binary.readSize(in), Binary.readText(in));
    double[] numbers = Binary.readDoubles(in);
    offset.evidence = numbers[0];
    offset.stated = numbers[1];
    offset.priorMean = numbers[2];
    offset.priorVariance = numbers[3];
    offset.mean = numbers[4];
    offset.variance = numbers[5];
    offset.since = in.readLong();
    return offset;
  }
}
