package io.risktrack.formats.model;

import io.risktrack.motion.MarkovChain;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** The `markov-chain` motion: typed out, or a random walk on a grid or ring. */
final class ChainTypes implements Plugin {
  /** A Gaussian walk is cut off at this many sigma. */
  private static final double BAND = 4;

  private static final int MOST_ELEMENTS = 10_000_000;

  @Override
  public void register(Types types) {
    types.motion(
        "markov-chain",
        List.of("values", "transition", "grid", "ring", "walk", "labels", "period"),
        ChainTypes::chain);
  }

  private static MarkovChain chain(Setting motion, Setting state) {
    List<String> names = MotionTypes.names(state);
    motion.require(
        Stream.of("values", "grid", "ring").filter(key -> motion.get(key).isPresent()).count() == 1,
        "needs exactly one of values, grid and ring, as in: values: [[0], [1]] or grid: {from: 0,"
            + " to: 10, states: 101}");
    MarkovChain.Lattice lattice = motion.get("values").isPresent() ? null : lattice(motion);
    state.require(
        lattice == null || names.size() == 1, "must have one component for a grid or a ring");
    double[][] values =
        lattice == null ? values(motion.get("values"), names.size()) : lattice.values();
    Setting walk = motion.get("walk");
    walk.require(
        !walk.isPresent() || (lattice != null && !motion.get("transition").isPresent()),
        "needs a grid or a ring, and no transition");
    List<MarkovChain.Arrivals> arrivals =
        lattice != null && !motion.get("transition").isPresent()
            ? lattice.walk(walk(motion.need("walk", "{sigma: 0.5}"), lattice))
            : MarkovChain.arrivalsOf(
                transition(motion.need("transition", "[[0.9, 0.1], [0.2, 0.8]]"), values.length));
    Setting labels = motion.get("labels");
    List<String> spelled =
        labels.isPresent()
            ? labels.items(values.length, "state").stream().map(Setting::text).toList()
            : IntStream.range(0, values.length).mapToObj(String::valueOf).toList();
    return new MarkovChain(
        names, values, spelled, arrivals, motion.get("period").positive(0), lattice);
  }

  private static double[][] values(Setting values, int dimension) {
    values.require(
        values.items().size() <= MarkovChain.MOST_STATES,
        "has more than the " + MarkovChain.MOST_STATES + " states that a chain can have");
    return values.items().stream()
        .map(value -> value.numbers(dimension, "component of the state"))
        .toArray(double[][]::new);
  }

  /** A grid includes both of its ends. A ring's `to` is the same place as its `from`. */
  private static MarkovChain.Lattice lattice(Setting motion) {
    boolean ring = motion.get("ring").isPresent();
    Setting span = motion.get(ring ? "ring" : "grid").allow("from", "to", "states");
    double from = span.need("from", "0").number();
    double to = span.need("to", "360").number();
    int size = span.need("states", "360").count(2, MarkovChain.MOST_STATES, 0);
    span.require(to > from, "must have \"to\" above \"from\"");
    return new MarkovChain.Lattice(from, (to - from) / (ring ? size : size - 1), size, ring);
  }

  private static double[] walk(Setting walk, MarkovChain.Lattice lattice) {
    walk.allow("sigma", "band");
    double cells = walk.need("sigma", "0.5").positive() / lattice.spacing();
    int band =
        walk.get("band")
            .count(
                1,
                MarkovChain.MOST_STATES,
                (int) Math.min(lattice.size(), Math.ceil(BAND * cells)));
    walk.require(
        Math.min(2L * band + 1, lattice.size()) * lattice.size() <= MOST_ELEMENTS,
        "is too wide for so many states. Use fewer states, or a smaller sigma or band");
    return IntStream.rangeClosed(0, band)
        .mapToDouble(k -> StrictMath.exp(-0.5 * k * k / (cells * cells)))
        .toArray();
  }

  private static double[][] transition(Setting transition, int size) {
    SimpleMatrix matrix = transition.matrix(size, size);
    Predicate<SimpleMatrix> stochastic =
        m -> IntStream.range(0, size).allMatch(i -> Math.abs(m.getRow(i).elementSum() - 1) < 1e-3);
    transition.require(
        stochastic.test(matrix) || !stochastic.test(matrix.transpose()),
        "has columns that sum to 1, but not rows. Element [i][j] is the chance of j next, given i"
            + " now: transpose it");
    return transition.items().stream()
        .map(row -> row.probabilities(size, "state"))
        .toArray(double[][]::new);
  }
}
