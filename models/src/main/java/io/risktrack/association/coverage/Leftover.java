package io.risktrack.association.coverage;

import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A detection after the tracks have had their shares of it. It may help to start another. */
public final class Leftover<T> {
  public final Detection<T> detection;

  /** The probability that no track explains it. */
  public double free;

  /** Whether a track has taken it, so that no other may pass it on. */
  public boolean taken;

  private @Nullable List<Side<T>> sides;

  public Leftover(Detection<T> detection, double free, boolean taken) {
    this.detection = detection;
    this.free = free;
    this.taken = taken;
  }

  /** Whether it is unexplained enough to start a track. */
  public boolean mayStart() {
    return free >= 0.3;
  }

  public List<Side<T>> sides(SensorModel model) {
    sides = sides != null ? sides : model.sides(detection);
    return sides;
  }
}
