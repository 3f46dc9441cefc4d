package io.risktrack.filter.smooth;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.gaussian.Component;
import io.risktrack.gaussian.Imm;
import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import io.risktrack.motion.Motion;
import io.risktrack.motion.Switching;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.spatial.Axes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The Rauch–Tung–Striebel smoother, in one mode of motion or several. Where the model is not
 * linear, or has tails, it is run again about its own result until that settles, which is
 * Gauss–Newton on the whole track (Bell 1994).
 *
 * <p>An anchor is a flag, and each mode's log weight and Gaussian. The flag says that the track
 * started from a lone bearing.
 */
public final class GaussianSmoother implements Smoother {
  private static final int MOST_ROUNDS = 25;

  /** A track has settled when no component moves by more than this share of its sigma. */
  private static final double SETTLED = 0.02;

  private final StateSpace space;

  /** Of the whole state, biases included. */
  private final Switching motion;

  public GaussianSmoother(StateSpace space) {
    this.space = space;
    this.motion = space.motion().with(space.biases());
  }

  @Override
  public int mostSteps() {
    return 50_000;
  }

  @Override
  public double[] anchor(Estimate estimate, boolean first) {
    boolean vague =
        first && space.prior() instanceof FirstMeasurement prior && prior.range() != null;
    return pack(
        vague,
        IntStream.range(0, motion.modes().size())
            .mapToObj(
                mode ->
                    new Component(StrictMath.log(space.motion().share(mode)), estimate.belief()))
            .toList());
  }

  private static double[] pack(boolean vague, List<Component> modes) {
    Packer numbers = new Packer().add(vague ? 1 : 0);
    modes.forEach(mode -> numbers.add(mode.logWeight()).add(mode.belief()));
    return numbers.toArray();
  }

  @Override
  public double[] guess(Estimate estimate) {
    return estimate.belief().centre();
  }

  @Override
  public IntFunction<Smoothed> smooth(double[] anchor, List<Step> steps, List<double[]> guesses) {
    Unpacker stored = new Unpacker(anchor);
    boolean vague =
        stored.count() == 1
            && steps.get(0).measurements().stream()
                .allMatch(measurement -> measurement.instrument().sensor().locus() == Locus.LINE);
    List<Component> start = new ArrayList<>();
    while (stored.hasMore()) {
      start.add(new Component(stored.number(), stored.gaussian(space.dimension())));
    }
    boolean exact =
        motion.modes().stream().allMatch(Motion::isLinear)
            && steps.stream()
                .flatMap(step -> step.measurements().stream())
                .allMatch(
                    measurement ->
                        measurement.instrument().sensor().isLinear()
                            && !measurement.instrument().hasTails());
    List<SimpleMatrix> path =
        vague
            ? backtrack(Component.merge(start).belief(), steps, guesses.get(guesses.size() - 1))
            : guesses.stream().map(Matrices::column).toList();
    Imm imm = new Imm(motion);
    double lastMove = Double.POSITIVE_INFINITY;
    for (int round = 1; ; round++) {
      Sweep sweep = new Sweep(imm, vague ? unbound(start) : start, vague, steps, path);
      double move = sweep.distanceFrom(path);
      if (exact || move < SETTLED || round == MOST_ROUNDS) {
        return k ->
            new Smoothed(
                estimate -> estimate.setBelief(sweep.smoothed(k)),
                () -> pack(false, sweep.filtered(k)),
                sweep.smoothed(k).centre());
      }
      // A step that is no shorter than the last is overshooting.
      path = sweep.blend(path, move < lastMove ? 1 : 0.5);
      lastMove = move;
    }
  }

  /**
   * A bank's first belief has the bearing's tangents at every range in it. This keeps only its
   * breadth, so that the first measurements can be applied again at the range that the track turns
   * out to have.
   */
  private List<Component> unbound(List<Component> start) {
    Gaussian belief = Component.merge(start).belief();
    Axes axes = Axes.of(space.motion().state());
    double[] spread = ((FirstMeasurement) space.prior()).spread();
    double breadth = axes.placeVariance(belief, axes.dimensions());
    SimpleMatrix mean = belief.mean().copy();
    SimpleMatrix covariance = Matrices.zeros(belief.dimension());
    for (int i = 0; i < belief.dimension(); i++) {
      int component = i;
      boolean placed = Arrays.stream(axes.position()).anyMatch(index -> index == component);
      boolean stated = i < spread.length && spread[i] > 0;
      mean.set(i, stated ? 0 : mean.get(i));
      covariance.set(
          i,
          i,
          placed
              ? breadth
              : stated
                  ? spread[i] * spread[i]
                  : belief.covariance().get(i, i) * (i == axes.tone() ? 100 : 1));
    }
    return start.stream()
        .map(mode -> new Component(mode.logWeight(), new Gaussian(mean, covariance)))
        .toList();
  }

  /**
   * A bank's early estimates are too far out to linearise at. This filters backwards from its last,
   * which knows the range.
   */
  private List<SimpleMatrix> backtrack(Gaussian first, List<Step> steps, double[] last) {
    Axes axes = Axes.of(space.motion().state());
    Motion lively = motion.modes().get(space.motion().liveliest());
    SimpleMatrix[] path = new SimpleMatrix[steps.size()];
    Gaussian belief =
        new Gaussian(
            Matrices.column(last),
            SimpleMatrix.diag(Matrices.elements(first.covariance().diag())).scale(1e-3));
    for (int k = steps.size() - 1; k >= 0; k--) {
      for (Measurement measurement : steps.get(k).measurements()) {
        belief =
            Update.of(belief, measurement.linearise(belief.mean()))
                .withTails(measurement.instrument())
                .posterior();
      }
      path[k] = belief.mean();
      SimpleMatrix back = axes.coast(belief.dimension(), -steps.get(k).dt());
      belief =
          new Gaussian(
              back.mult(belief.mean()),
              Matrices.sandwich(back, belief.covariance().plus(lively.noise(steps.get(k).dt()))));
    }
    return List.of(path);
  }
}
