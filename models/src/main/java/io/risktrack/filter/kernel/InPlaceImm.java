package io.risktrack.filter.kernel;

import io.risktrack.filter.Constraint;
import io.risktrack.filter.EchoScreen;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.FilterState;
import io.risktrack.filter.Modes;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.gaussian.Component;
import io.risktrack.math.Gaussian;
import io.risktrack.sensor.Measurement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Gaussian sum in place. Its state is the log risk and the modes. */
final class InPlaceImm extends InPlaceFilter {
  /** A bank of more numbers than this is made afresh, which costs little beside its step. */
  private static final int LARGEST_KEPT = 4096;

  private final StateSpace space;

  /** The room for each number of hypotheses that has been met. */
  private final Map<Integer, Bank> banks = new HashMap<>();

  private final boolean constrained;
  private final double[] predicted = kernel.newGaussian();
  private final Supplier<Gaussian> prediction;
  private final Supplier<List<Component>> mixture = this::components;

  /** How many numbers a hypothesis takes. */
  private final int stride;

  private Bank bank;

  private record Bank(int hypotheses, Modes modes, Ranking ranking, CheapestEstimate cheapest) {}

  InPlaceImm(Filter plain, StateSpace space, @Nullable Constraint constraint) {
    super(plain, space, constraint);
    this.space = space;
    bank = newBank(1);
    stride = bank.modes.size();
    constrained = constraint != null;
    prediction =
        () -> {
          bank.modes.merge(predicted);
          return kernel.unpack(predicted);
        };
  }

  private List<Component> components() {
    Modes modes = bank.modes;
    return IntStream.range(0, modes.count())
        .mapToObj(
            i -> new Component(StrictMath.log(modes.weight(i)), kernel.unpack(modes.gaussian(i))))
        .toList();
  }

  private Bank newBank(int hypotheses) {
    Modes modes = new Modes(kernel, updater, space, hypotheses);
    return new Bank(
        hypotheses, modes, new Ranking(kernel, modes), new CheapestEstimate(kernel, modes));
  }

  private void resize(int hypotheses) {
    if (hypotheses != bank.hypotheses) {
      bank =
          hypotheses * stride > LARGEST_KEPT
              ? newBank(hypotheses)
              : banks.computeIfAbsent(hypotheses, this::newBank);
    }
  }

  @Override
  void estimate(double[] belief, Step step, Estimate estimate) {

    for (int i = 0; i < step.measurements().size(); i++) {
      // A bearing with two sides would double the hypotheses.
      if (step.measurements().get(i).isAmbiguous()) {
        kernel.decline();
        return;
      }
    }
    resize(belief.length / stride);
    bank.modes.predict(belief, 1, step.dt());
    List<Measurement> measurements =
        (bank.hypotheses > 1 ? step : EchoScreen.apply(step, prediction)).measurements();
    boolean local = theta != 0 && step.bendsOver(prediction);
    boolean weighs = theta != 0 && !local && weight == evidence;
    double logRisk = belief[0];
    if (weighs) {
      bank.modes.merge(predicted);
    }
    for (int i = 0; i < measurements.size(); i++) {
      logRisk +=
          bank.modes.update(
              measurements.get(i),
              i,
              estimate.innovations(),
              local && weight == evidence ? theta : 0);
      if (bank.hypotheses > 1 && !estimate.innovations().isOutlier(i)) {
        Bank before = bank;
        resize(before.ranking.rank());
        bank.modes.take(before.modes, before.ranking.order());
      }
    }
    if (local && weight != evidence) {
      logRisk += bank.modes.widen(weight, theta);
    }
    bank.modes.merge(own);
    if (weighs) {
      updater.gather(measurements, predicted, estimate.innovations(), evidence);
    }
    if (theta != 0 && !local) {
      bank.cheapest.find(weight, theta, own);
      logRisk += bank.modes.tilt(weight, theta, own);
    }
    estimate.setRisk(theta, logRisk);
    estimate.deferMixture(mixture);
    if (constrained) {
      updater.gather(measurements, own, estimate.innovations(), evidence);
    }
  }

  @Override
  void store(FilterState state, double logRisk) {
    if (state.belief().length != 1 + bank.modes.size()) {
      state.setBelief(new double[1 + bank.modes.size()]);
    }
    state.belief()[0] = logRisk;
    bank.modes.store(state.belief(), 1);
  }
}
