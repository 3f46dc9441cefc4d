package io.risktrack.filter.mixture;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Estimator;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.Tilt;
import io.risktrack.filter.kalman.Approximation;
import io.risktrack.filter.kalman.RiccatiEstimator;
import io.risktrack.filter.particle.WeightedSamples;
import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Measurement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.ejml.simple.SimpleMatrix;

/**
 * The exact filter for a linear model with a prior that is not Gaussian (Dey and Charalambous 1998,
 * Theorems 4.1 and 4.2). A target's state is a flag and the five {@link SufficientStatistics},
 * whatever the prior's size. Once the prior is forgotten (Theorem 4.3), it is the flag and a
 * Riccati filter's.
 */
public final class AnyPrior implements Estimator {
  /** The most axes of a box that may have a width. Beyond it, there are too few nodes on each. */
  public static final int MOST_AXES = 4;

  /** The prior's share of the covariance below which its shape no longer matters. */
  private static final double FORGOTTEN = 1e-7;

  private static final double REMEMBERING = 1;
  private static final double RICCATI = 0;

  private final StateSpace space;
  private final RiccatiEstimator riccati;
  private final SimpleMatrix centre;
  private final Function<SufficientStatistics, QuadratureNodes> nodes;

  private AnyPrior(
      StateSpace space, double[] centre, Function<SufficientStatistics, QuadratureNodes> nodes) {
    this.space = space;
    this.riccati = new RiccatiEstimator(space, Approximation.TANGENT);
    this.centre = Matrices.column(centre);
    this.nodes = nodes;
  }

  /** The estimator for a mixture, points or a box. */
  public static Estimator of(StateSpace space) {
    if (space.prior() instanceof Prior.Points prior) {
      double[] centre = prior.points()[0];
      double[][] offsets = new double[prior.weights().length][];
      Arrays.setAll(
          offsets,
          i ->
              Matrices.elements(Matrices.column(prior.points()[i]).minus(Matrices.column(centre))));
      QuadratureNodes fixed =
          new QuadratureNodes(
              offsets, Arrays.stream(prior.weights()).map(StrictMath::log).toArray());
      return new AnyPrior(space, centre, statistics -> fixed);
    }
    if (space.prior() instanceof Prior.Uniform box) {
      double[] centre = new double[box.lower().length];
      double[] half = new double[centre.length];
      Arrays.setAll(centre, i -> (box.upper()[i] + box.lower()[i]) / 2);
      Arrays.setAll(half, i -> (box.upper()[i] - box.lower()[i]) / 2);
      return new AnyPrior(space, centre, statistics -> BoxQuadrature.nodes(half, statistics));
    }
    return GaussianSum.exact(space);
  }

  @Override
  public String layout() {
    return "five statistics about " + Arrays.toString(Matrices.elements(centre));
  }

  @Override
  public Optional<First> start(Step step, long seed, Estimate estimate) {
    SufficientStatistics initial = SufficientStatistics.initial(centre);
    return Optional.of(
        new First(whole(initial, means(initial)), finish(initial, 0, step, estimate)));
  }

  @Override
  public Pass advance(double[] state, Step step, Estimate estimate) {
    Unpacker stored = new Unpacker(state);
    if (stored.number() == RICCATI) {
      Pass pass = riccati.advance(stored.array(state.length - 1), step, estimate);
      double[] next = new Packer().add(RICCATI).add(pass.state()).toArray();
      return new Pass(next, pass.own(), pass.evidence(), pass.weight());
    }
    SufficientStatistics predicted =
        SufficientStatistics.read(stored, space.dimension()).predict(space.mode(0), step.dt());
    return finish(predicted, stored.number(), step, estimate);
  }

  private Pass finish(
      SufficientStatistics predicted, double logRisk, Step step, Estimate estimate) {
    SufficientStatistics statistics = predicted;
    WeightedSamples means = means(statistics);
    List<Linearisation> evidence = new ArrayList<>();
    for (int i = 0; i < step.measurements().size(); i++) {
      Measurement measurement = step.measurements().get(i);
      Linearisation tangent = measurement.linearise(statistics.given().mean());
      Update update = Update.of(whole(statistics, means), tangent);
      if (estimate
          .innovations()
          .admit(
              i, measurement.instrument(), update.distance(), update.covariance().determinant())) {
        statistics = statistics.update(tangent);
        means = means(statistics);
        evidence.add(tangent);
      }
    }
    SimpleMatrix covariance = whole(statistics, means).covariance();
    SimpleMatrix weight = space.risk().weightFor(evidence, space.dimension());
    Tilt tilt =
        Tilt.forStep(
            statistics.given().covariance(), space.risk().theta(), weight, logRisk, estimate);
    SimpleMatrix own = means.estimate(tilt.matrix(), 1e-22);
    estimate.setRisk(estimate.theta(), estimate.logRisk() + means.tilt(tilt.matrix(), own));
    statistics = statistics.tilt(tilt, own);
    Packer state = new Packer();
    if (isForgotten(statistics)) {
      state.add(RICCATI).add(whole(statistics, means(statistics)));
    } else {
      statistics.write(state.add(REMEMBERING));
    }
    return new Pass(
        state.add(estimate.logRisk()).toArray(), new Gaussian(own, covariance), evidence, weight);
  }

  private WeightedSamples means(SufficientStatistics statistics) {
    return statistics.means(nodes.apply(statistics));
  }

  private static Gaussian whole(SufficientStatistics statistics, WeightedSamples means) {
    Gaussian spread = means.moments();
    return new Gaussian(spread.mean(), spread.covariance().plus(statistics.given().covariance()));
  }

  /** Whether no first state that the prior allows would now move the mean to speak of. */
  private boolean isForgotten(SufficientStatistics statistics) {
    WeightedSamples means = means(statistics);
    for (int i = 0; i < space.dimension(); i++) {
      DoubleSummaryStatistics span = Arrays.stream(means.column(i)).summaryStatistics();
      double width = span.getMax() - span.getMin();
      if (width * width > FORGOTTEN * statistics.given().covariance().get(i, i)) {
        return false;
      }
    }
    return true;
  }
}
