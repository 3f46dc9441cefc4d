package io.risktrack.filter;

import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Measurement;
import java.util.ArrayList;
import java.util.List;

/**
 * All of a target's measurements with one time, in the order in which they are applied.
 *
 * @param dt the seconds since the target's last step; 0 on the first
 * @param earlier recent steps that may help to start a track, each with the seconds from this step
 *     to it, which are negative
 */
public record Step(double dt, List<Measurement> measurements, List<Step> earlier) {

  /** A step with nothing kept from before it. */
  public Step(double dt, List<Measurement> measurements) {
    this(dt, measurements, List.of());
  }

  public static Step of(double dt, Measurement... measurements) {
    return new Step(dt, List.of(measurements));
  }

  /**
   * Whether a measurement leaves its target anywhere along a line or a curve, or on either side. A
   * belief may then be far too wide for one tangent to serve all of it.
   */
  public boolean isUnplaced() {
    for (int i = 0; i < measurements.size(); i++) {
      Measurement each = measurements.get(i);
      if (each.isAmbiguous()
          || each.isDistance()
          || each.instrument().sensor().locus() == Locus.LINE) {
        return true;
      }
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
