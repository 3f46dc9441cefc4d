package io.risktrack.bench;

import io.risktrack.formats.text.Display;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link FilterSteps} under JMH, and sets each result beside its peer. */
class KernelsIT {
  private final Map<String, RunResult> results = new HashMap<>();

  private void run(String group) throws RunnerException {
    OptionsBuilder options = new OptionsBuilder();
    options
        .include("FilterSteps." + group)
        .forks(1)
        .warmupIterations(6)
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

  @Test
  void kalman() throws Exception {
    run("Kalman");
    Scoreboard.add(
        "Risk-sensitive Kalman, 4 states",
        "steps/s",
        rate("riskSensitive", 1),
        "Hipparchus, plain",
        rate("hipparchus", 1),
        "at least 20");
    Scoreboard.add(
        "The same with the constraint",
        "steps/s",
        rate("constrained", 1),
        "Hipparchus, plain",
        rate("hipparchus", 1),
        "at least 8");
    Scoreboard.add(
        "Its allocation",
        "bytes/step",
        allocation("constrained"),
        "Hipparchus, plain",
        allocation("hipparchus"),
        "0");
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
