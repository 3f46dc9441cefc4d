package io.risktrack.bench;

import io.risktrack.formats.text.Display;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openjdk.jmh.profile.GCProfiler;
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
  private final Map<String, RunResult> results = new HashMap<>();

  private void run(String group) throws RunnerException {
    run(new OptionsBuilder().include("FilterSteps." + group));
  }

  /** Hipparchus takes several seconds to reach its full speed. */
  private void run(ChainedOptionsBuilder options) throws RunnerException {
    options
        .forks(1)
        .warmupIterations(10)
        .warmupTime(TimeValue.seconds(1))
        .measurementIterations(5)
        .measurementTime(TimeValue.seconds(1));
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

  /** Operations a second, each scaled by the work in it. */
  private Scoreboard.Figure rate(String name, double work) {
    return Scoreboard.Figure.of(
        results.get(name).getBenchmarkResults().iterator().next().getIterationResults().stream()
            .mapToDouble(iteration -> work * iteration.getPrimaryResult().getScore())
            .toArray());
  }

  private Scoreboard.Figure allocation(String name) {
    return Scoreboard.Figure.of(
        Math.rint(results.get(name).getSecondaryResults().get("gc.alloc.rate.norm").getScore()));
  }

  @ParameterizedTest
  @EnumSource
  void gaussian(GaussianSteps.Case model) throws Exception {
    run(new OptionsBuilder().include("GaussianSteps").param("model", model.name()));
    Scoreboard.add(
        model.title,
        "steps/s",
        rate("risktrack " + model, 1),
        "Hipparchus",
        rate("hipparchus " + model, 1),
        model.goal == 0 ? "" : "at least " + model.goal);
    if (model == GaussianSteps.Case.IMM_POSITIONS) {
      Scoreboard.add(
          "Its allocation",
          "bytes/step",
          allocation("risktrack " + model),
          "Hipparchus",
          allocation("hipparchus " + model),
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
        "at least 4");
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
