package io.risktrack.association.coverage;

import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.SensorOptions;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The chance that one sensor detects a target, by the target's place. What the model states is
 * taken as it is, and the rest is learnt.
 */
public final class CoverageModel {
  /** The share of the usual chance that remains where the sensor has shown no sign of seeing. */
  private static final double UNSEEN = 0.1;

  /** The share that is assumed, at first, of a bearing sensor whose range is not stated. */
  private static final double UNSURE = 0.55;

  /** Tracks this much beyond a learnt reach are still tried, so that the reach can grow. */
  private static final double BEYOND = 1.4;

  public final ValueExtent extent;
  private final DetectionRates rates;

  /** For a sensor of bearings, how far it is assumed to see until confirmed tracks show more. */
  public double assumedReach = Double.POSITIVE_INFINITY;

  public CoverageModel(int values) {
    this(new ValueExtent(values), new DetectionRates());
  }

  private CoverageModel(ValueExtent extent, DetectionRates rates) {
    this.extent = extent;
    this.rates = rates;
  }

  /**
   * How far a sensor of bearings may see.
   *
   * @param pooled the rates of all such sensors of the tile, which are each one's prior
   */
  public double reach(SensorModel model, DetectionRates pooled) {
    return model.options().hasRange()
        ? model.options().farthest()
        : Math.max(assumedReach, BEYOND * Math.max(rates.reach(), pooled.reach()));
  }

  /**
   * The chance of detection, by place alone. Multiply it by {@link #viewFactor}.
   *
   * @param spread one sigma of the target's position
   */
  public double detection(
      SensorModel model, DetectionRates pooled, Place at, double[] state, double spread) {
    SensorOptions options = model.options();
    if (model.locus() == Locus.NONE) {
      return options.detection();
    }
    double stated = options.covers(state[0] - at.x(), state[1] - at.y(), spread);
    if (stated == 0 || options.hasRange()) {
      return stated * options.detection();
    }
    double range = range(at, state);
    double prior =
        model.locus() == Locus.POINT
            ? options.detection()
            : pooled.rate(range, options.detection() * (range <= assumedReach ? UNSURE : UNSEEN));
    return stated
        * Math.max(
            UNSEEN / 5 * options.detection(),
            Math.min(options.detection(), rates.rate(range, prior)));
  }

  /** 1 if the sensor seems to look where a target would give these values, and otherwise little. */
  public double viewFactor(SensorModel model, double @Nullable [] expected) {
    return expected != null && extent.contains(expected, model) ? 1 : UNSEEN;
  }

  /** Learns from a scan of a confirmed track. See {@link DetectionRates#add}. */
  public void learn(
      SensorModel model,
      DetectionRates pooled,
      Place at,
      double[] state,
      double weight,
      double hit) {
    if (!model.options().hasRange() && model.locus() != Locus.NONE) {
      rates.add(range(at, state), weight, hit);
      if (model.isPassive()) {
        pooled.add(range(at, state), weight, hit);
      }
    }
  }

  public static double range(Place at, double[] state) {
    return at.distance(new Place(state[0], state[1]));
  }

  void write(DataOutput out) throws IOException {
    extent.write(out);
    rates.write(out);
    out.writeDouble(assumedReach);
  }

  static CoverageModel read(DataInput in) throws IOException {
    CoverageModel coverage = new CoverageModel(ValueExtent.read(in), DetectionRates.read(in));
    coverage.assumedReach = in.readDouble();
    return coverage;
  }
}
