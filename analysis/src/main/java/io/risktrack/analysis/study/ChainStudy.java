package io.risktrack.analysis.study;

import io.risktrack.analysis.Table;
import io.risktrack.analysis.simulate.Sampler;
import io.risktrack.filter.Constraint;
import io.risktrack.filter.Filter;
import io.risktrack.filter.Risk;
import io.risktrack.filter.Verdict;
import io.risktrack.filter.chain.ChainFilter;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Matrices;
import io.risktrack.motion.MarkovChain;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.LinearSensor;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.track.TrackPolicy;
import io.risktrack.track.Tracker;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Section 5 of Dey and Marcus: ten levels, each kept with chance 0.19, under noise of sigma 2.4.
 */
public final class ChainStudy {
  private static final double SIGMA = 2.4;

  private ChainStudy() {}

  /** The mean squared error, and the share of steps with each verdict. */
  public record Outcome(double error, Map<Verdict, Double> shares) {
    /** The noise is Gaussian and cut at five sigma, or uniform with the same variance. */
    public static Outcome of(
        double theta, @Nullable Constraint constraint, boolean uniform, int steps) {
      double[][] transition = new double[10][10];
      Arrays.setAll(
          transition, i -> IntStream.range(0, 10).mapToDouble(j -> i == j ? 0.19 : 0.09).toArray());
      double[][] values = new MarkovChain.Lattice(1, 1, 10, false).values();
      MarkovChain chain =
          new MarkovChain(
              List.of("level"), values, List.of(), MarkovChain.arrivalsOf(transition), 0, null);
      Prior.Probabilities prior =
          new Prior.Probabilities(DoubleStream.generate(() -> 0.1).limit(10).toArray());
      Filter filter =
          new ChainFilter(chain, prior, new Risk(theta, theta, Matrices.column(1)), constraint);
      Instrument sensor =
          Instrument.plain(
              "y",
              new LinearSensor(List.of("y"), Matrices.column(1), Matrices.column(SIGMA * SIGMA), 0),
              1);
      Run run = new Run(new Tracker("study", 1, filter, TrackPolicy.DEFAULT), 0);
      Sampler sampler = new Sampler(5);
      Map<Verdict, Double> shares = new EnumMap<>(Verdict.class);
      double squares = 0;
      for (int k = 0, cell = sampler.pick(prior.values());
          k < steps;
          k++, cell = sampler.pick(transition[cell])) {
        double noise =
            uniform
                ? Math.sqrt(3) * sampler.uniform(-1, 1)
                : DoubleStream.generate(sampler::normal)
                    .filter(z -> Math.abs(z) <= 5)
                    .findFirst()
                    .orElseThrow();
        squares +=
            StrictMath.pow(
                run.step(k, Measurement.of(sensor, Place.ORIGIN, values[cell][0] + SIGMA * noise))[
                        0]
                    - values[cell][0],
                2);
        shares.merge(run.verdict(), 1.0 / steps, Double::sum);
      }
      return new Outcome(squares / steps, shares);
    }

    String share(Verdict verdict) {
      return Table.percent(shares.getOrDefault(verdict, 0.0));
    }
  }

  private static Constraint constraint(Constraint.Mode mode, double mu, double credit) {
    return new Constraint(mode, mu, credit, Matrices.column(1));
  }

  public static Table errors(int steps) {
    Table table =
        new Table("Estimate", "Mean squared error").add("Risk-neutral, in the paper", 3.3555);
    for (double theta : new double[] {0, 0.05, 0.1, 0.3, 1, 3}) {
      table.add(
          theta == 0 ? "Risk-neutral" : "theta " + Display.round(theta, 3),
          Outcome.of(theta, null, false, steps).error);
    }
    for (double mu : new double[] {0.1, 0.5, 1, 2, 4, 10}) {
      table.add(
          "Minimax, mu " + Display.round(mu, 3),
          Outcome.of(
                  0,
                  constraint(Constraint.Mode.MINIMAX, mu, Double.POSITIVE_INFINITY),
                  false,
                  steps)
              .error);
    }
    return table;
  }

  public static Table mixed(int steps) {
    Table table =
        new Table(
            "mu",
            "credit",
            "Neutral violates",
            "Mixed overridden",
            "Mixed infeasible",
            "Neutral error",
            "Mixed error");
    for (double credit : new double[] {Double.POSITIVE_INFINITY, 20, 1}) {
      for (double mu : new double[] {1, 2, 2.5}) {
        Outcome neutral = Outcome.of(0, constraint(Constraint.Mode.WATCH, mu, credit), true, steps);
        Outcome mixed = Outcome.of(0, constraint(Constraint.Mode.MIXED, mu, credit), true, steps);
        table.add(
            mu,
            Double.isInfinite(credit) ? "unlimited" : credit,
            neutral.share(Verdict.VIOLATED),
            mixed.share(Verdict.OVERRIDDEN),
            mixed.share(Verdict.INFEASIBLE),
            neutral.error,
            mixed.error);
      }
    }
    return table;
  }
}
