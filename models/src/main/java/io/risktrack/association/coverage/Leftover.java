package io.risktrack.association.coverage;

import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A detection after the tracks have had their shares of it. It may help to start another. */
public final class Leftover<T> {
  public final Detection<T> detection;

  /** The probability that no track explains it. */
  public double free;

  /** Whether a track has taken it, so that no other may pass it on. */
  public boolean taken;

  /** The number of that track, if it is open to review; otherwise 0. */
  public long holder;

  private @Nullable List<Side<T>> sides;

  /** What its {@link PastScan} needs to rule it out of a gate, once that has been asked. */
  double first;

  double slack = Double.NaN;

  public Leftover(Detection<T> detection, double free, boolean taken) {
    this.detection = detection;
    this.free = free;
    this.taken = taken;
  }

  /** Whether it is more likely unexplained than not. */
  public boolean mayStart() {
    return free > 0.5;
  }

  /** Gives it wholly to a track. */
  public void take() {
    taken = true;
    free = 0;
  }

  /** A copy that is wholly unexplained. */
  public Leftover<T> released(SensorModel model) {
    Leftover<T> copy = new Leftover<>(detection, 1, taken);
    copy.holder = holder;
    copy.sides = sides(model);
    return copy;
  }

  public List<Side<T>> sides(SensorModel model) {
    sides = sides != null ? sides : model.sides(detection);
    return sides;
  }

  void write(DataOutput out, Codec.Writer<Detection<T>> codec) throws IOException {
    codec.write(detection, out);
    out.writeDouble(free);
    out.writeBoolean(taken);

    Binary.writeCount(holder, out);
  }

  static <T> Leftover<T> read(DataInput in, int format, Codec.Reader<Detection<T>> codec)
      throws IOException {
    Leftover<T> leftover = new Leftover<>(codec.read(in), in.readDouble(), in.readBoolean());

    leftover.holder = format < 3 ? 0 : Binary.readCount(in);
    return leftover;
  }
}
