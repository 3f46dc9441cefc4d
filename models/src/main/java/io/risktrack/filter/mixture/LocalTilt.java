package io.risktrack.filter.mixture;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Risk;
import io.risktrack.filter.Tilt;
import io.risktrack.gaussian.Component;
import io.risktrack.gaussian.Hypothesis;
import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.sensor.Linearisation;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.simple.SimpleMatrix;

/**
 * One step's tilt of components that may lie far apart. Each is widened about its own mean, and
 * keeps its weight. One W about one estimate would reward the components that are farthest from it,
 * and push them farther still.
 */
final class LocalTilt {
  private final Risk risk;
  private double logRisk;
  private boolean brokeDown;

  LocalTilt(Risk risk) {
    this.risk = risk;
  }

  /**
   * Tilts the components that a measurement has just made. The sensor's W is taken along the
   * tangent of each one's own update, so any theta below 1 takes back less than the measurement
   * gave.
   *
   * @param tangents one for each component
   */
  List<Hypothesis> afterMeasurement(List<Hypothesis> hypotheses, List<Linearisation> tangents) {
    Iterator<Linearisation> next = tangents.iterator();
    return risk.weight() == null
        ? apply(hypotheses, size -> next.next().information())
        : hypotheses;
  }

  /** Tilts by a fixed W, if the model has one, and notes the step's risk in the estimate. */
  List<Hypothesis> afterStep(List<Hypothesis> hypotheses, double before, Estimate estimate) {
    List<Hypothesis> tilted =
        risk.weight() == null
            ? hypotheses
            : apply(hypotheses, size -> risk.weightFor(List.of(), size));
    estimate.setRisk(brokeDown ? 0 : risk.theta(), before + logRisk);
    if (brokeDown) {
      estimate.setBreakdown(Tilt.BREAKDOWN);
    }
    return tilted;
  }

  private List<Hypothesis> apply(List<Hypothesis> hypotheses, IntFunction<SimpleMatrix> weight) {
    double[] logs = Component.logWeights(Hypothesis.components(hypotheses));
    double total = LogWeights.sum(logs);
    List<Hypothesis> tilted = new ArrayList<>();
    int index = 0;
    for (Hypothesis hypothesis : hypotheses) {
      List<Component> modes = new ArrayList<>();
      for (Component mode : hypothesis.modes()) {
        Gaussian belief = mode.belief();
        Optional<Tilt> tilt =
            Tilt.of(belief.covariance(), risk.theta(), weight.apply(belief.dimension()));
        if (tilt.isEmpty()) {
          brokeDown = true;
          return hypotheses;
        }
        logs[index++] += tilt.get().logRisk();
        modes.add(new Component(mode.logWeight(), tilt.get().apply(belief, belief.mean())));
      }
      tilted.add(new Hypothesis(modes));
    }
    logRisk += LogWeights.sum(logs) - total;
    return tilted;
  }
}
