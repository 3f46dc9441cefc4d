package io.risktrack.motion;

import io.risktrack.math.Angles;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A state that takes one of finitely many values.
 *
 * @param values the state's components at each of the chain's states
 * @param labels one for each state; several states may share one
 * @param arrivals for each state, the states that lead to it
 * @param period the seconds for one transition, or 0 for one transition a step
 * @param lattice how the values are laid out, if they are evenly spaced
 */
public record MarkovChain(
    List<String> state,
    double[][] values,
    List<String> labels,
    List<Arrivals> arrivals,
    double period,
    @Nullable Lattice lattice)
    implements Dynamics {
  public static final int MOST_STATES = 10_000;

  /** One column of the transition matrix, without its zeros. */
  public record Arrivals(int[] sources, double[] logChances) {}

  /** Evenly spaced scalar values. On a ring, the last is next to the first. */
  public record Lattice(double first, double spacing, int size, boolean ring) {
    /** The number of cells from one place to another: on a ring, the short way. */
    public double offset(double from, double to) {
      return ring ? Angles.wrap(to - from, size) : to - from;
    }

    public double[][] values() {
      return IntStream.range(0, size)
          .mapToObj(i -> new double[] {first + i * spacing})
          .toArray(double[][]::new);
    }

    /** A random walk with these relative chances of moving 0, 1, 2, ... cells either way. */
    public List<Arrivals> walk(double[] chances) {
      int reach = Math.min(chances.length - 1, ring ? size / 2 : size - 1);
      IntFunction<IntStream> near =
          cell ->
              IntStream.rangeClosed(cell - reach, cell + reach)
                  .map(other -> ring ? Math.floorMod(other, size) : other)
                  .filter(other -> other >= 0 && other < size)
                  .distinct();
      ToDoubleBiFunction<Integer, Integer> chance =
          (from, to) -> chances[(int) Math.abs(offset(from, to))];
      double[] totals = new double[size];
      Arrays.setAll(
          totals, from -> near.apply(from).mapToDouble(to -> chance.applyAsDouble(from, to)).sum());
      return IntStream.range(0, size)
          .mapToObj(
              to ->
                  arrivalsFrom(
                      near.apply(to), from -> chance.applyAsDouble(from, to) / totals[from]))
          .toList();
    }
  }

  /** The arrivals of a matrix whose element [i][j] is the chance of j next, given i now. */
  public static List<Arrivals> arrivalsOf(double[][] transition) {
    return IntStream.range(0, transition.length)
        .mapToObj(
            to -> arrivalsFrom(IntStream.range(0, transition.length), from -> transition[from][to]))
        .toList();
  }

  private static Arrivals arrivalsFrom(IntStream candidates, IntToDoubleFunction chance) {
    int[] sources = candidates.filter(from -> chance.applyAsDouble(from) > 0).toArray();
    return new Arrivals(
        sources, Arrays.stream(sources).mapToDouble(chance).map(StrictMath::log).toArray());
  }

  public int size() {
    return values.length;
  }

  /** The span after which a ring's values wrap; 0 if they do not. */
  public double circumference() {
    return lattice != null && lattice.ring() ? lattice.size() * lattice.spacing() : 0;
  }

  /** How many transitions a gap of dt seconds holds. */
  public long transitions(double dt) {
    return period == 0 ? 1 : Math.max(1, Math.round(dt / period));
  }
}
