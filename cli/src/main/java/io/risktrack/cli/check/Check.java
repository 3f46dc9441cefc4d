package io.risktrack.cli.check;

import io.risktrack.cli.console.Table;
import io.risktrack.cli.console.Terminal;
import io.risktrack.cli.replay.Recording;
import io.risktrack.cli.simulate.Scenario;
import io.risktrack.cli.simulate.Simulator;
import io.risktrack.filter.Constraint;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.chain.ChainFilter;
import io.risktrack.filter.chain.Choices;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Matrices;
import io.risktrack.motion.Diffusion;
import io.risktrack.motion.GaussianProcess;
import io.risktrack.motion.MarkovChain;
import io.risktrack.motion.Switching;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.IntegratedSensor;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.StateNoiseSensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** Prints what a model will do, from a run of its filter on a sample log or on simulated data. */
public final class Check {
  /** Near the largest theta, the covariance creeps for thousands of steps before it escapes. */
  private static final int STEPS = 4000;

  private static final int FEWER_STEPS = 600;

  private final Model model;
  private final Terminal terminal;

  public Check(Model model, Terminal terminal) {
    this.model = model;
    this.terminal = terminal;
  }

  /** The interval, in seconds, is that of simulated steps, where there is no sample. */
  public void run(@Nullable LogSet sample, double interval) {
    terminal.print(
        "%s is valid: filter %s, state %s, sensors %s"
            .formatted(
                model.source().file(),
                model.filterType(),
                model.state(),
                model.stations().byName().keySet()));
    boolean slow = model.parts().space().isEmpty() || (model.dynamics() instanceof Switching);
    boolean geometric = model.stations().all().stream().anyMatch(Station::isPolar);
    Scenario scenario = Scenario.calm(1, slow || geometric ? FEWER_STEPS : STEPS, interval, 1);
    Recording recording =
        sample != null ? Recording.read(sample, model, STEPS, terminal) : simulate(scenario);
    Trial trial = new Trial(recording);
    terminal.print(
        sample != null
            ? "Figures are for %d steps of the sample log.".formatted(recording.steps())
            : geometric
                ? "Figures depend on the geometry, and are for a simulated target within 2 km. For"
                    + " your own, give a sample log with --log."
                : "Figures are for a step every "
                    + Terminal.round(interval, 6)
                    + " s, with every sensor.");
    limits(trial);
    List<Recording.Moment> longest =
        Collections.max(recording.targets().values(), Comparator.comparingInt(List::size));
    if (model.dynamics() instanceof MarkovChain chain) {
      chain(chain, trial, longest);
    } else {
      continuous(recording.model(), longest);
    }
    line(
        "State per target",
        Terminal.format("%,d bytes, plus its name and any measurements that wait", trial.bytes()));
  }

  /** For a linear model the figures do not depend on the values, and an unstable one's overflow. */
  private Recording simulate(Scenario scenario) {
    boolean linear =
        model
                .parts()
                .space()
                .map(space -> space.mode(0).isLinear())
                .orElse(model.dynamics() instanceof GaussianProcess)
            && model.stations().instruments().stream()
                .allMatch(instrument -> instrument.sensor().isLinear());
    boolean blind =
        model.dynamics() instanceof Diffusion
            || (linear && !(model.dynamics() instanceof Switching));
    if (!blind) {
      return Recording.simulate(
          model, rows -> new Simulator(model, scenario).run(truth -> {}, rows));
    }
    return Recording.simulate(
        model,
        rows -> {
          for (int step = 0; step < scenario.steps(); step++) {
            for (Station station : model.stations().all()) {
              Row row =
                  new Row()
                      .time(Math.round(step * scenario.interval() * Times.SECOND))
                      .target("t")
                      .sensor(station.name());
              station.fields().forEach(field -> row.put(field, 0));
              rows.accept(row);
            }
          }
        });
  }

  private void line(String label, String value) {
    terminal.print(Terminal.format("  %-22s %s", label + ":", value));
  }

  private void limits(Trial trial) {
    Constraint constraint = model.parts().constraint();
    if (model.dynamics() instanceof MarkovChain) {
      line("Largest theta and mu", "no limit: a chain's cost is always finite");
      return;
    }
    line("Largest theta", limit(trial.largestTheta(), model.parts().risk().theta()));
    line(
        "Largest mu",
        model.parts().space().isEmpty()
            ? "none: this filter takes no constraint"
            : limit(trial.largestMu(), constraint == null ? Double.NaN : constraint.mu()));
  }

  private static String limit(double largest, double own) {
    String value = Double.isInfinite(largest) ? "no limit" : Terminal.round(largest, 5);
    return value
        + (Double.isNaN(own)
            ? ""
            : " (the model has "
                + Terminal.round(own, 5)
                + (own > largest ? ", which WILL break down)" : ")"));
  }

  private void continuous(Model framed, List<Recording.Moment> moments) {
    double[] covariance = new double[model.state().size() * model.state().size()];
    new Trial(new Recording(framed, new TreeMap<>(Map.of("t", moments)), false))
        .run(
            Trial.gaussian(framed),
            (time, estimate) ->
                System.arraycopy(estimate.covariance(), 0, covariance, 0, covariance.length),
            track -> true);
    SimpleMatrix steady =
        new SimpleMatrix(model.state().size(), model.state().size(), true, covariance);
    line(
        "Steady-state error",
        byComponent(i -> Terminal.round(Math.sqrt(steady.get(i, i)), 5)) + " (one sigma)");
    Optional<StateSpace> space = model.parts().space();
    if (space.isPresent()) {
      Linearised.of(framed, space.get(), moments)
          .ifPresentOrElse(
              found -> show(found, moments.size()),
              () ->
                  line(
                      "Tracks",
                      "none starts: a kalman track needs a step that fixes a position. For bearings"
                          + " alone, use range-bank"));
    } else if (model.dynamics() instanceof Diffusion diffusion) {
      show(
          diffusion(
              diffusion,
              steady,
              (moments.get(moments.size() - 1).time() - moments.get(0).time())
                  / 1e6
                  / Math.max(1, moments.size() - 1),
              moments.size()),
          moments.size());
    } else {
      SimpleMatrix information =
          model.stations().instruments().stream()
              .map(
                  instrument ->
                      Measurement.of(
                              instrument,
                              Place.ORIGIN,
                              new double[instrument.sensor().fields().size()])
                          .linearise(new SimpleMatrix(steady.getNumRows(), 1))
                          .information())
              .reduce(SimpleMatrix::plus)
              .orElseThrow();
      line("Steady-state gain", "none: each estimate weighs every measurement in the window");
      line("Forgets its prior in", "no steps: the process is stationary from the start");
      observable(
          Linearised.unseen(information, model.state()),
          "only through their correlation with the others");
    }
  }

  /** From the linear part of the model, with the filter's covariance at the end of the run. */
  private Linearised diffusion(Diffusion motion, SimpleMatrix steady, double interval, int steps) {
    IntegratedSensor sensor = (IntegratedSensor) model.stations().instruments().get(0).sensor();
    SimpleMatrix covariance = motion.epsilon() > 0 ? steady.divide(motion.epsilon()) : steady;
    SimpleMatrix cross =
        sensor
            .matrix()
            .mult(covariance)
            .plus(sensor.coupling().mult(motion.diffusion().transpose()));
    SimpleMatrix gain = Matrices.solve(sensor.totalNoise(), cross).transpose();
    SimpleMatrix identity = SimpleMatrix.identity(steady.getNumRows());
    SimpleMatrix decay =
        identity.plus(interval / (1 << 20), motion.drift().minus(gain.mult(sensor.matrix())));
    for (int i = 0; i < 20; i++) {
      decay = decay.mult(decay);
    }
    int forgetting = 1;
    for (SimpleMatrix memory = decay;
        forgetting <= steps && !(memory.normF() < 0.01);
        memory = decay.mult(memory)) {
      forgetting++;
    }
    SimpleMatrix gramian = identity.scale(0);
    SimpleMatrix rows = sensor.matrix();
    for (int i = 0; i < identity.getNumRows(); i++, rows = rows.mult(motion.drift())) {
      gramian = gramian.plus(rows.transpose().mult(rows));
    }
    return new Linearised(
        gain, forgetting > steps ? 0 : forgetting, Linearised.unseen(gramian, model.state()));
  }

  private void show(Linearised found, int steps) {
    line(
        "Steady-state gain",
        byComponent(
            i ->
                Arrays.stream(Matrices.elements(found.gain().getRow(i)))
                    .mapToObj(k -> Terminal.round(Math.abs(k) < 1e-12 ? 0 : k, 5))
                    .toList()
                    .toString()));
    line(
        "Forgets its prior in",
        (found.forgetting() == 0 ? "more than " + steps : found.forgetting()) + " steps");
    observable(found.unseen(), "not at all");
  }

  private void observable(List<String> unseen, String how) {
    line(
        "Observable",
        unseen.isEmpty()
            ? "yes"
            : "no: directions that are mainly " + unseen + " are measured " + how);
  }

  private String byComponent(IntFunction<String> text) {
    return IntStream.range(0, model.state().size())
        .mapToObj(i -> model.state().get(i) + " " + text.apply(i))
        .collect(Collectors.joining(", "));
  }

  private void chain(MarkovChain chain, Trial trial, List<Recording.Moment> moments) {
    DoubleSummaryStatistics sureness = new DoubleSummaryStatistics();
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    trial.run(
        model,
        (time, estimate) -> {
          sureness.accept(estimate.probabilities()[estimate.cell()]);
          double[] losses =
              Choices.of(chain, SimpleMatrix.identity(model.state().size()))
                  .losses(estimate.cell());
          squares.accept(
              2 * Matrices.column(losses).dot(Matrices.column(estimate.probabilities())));
        },
        track -> true);
    line(
        "Steady-state error",
        Terminal.round(Math.sqrt(squares.getAverage()), 4)
            + " RMS, with the right state "
            + Table.percent(sureness.getAverage())
            + " of the time");
    line("Forgets its prior in", forgetting(chain, moments) + " steps");
    Set<List<Double>> looks = new HashSet<>();
    for (int i = 0; i < chain.size(); i++) {
      int state = i;
      looks.add(
          moments.get(0).measurements(model).stream()
              .flatMapToDouble(
                  m ->
                      DoubleStream.concat(
                          Arrays.stream(m.residual(chain.values()[state])),
                          m.instrument().sensor() instanceof StateNoiseSensor varying
                              ? DoubleStream.of(varying.noises().get(state).trace())
                              : DoubleStream.empty()))
              .boxed()
              .toList());
    }
    line(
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
  private String forgetting(MarkovChain chain, List<Recording.Moment> moments) {
    List<List<double[]>> runs = new ArrayList<>();
    for (int sure : new int[] {0, chain.size() / 2}) {
      Prior.Probabilities prior =
          new Prior.Probabilities(
              IntStream.range(0, chain.size())
                  .mapToDouble(i -> i == sure ? 1 : 1e-6 / chain.size())
                  .toArray());
      List<double[]> run = new ArrayList<>();
      new Trial(new Recording(model, new TreeMap<>(Map.of("t", moments)), false))
          .run(
              model.withFilters(() -> new ChainFilter(chain, prior, model.parts().risk(), null)),
              (time, estimate) -> run.add(estimate.probabilities()),
              track -> true);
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
