package io.risktrack.bench;

import io.risktrack.formats.text.Display;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs {@link GaussianSteps} and {@link FilterSteps} under JMH, and sets each result beside its
 * peer.
 */
class KernelsIT {
  private static final TimeValue ITERATION = TimeValue.milliseconds(500);

  private final Map<String, RunResult> results = new HashMap<>();

  private void run(String group) throws RunnerException {
    run(new OptionsBuilder().include("FilterSteps." + group), 1);
  }

  /** So many sides take turns, and each has every one of the iterations. */
  private void run(ChainedOptionsBuilder options, int sides) throws RunnerException {
    options.warmupIterations(20 * sides).measurementIterations(9 * sides);
    options.forks(1).warmupTime(ITERATION).measurementTime(ITERATION);
    for (RunResult result :
        new Runner(
                options
                    .addProfiler(GCProfiler.class)
                    .verbosity(VerboseMode.SILENT)
                    .shouldFailOnError(true)
                    .build())
            .run()) {
      String parameters =
          result.getParams().getParamsKeys().stream()
              .map(key -> " " + result.getParams().getParam(key))
              .collect(Collectors.joining());
      results.put(result.getPrimaryResult().getLabel() + parameters, result);
    }
  }

  private List<IterationResult> iterations(String name) {
    return List.copyOf(
        results.get(name).getBenchmarkResults().iterator().next().getIterationResults());
  }

  /** Operations a second, each scaled by the work in it. */
  private Scoreboard.Figure rate(String name, double work) {
    return Scoreboard.Figure.of(iterations(name), each -> work * rate(each));
  }

  private static double rate(IterationResult iteration) {
    return iteration.getPrimaryResult().getScore();
  }

  private static double allocation(IterationResult iteration) {
    return Math.rint(iteration.getSecondaryResults().get("gc.alloc.rate.norm").getScore());
  }

  private static List<IterationResult> everyOther(List<IterationResult> all, int first) {
    return IntStream.range(0, all.size() / 2).mapToObj(turn -> all.get(2 * turn + first)).toList();
  }

  /** Each side warms up for ten seconds, because Hipparchus takes several to reach its speed. */
  @ParameterizedTest
  @EnumSource
  void gaussian(GaussianSteps.Case model) throws Exception {
    run(new OptionsBuilder().include("GaussianSteps").param("model", model.name()), 2);
    List<IterationResult> ours = everyOther(iterations("step " + model), 0);
    List<IterationResult> peer = everyOther(iterations("step " + model), 1);
    Scoreboard.add(
        model.title,
        "steps/s",
        Scoreboard.Figure.of(ours, KernelsIT::rate),
        "Hipparchus",
        Scoreboard.Figure.of(peer, KernelsIT::rate),
        model.goal == 0 ? "" : "at least " + Display.round(model.goal, 3));
    if (model == GaussianSteps.Case.IMM_POSITIONS) {
      Scoreboard.add(
          "Its allocation",
          "bytes/step",
          Scoreboard.Figure.of(ours, KernelsIT::allocation),
          "Hipparchus",
          Scoreboard.Figure.of(peer, KernelsIT::allocation),
          "0");
    }
  }

  @Test
  void particles() throws Exception {
    run("Particles");
    Scoreboard.add(
        "1,000 particles, bearings only",
        "steps/s",
        rate("vectorised", 1),
        "A plain scalar filter",
        rate("plain", 1),
        "at least 10");
    Scoreboard.add(
        "The same without the Vector API",
        "steps/s",
        rate("scalarFallback", 1),
        "A plain scalar filter",
        rate("plain", 1),
        "");
  }

  @Test
  void chains() throws Exception {
    run("Chain");
    for (String shape : List.of("grid", "ring")) {
      for (int states : new int[] {1000, 10_000}) {
        Scoreboard.add(
            Display.format("Chain on a %s of %,d states", shape, states),
            "N log N/s",
            rate("step " + shape + " " + states, states * Math.log(states)),
            "100 states",
            rate("step " + shape + " 100", 100 * Math.log(100)),
            "about 1 or more");
      }
    }
  }

  @Test
  void association() throws Exception {
    run("Association");
    Scoreboard.add(
        "Association alone, 10,000 targets in one area",
        "detections/s",
        rate("scan 10000", 19_000),
        "100 targets",
        rate("scan 100", 190),
        "at least 0.5");
  }
}
