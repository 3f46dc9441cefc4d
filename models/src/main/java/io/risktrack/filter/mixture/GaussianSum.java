package io.risktrack.filter.mixture;

import static java.util.Objects.requireNonNull;

import io.risktrack.filter.Constraint;
import io.risktrack.filter.EchoScreen;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Estimator;
import io.risktrack.filter.Filter;
import io.risktrack.filter.Innovations;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.Tilt;
import io.risktrack.filter.kernel.InPlaceFilter;
import io.risktrack.gaussian.Component;
import io.risktrack.gaussian.Hypothesis;
import io.risktrack.gaussian.Imm;
import io.risktrack.gaussian.Reduction;
import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Measurement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The risk-sensitive Gaussian sum. It is exact for a mixture prior on a linear model, and serves as
 * the range bank, the interacting multiple model and the keeper of both sides of a towed array. Its
 * state is the log risk, then each component's log weight, mean and covariance.
 */
public final class GaussianSum implements Estimator {
  private final String name;
  private final StateSpace space;
  private final Reduction reduction;
  private final Imm imm;

  private GaussianSum(String name, StateSpace space, Reduction reduction) {
    this.name = name;
    this.space = space;
    this.reduction = reduction;
    this.imm = new Imm(space.motion().with(space.biases()));
  }

  /** The `range-bank` and `imm` filters, which differ only in their number of modes. */
  public static GaussianSum bank(StateSpace space) {
    return new GaussianSum(
        "gaussian sum in " + space.motion().modes().size() + " modes", space, Reduction.PRACTICAL);
  }

  /** That estimator under a constraint, or under none, in its fastest form. */
  public static Filter filter(StateSpace space, @Nullable Constraint constraint) {
    return InPlaceFilter.imm(space.filter(bank(space), constraint), space, constraint);
  }

  /** The exact filter for a mixture prior. */
  static GaussianSum exact(StateSpace space) {
    return new GaussianSum("mixture prior", space, Reduction.EXACT);
  }

  @Override
  public String layout() {
    return name;
  }

  @Override
  public boolean isNeutral() {
    return space.risk().theta() == 0;
  }

  @Override
  public Optional<First> start(Step step, long seed, Estimate estimate) {
    return space
        .start(step, true)
        .map(
            start ->
                First.of(
                    start, finish(hypotheses(start.belief()), 0, step, start.spent(), estimate)));
  }

  private List<Hypothesis> hypotheses(Prior.Mixture prior) {
    List<Hypothesis> hypotheses = new ArrayList<>();
    for (int i = 0; i < prior.weights().length; i++) {
      List<Component> modes = new ArrayList<>();
      for (int mode = 0; mode < imm.count(); mode++) {
        double weight = prior.weights()[i] * space.motion().share(mode);
        modes.add(new Component(StrictMath.log(weight), prior.parts().get(i)));
      }
      if (prior.weights()[i] > 0) {
        hypotheses.add(new Hypothesis(modes));
      }
    }
    return hypotheses;
  }

  @Override
  public Pass advance(double[] state, Step step, Estimate estimate) {
    Unpacker stored = new Unpacker(state);
    double logRisk = stored.number();
    List<Hypothesis> hypotheses = new ArrayList<>();
    while (stored.hasMore()) {
      List<Component> modes = new ArrayList<>();
      for (int mode = 0; mode < imm.count(); mode++) {
        modes.add(new Component(stored.number(), stored.gaussian(space.dimension())));
      }
      hypotheses.add(new Hypothesis(imm.predict(modes, step.dt())));
    }
    return finish(hypotheses, logRisk, step, Set.of(), estimate);
  }

  private Pass finish(
      List<Hypothesis> predicted,
      double logRisk,
      Step given,
      Set<Integer> spent,
      Estimate estimate) {
    // Hypotheses far apart have no one place at which to take a tangent.
    Step step =
        predicted.size() > 1
            ? given
            : EchoScreen.apply(given, () -> Component.merge(predicted.get(0).modes()).belief());
    boolean wide =
        space.risk().theta() != 0
            && step.bendsOver(() -> Component.merge(Hypothesis.components(predicted)).belief());
    return finish(
        predicted, logRisk, step, spent, estimate, wide ? new LocalTilt(space.risk()) : null);
  }

  private Pass finish(
      List<Hypothesis> predicted,
      double logRisk,
      Step step,
      Set<Integer> spent,
      Estimate estimate,
      @Nullable LocalTilt local) {
    double theta = space.risk().theta();
    List<Hypothesis> hypotheses = predicted;
    for (int i = 0; i < step.measurements().size(); i++) {
      if (!spent.contains(i)) {
        hypotheses =
            update(hypotheses, step.measurements().get(i), i, estimate.innovations(), local);
      }
    }
    if (local != null) {
      List<Component> parts = Hypothesis.components(local.afterStep(hypotheses, logRisk, estimate));
      return pass(parts, Component.merge(parts).belief(), step, estimate);
    }
    List<Component> parts = Hypothesis.components(hypotheses);
    Gaussian whole = Component.merge(parts).belief();
    MixtureTilt tilt = new MixtureTilt(whole.mean(), parts, 0);
    if (theta != 0) {
      Gaussian before = Component.merge(Hypothesis.components(predicted)).belief();
      SimpleMatrix weight =
          space.risk().weightFor(step.evidence(before, estimate.innovations()), space.dimension());
      Optional<MixtureTilt> found = MixtureTilt.of(parts, theta, weight);
      if (found.isEmpty() && parts.size() > 1 && step.isUnplaced()) {
        // A component that is too faint to widen the whole may still lie far from its tangent.
        return finish(predicted, logRisk, step, spent, estimate, new LocalTilt(space.risk()));
      }
      tilt = found.orElse(tilt);
      if (found.isEmpty()) {
        theta = 0;
        estimate.setBreakdown(Tilt.BREAKDOWN);
      }
    }
    estimate.setRisk(theta, logRisk + tilt.logRisk());
    return pass(tilt.tilted(), new Gaussian(tilt.estimate(), whole.covariance()), step, estimate);
  }

  private Pass pass(List<Component> parts, Gaussian own, Step step, Estimate estimate) {
    estimate.deferMixture(() -> parts);
    Packer state = new Packer().add(estimate.logRisk());
    double total = LogWeights.sum(Component.logWeights(parts));
    parts.forEach(part -> state.add(part.logWeight() - total).add(part.belief()));
    return Estimator.around(state.toArray(), own, step, space.risk(), estimate.innovations());
  }

  private static double logTotal(List<Hypothesis> hypotheses) {
    return LogWeights.sum(Component.logWeights(Hypothesis.components(hypotheses)));
  }

  /** Every component on every side. A measurement is an outlier only if it is one to them all. */
  private List<Hypothesis> update(
      List<Hypothesis> hypotheses,
      Measurement measurement,
      int index,
      Innovations innovations,
      @Nullable LocalTilt tilt) {
    Instrument instrument = measurement.instrument();
    List<Hypothesis> updated = new ArrayList<>();
    List<Linearisation> tangents = new ArrayList<>();
    Update likeliest = null;
    double highest = Double.NEGATIVE_INFINITY;
    double nearest = Double.POSITIVE_INFINITY;
    for (Hypothesis hypothesis : hypotheses) {
      for (Measurement side : measurement.sides()) {
        List<Component> modes = new ArrayList<>();
        for (Component mode : hypothesis.modes()) {
          Update update = Update.of(mode.belief(), side.linearise(mode.belief().mean()));
          double logWeight = mode.logWeight() + update.logLikelihood(instrument);
          Update applied = update.withTails(instrument);
          modes.add(new Component(logWeight, applied.posterior()));
          tangents.add(applied.measurement());
          nearest = Math.min(nearest, update.distance());
          if (likeliest == null || logWeight > highest) {
            likeliest = update;
            highest = logWeight;
          }
        }
        updated.add(new Hypothesis(modes));
      }
    }
    innovations.setLogLikelihood(index, logTotal(updated) - logTotal(hypotheses));
    double distance = requireNonNull(likeliest).distance();
    boolean beyond = distance > instrument.gate() * instrument.gate();
    return innovations.admit(
            index, instrument, beyond ? nearest : distance, likeliest.covariance().determinant())
        ? reduction.apply(tilt == null ? updated : tilt.afterMeasurement(updated, tangents))
        : hypotheses;
  }
}
