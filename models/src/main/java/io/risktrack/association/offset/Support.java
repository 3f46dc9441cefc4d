package io.risktrack.association.offset;

import io.risktrack.association.model.Detection;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What calibration keeps of one track: which sensors hold it up, and how far their offsets may move
 * it.
 */
public final class Support<T> {
  /** Its detections since the last round. */
  public final List<Detection<T>> recent = new ArrayList<>(0);

  /** The covariance of its place that comes of the offsets. It is empty until that is known. */
  public double[] misplacement = {};

  private String latest = "";
  private long latestTime = Long.MIN_VALUE;
  private long otherTime = Long.MIN_VALUE;

  /** Takes note of a detection that the track has taken, and keeps it as evidence if asked. */
  public void add(Detection<T> detection, boolean kept) {
    if (!latest.equals(detection.raw().sensor())) {
      latest = detection.raw().sensor();
      otherTime = latestTime;
    }
    latestTime = detection.time();
    if (kept) {
      recent.add(detection);
    }
  }

  /** When a sensor other than this one last detected the track. */
  public long besides(String sensor) {
    return latest.equals(sensor) ? otherTime : latestTime;
  }

  public void write(DataOutput out, Codec.Writer<Detection<T>> codec) throws IOException {
    Codec.writeAll(recent, codec, out);
    Binary.write(misplacement, out);
    Binary.write(latest, out);
    out.writeLong(latestTime);
    out.writeLong(otherTime);
  }

  public void read(DataInput in, Codec.Reader<Detection<T>> codec) throws IOException {
    recent.addAll(Codec.readAll(codec, in));
    misplacement = Binary.readDoubles(in);
    latest = Binary.readText(in);
    latestTime = in.readLong();
    otherTime = in.readLong();
  }
}
