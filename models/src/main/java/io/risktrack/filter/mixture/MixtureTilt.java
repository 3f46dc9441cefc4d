package io.risktrack.filter.mixture;

import io.risktrack.filter.Newton;
import io.risktrack.filter.Tilt;
import io.risktrack.gaussian.Component;
import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.simple.SimpleMatrix;

/**
 * The risk-sensitive estimate of a Gaussian sum, and the sum tilted by that estimate's cost.
 *
 * @param logRisk the logarithm of the step's expected cost
 */
record MixtureTilt(SimpleMatrix estimate, List<Component> tilted, double logRisk) {
  /** Empty if any component breaks down. */
  static Optional<MixtureTilt> of(List<Component> parts, double theta, SimpleMatrix weight) {
    Component whole = Component.merge(parts);
    SimpleMatrix root = Matrices.root(weight.scale(Math.abs(theta)));
    if (root.getNumCols() == 0) {
      return Optional.of(new MixtureTilt(whole.belief().mean(), parts, 0));
    }
    List<Tilt> tilts = new ArrayList<>();
    for (Component part : parts) {
      Tilt.of(part.belief().covariance(), theta, weight).ifPresent(tilts::add);
    }
    if (tilts.size() < parts.size()) {
      return Optional.empty();
    }
    // The search stays within the range of W, along a basis in which θW is the identity.
    SimpleMatrix basis = Matrices.solve(root.transpose().mult(root), root.transpose());
    SimpleMatrix mean = whole.belief().mean();
    UnaryOperator<SimpleMatrix> state = offset -> mean.plus(basis.transpose().mult(offset));
    double sign = Math.signum(theta);
    SimpleMatrix best =
        Newton.minimise(
            offset -> local(parts, tilts, state.apply(offset), basis, sign),
            sign,
            new SimpleMatrix(root.getNumCols(), 1),
            1e-22);
    SimpleMatrix point = state.apply(best);
    List<Component> tilted = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      Gaussian belief = tilts.get(i).apply(parts.get(i).belief(), point);
      tilted.add(new Component(logWeight(parts.get(i), tilts.get(i), point), belief));
    }
    // The tilted mean equals the optimum within the range of W, and settles the other directions.
    Component result = Component.merge(tilted);
    return Optional.of(
        new MixtureTilt(result.belief().mean(), tilted, result.logWeight() - whole.logWeight()));
  }

  private static double logWeight(Component part, Tilt tilt, SimpleMatrix point) {
    return part.logWeight() + tilt.logRisk() + tilt.excess(part.belief().mean(), point);
  }

  private static Newton.Local local(
      List<Component> parts,
      List<Tilt> tilts,
      SimpleMatrix point,
      SimpleMatrix basis,
      double sign) {
    double[] logs = new double[parts.size()];
    Arrays.setAll(logs, i -> logWeight(parts.get(i), tilts.get(i), point));
    double[] weights = LogWeights.weights(logs);
    SimpleMatrix stiffness = Matrices.zeros(point.getNumRows());
    List<Gaussian> slopes = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      SimpleMatrix matrix = tilts.get(i).matrix().scale(sign);
      SimpleMatrix slope = basis.mult(matrix.mult(point.minus(parts.get(i).belief().mean())));
      slopes.add(new Gaussian(slope, Matrices.zeros(basis.getNumRows())));
      stiffness = stiffness.plus(weights[i], matrix);
    }
    return new Newton.Local(
        LogWeights.sum(logs),
        Gaussian.moments(weights, slopes),
        Matrices.sandwich(basis, stiffness));
  }
}
