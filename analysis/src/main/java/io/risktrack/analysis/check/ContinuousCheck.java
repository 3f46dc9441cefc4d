package io.risktrack.analysis.check;

import static java.util.Objects.requireNonNull;

import io.risktrack.analysis.Recording;
import io.risktrack.filter.StateSpace;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Matrices;
import io.risktrack.motion.Diffusion;
import io.risktrack.sensor.IntegratedSensor;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** A continuous state's error, gain, memory and observability. */
final class ContinuousCheck {
  private final Model model;
  private final Findings findings;

  ContinuousCheck(Model model, Findings findings) {
    this.model = model;
    this.findings = findings;
  }

  void run(Model given, List<Recording.TimedReadings> steps) {
    Recording one = new Recording(given, new TreeMap<>(Map.of("t", steps)), false).inOneFrame();
    Model framed = one.model();
    List<Recording.TimedReadings> moments = requireNonNull(one.targets().get("t"));
    double[] covariance = new double[model.state().size() * model.state().size()];
    new TrialRun(one)
        .run(
            TrialRun.gaussian(framed),
            estimate ->
                System.arraycopy(estimate.covariance(), 0, covariance, 0, covariance.length));
    Optional<StateSpace> space = model.parts().space();
    Optional<LinearisedModel> found =
        space.flatMap(known -> LinearisedModel.of(framed, known, moments));
    if (space.isPresent() && found.isEmpty()) {
      findings.add(
          "Tracks",
          "NONE STARTS, since no step fixes a position. For bearings alone, give prior.range and"
              + " the filter range-bank");
      return;
    }
    SimpleMatrix steady =
        new SimpleMatrix(model.state().size(), model.state().size(), true, covariance);
    findings.add(
        "Steady-state error",
        byComponent(i -> Display.round(Math.sqrt(steady.get(i, i)), 5)) + " (one sigma)");
    if (found.isPresent()) {
      show(found.get(), moments.size());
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
      findings.add(
          "Steady-state gain", "none: each estimate weighs every measurement in the window");
      findings.add("Forgets its prior in", "no steps: the process is stationary from the start");
      observable(
          LinearisedModel.unseen(information, model.state()),
          "only through their correlation with the others");
    }
  }

  /** From the linear part of the model, with the filter's covariance at the end of the run. */
  private LinearisedModel diffusion(
      Diffusion motion, SimpleMatrix steady, double interval, int steps) {
    IntegratedSensor sensor = IntegratedSensor.sole(model.stations().instruments()).orElseThrow();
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
    return new LinearisedModel(
        gain, forgetting > steps ? 0 : forgetting, LinearisedModel.unseen(gramian, model.state()));
  }

  private void show(LinearisedModel found, int steps) {
    findings.add(
        "Steady-state gain",
        byComponent(
            i ->
                Arrays.stream(Matrices.elements(found.gain().getRow(i)))
                    .mapToObj(k -> Display.round(Math.abs(k) < 1e-12 ? 0 : k, 5))
                    .toList()
                    .toString()));
    findings.add(
        "Forgets its prior in",
        (found.forgetting() == 0 ? "more than " + steps : found.forgetting()) + " steps");
    observable(found.unseen(), "not at all");
  }

  private void observable(List<String> unseen, String how) {
    findings.add(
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
}
