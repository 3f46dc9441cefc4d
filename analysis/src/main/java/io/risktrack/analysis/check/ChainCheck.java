package io.risktrack.analysis.check;

import io.risktrack.analysis.Recording;
import io.risktrack.analysis.Table;
import io.risktrack.filter.chain.ChainFilter;
import io.risktrack.filter.chain.StateSelector;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Matrices;
import io.risktrack.motion.MarkovChain;
import io.risktrack.prior.Prior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** A chain's error, memory and observability. */
final class ChainCheck {
  private final Model model;
  private final Findings findings;

  ChainCheck(Model model, Findings findings) {
    this.model = model;
    this.findings = findings;
  }

  void run(MarkovChain chain, TrialRun trial, List<Recording.TimedReadings> moments) {
    DoubleSummaryStatistics sureness = new DoubleSummaryStatistics();
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    trial.run(
        model,
        estimate -> {
          sureness.accept(estimate.probabilities()[estimate.cell()]);
          double[] losses =
              StateSelector.of(chain, SimpleMatrix.identity(model.state().size()))
                  .losses(estimate.cell());
          squares.accept(
              2 * Matrices.column(losses).dot(Matrices.column(estimate.probabilities())));
        });
    findings.add(
        "Steady-state error",
        Display.round(Math.sqrt(squares.getAverage()), 4)
            + " RMS, with the right state "
            + Table.percent(sureness.getAverage())
            + " of the time");
    findings.add("Forgets its prior in", forgetting(chain, moments) + " steps");
    Set<List<Double>> looks = new HashSet<>();
    for (int i = 0; i < chain.size(); i++) {
      int state = i;
      looks.add(
          moments.get(0).measurements(model).stream()
              .flatMapToDouble(
                  m ->
                      DoubleStream.concat(
                          Arrays.stream(m.residual(chain.values()[state])),
                          m.instrument().sensor().noiseByState().stream()
                              .skip(state)
                              .limit(1)
                              .mapToDouble(SimpleMatrix::trace)))
              .boxed()
              .toList());
    }
    findings.add(
        "Observable",
        looks.size() == chain.size()
            ? "yes"
            : "not in one step: the sensors tell only "
                + looks.size()
                + " of its "
                + chain.size()
                + " states apart");
  }

  /** Until filters that began all but sure of the first state and of the middle one agree. */
  private String forgetting(MarkovChain chain, List<Recording.TimedReadings> moments) {
    List<List<double[]>> runs = new ArrayList<>();
    for (int sure : new int[] {0, chain.size() / 2}) {
      Prior.Probabilities prior =
          new Prior.Probabilities(
              IntStream.range(0, chain.size())
                  .mapToDouble(i -> i == sure ? 1 : 1e-6 / chain.size())
                  .toArray());
      List<double[]> run = new ArrayList<>();
      new TrialRun(new Recording(model, new TreeMap<>(Map.of("t", moments)), false))
          .run(
              model.withFilters(() -> new ChainFilter(chain, prior, model.parts().risk(), null)),
              estimate -> run.add(estimate.probabilities()));
      runs.add(run);
    }
    int steps = Math.min(runs.get(0).size(), runs.get(1).size());
    return IntStream.range(0, steps)
        .filter(
            k ->
                Matrices.column(runs.get(0).get(k))
                    .isIdentical(Matrices.column(runs.get(1).get(k)), 0.01))
        .mapToObj(k -> String.valueOf(k + 1))
        .findFirst()
        .orElse("more than " + steps);
  }
}
