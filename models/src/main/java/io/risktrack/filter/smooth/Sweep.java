package io.risktrack.filter.smooth;

import io.risktrack.filter.Step;
import io.risktrack.gaussian.Component;
import io.risktrack.gaussian.Imm;
import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.report.Differences;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * One pass forwards and one backwards over a run of steps, with the model linearised along a path.
 *
 * <p>With several modes, an interacting filter and Kim's (1994) recursion first give each mode's
 * chance at each step. Each step then moves by the mean of the modes' motions, weighted by those
 * chances.
 */
final class Sweep {
  private final List<List<Component>> filtered = new ArrayList<>();
  private final Gaussian[] smoothed;

  /** A motion over one step, as x ← transition × x + shift + noise. */
  private record Move(SimpleMatrix transition, SimpleMatrix shift, SimpleMatrix noise) {
    static Move of(Motion motion, SimpleMatrix point, double dt) {
      double[] at = Matrices.elements(point);
      SimpleMatrix transition = motion.jacobian(at, dt);
      return new Move(
          transition,
          motion.isLinear()
              ? point.scale(0)
              : Matrices.column(motion.advance(at, dt)).minus(transition.mult(point)),
          motion.noise(dt));
    }

    static Move mean(List<Move> moves, double[] weights) {
      Function<Function<Move, SimpleMatrix>, SimpleMatrix> mean =
          part ->
              IntStream.range(0, weights.length)
                  .mapToObj(i -> part.apply(moves.get(i)).scale(weights[i]))
                  .reduce(SimpleMatrix::plus)
                  .orElseThrow();
      return new Move(
          mean.apply(Move::transition), mean.apply(Move::shift), mean.apply(Move::noise));
    }

    Gaussian apply(Gaussian belief) {
      return new Gaussian(
          transition.mult(belief.mean()).plus(shift),
          Matrices.sandwich(transition, belief.covariance()).plus(noise));
    }
  }

  /** The start holds the first step's measurements already, unless it is {@code bare}. */
  Sweep(Imm imm, List<Component> start, boolean bare, List<Step> steps, List<SimpleMatrix> path) {
    int last = steps.size() - 1;
    List<List<Linearisation>> tangents =
        IntStream.rangeClosed(0, last)
            .mapToObj(
                k ->
                    steps.get(k).measurements().stream()
                        .map(measurement -> tangent(measurement, path.get(k)))
                        .toList())
            .toList();
    IntFunction<List<Move>> ways =
        k ->
            imm.motions().stream()
                .map(motion -> Move.of(motion, path.get(k - 1), steps.get(k).dt()))
                .toList();
    filtered.add(bare ? update(start, tangents.get(0)) : start);
    for (int k = 1; k <= last; k++) {
      List<Move> moves = ways.apply(k);
      filtered.add(
          update(
              imm.predict(
                  filtered.get(k - 1),
                  steps.get(k).dt(),
                  (mode, belief) -> moves.get(mode).apply(belief)),
              tangents.get(k)));
    }
    Move[] moves = new Move[last + 1];
    double[] chances = chances(last);
    for (int k = last; k > 0; k--) {
      moves[k] = Move.mean(ways.apply(k), chances);
      chances = earlier(chances, chances(k - 1), imm.transition(steps.get(k).dt()));
    }
    smoothed = new Gaussian[last + 1];
    for (int k = 0; k <= last; k++) {
      smoothed[k] =
          k == 0 || imm.count() == 1
              ? Component.merge(filtered.get(k)).belief()
              : update(List.of(new Component(0, moves[k].apply(smoothed[k - 1]))), tangents.get(k))
                  .get(0)
                  .belief();
    }
    for (int k = last; k > 0; k--) {
      smoothed[k - 1] = back(smoothed[k - 1], moves[k], smoothed[k]);
    }
  }

  private static List<Component> update(List<Component> predicted, List<Linearisation> tangents) {
    List<Component> modes = predicted;
    for (Linearisation tangent : tangents) {
      modes =
          modes.stream()
              .map(
                  mode -> {
                    Update update = Update.of(mode.belief(), tangent);
                    return new Component(
                        mode.logWeight()
                            - (update.distance()
                                    + StrictMath.log(update.covariance().determinant()))
                                / 2,
                        update.posterior());
                  })
              .toList();
    }
    double total = LogWeights.sum(Component.logWeights(modes));
    return modes.stream().map(mode -> mode.times(-total)).toList();
  }

  private double[] chances(int step) {
    return LogWeights.weights(Component.logWeights(filtered.get(step)));
  }

  /** The modes' smoothed chances before a step, from those after it and the filter's before it. */
  private static double[] earlier(double[] later, double[] known, SimpleMatrix transition) {
    SimpleMatrix predicted = transition.transpose().mult(Matrices.column(known));
    return Matrices.elements(
        transition
            .mult(Matrices.column(later).elementDiv(predicted))
            .elementMult(Matrices.column(known)));
  }

  private static Gaussian back(Gaussian known, Move move, Gaussian later) {
    Gaussian predicted = move.apply(known);
    SimpleMatrix gain =
        solve(predicted.covariance(), move.transition.mult(known.covariance())).transpose();
    return new Gaussian(
        known.mean().plus(gain.mult(later.mean().minus(predicted.mean()))),
        known
            .covariance()
            .plus(Matrices.sandwich(gain, later.covariance().minus(predicted.covariance()))));
  }

  /**
   * Under tails, the noise is widened to suit the residual on the path, which has heard what came
   * after too.
   */
  private static Linearisation tangent(Measurement measurement, SimpleMatrix point) {
    Linearisation tangent =
        Differences.screened(measurement, Matrices.elements(point), 0).linearise(point);
    if (!measurement.instrument().hasTails()) {
      return tangent;
    }
    SimpleMatrix residual = tangent.residualAt(point);
    double distance = residual.dot(Matrices.solve(tangent.noise(), residual));
    return tangent.withNoise(
        tangent.noise().scale(measurement.instrument().widening(distance, residual.getNumRows())));
  }

  /** P⁻¹B, where P may have directions with no spread. B then has none in them either. */
  private static SimpleMatrix solve(SimpleMatrix covariance, SimpleMatrix right) {
    SimpleMatrix root = Matrices.root(covariance);
    if (root.getNumCols() == covariance.getNumRows()) {
      return Matrices.solve(covariance, right);
    } else if (root.getNumCols() == 0) {
      return right.scale(0);
    }
    SimpleMatrix inverse = Matrices.solve(root.transpose().mult(root), root.transpose());
    return inverse.transpose().mult(inverse.mult(right));
  }

  List<Component> filtered(int step) {
    return filtered.get(step);
  }

  Gaussian smoothed(int step) {
    return smoothed[step];
  }

  /** The most that any component differs from a path, in its sigmas. */
  double distanceFrom(List<SimpleMatrix> path) {
    double most = 0;
    for (int k = 0; k < smoothed.length; k++) {
      for (int i = 0; i < smoothed[k].dimension(); i++) {
        double variance = smoothed[k].covariance().get(i, i);
        most =
            variance > 0
                ? Math.max(
                    most,
                    Math.abs(smoothed[k].mean().get(i) - path.get(k).get(i)) / Math.sqrt(variance))
                : most;
      }
    }
    return most;
  }

  /** A path, moved by this share of the way to the smoothed one. */
  List<SimpleMatrix> blend(List<SimpleMatrix> path, double share) {
    return IntStream.range(0, smoothed.length)
        .mapToObj(k -> path.get(k).plus(share, smoothed[k].mean().minus(path.get(k))))
        .toList();
  }
}
