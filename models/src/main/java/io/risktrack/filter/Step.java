package io.risktrack.filter;

import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Measurement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.ejml.simple.SimpleMatrix;

/**
 * All of a target's measurements with one time, in the order in which they are applied.
 *
 * @param dt the seconds since the target's last step; 0 on the first
 * @param earlier recent steps that may help to start a track, each with the seconds from this step
 *     to it, which are negative
 */
public record Step(double dt, List<Measurement> measurements, List<Step> earlier) {

  /**
   * The share by which a gradient may change within one sigma. For a bearing or a range, that is
   * the sigma of the place over the distance from the sensor.
   */
  private static final double BEND = 0.03;

  /** A step with nothing kept from before it. */
  public Step(double dt, List<Measurement> measurements) {
    this(dt, measurements, List.of());
  }

  public static Step of(double dt, Measurement... measurements) {
    return new Step(dt, List.of(measurements));
  }

  /** Whether it has a bearing, a distance or a measurement with two sides. */
  public boolean isUnplaced() {
    return measurements.stream().anyMatch(Step::isUnplaced);
  }

  private static boolean isUnplaced(Measurement measurement) {
    return measurement.isAmbiguous()
        || measurement.isDistance()
        || measurement.instrument().sensor().locus() == Locus.LINE;
  }

  /** Whether one of those meets a belief that is too wide for one tangent to serve all of it. */
  public boolean bendsOver(Supplier<Gaussian> predicted) {
    Gaussian belief = null;
    for (int i = 0; i < measurements.size(); i++) {
      if (isUnplaced(measurements.get(i))) {
        belief = belief == null ? predicted.get() : belief;
        if (bends(measurements.get(i), belief)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean bends(Measurement measurement, Gaussian belief) {
    double[] point = Matrices.elements(belief.mean());
    SimpleMatrix slope = measurement.instrument().jacobian(point, measurement.at()).getRow(0);
    for (int i = 0; i < point.length; i++) {
      point[i] += Math.sqrt(belief.covariance().get(i, i));
      SimpleMatrix there = measurement.instrument().jacobian(point, measurement.at()).getRow(0);
      if (there.minus(slope).normF() > BEND * slope.normF()) {
        return true;
      }
      point[i] = belief.mean().get(i);
    }
    return false;
  }

  /**
   * The measurements that passed their gates, linearised at a belief's mean. One that its tails
   * discount has its noise widened to match.
   */
  public List<Linearisation> evidence(Gaussian belief, Innovations innovations) {
    List<Linearisation> evidence = new ArrayList<>();
    for (int i = 0; i < measurements.size(); i++) {
      Instrument instrument = measurements.get(i).instrument();
      if (!innovations.isOutlier(i)) {
        Linearisation tangent = measurements.get(i).linearise(belief.mean());
        evidence.add(
            instrument.hasTails()
                ? Update.of(belief, tangent).withTails(instrument).measurement()
                : tangent);
      }
    }
    return evidence;
  }
}
