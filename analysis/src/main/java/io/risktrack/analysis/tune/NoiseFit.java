package io.risktrack.analysis.tune;

import io.risktrack.analysis.Recording;
import io.risktrack.analysis.check.TrialRun;
import io.risktrack.filter.Risk;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.model.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;

/**
 * Fits a model's noise levels by the likelihood of its innovations. Each scale multiplies one
 * standard deviation, so a covariance keeps its correlations.
 */
final class NoiseFit {
  /** A scale goes at most this far in its logarithm: a factor of about a million. */
  private static final double REACH = 14;

  private static final int MOST_EVALUATIONS = 300;

  /** A number of the file, and the scales that multiply it. A variance has its scale twice. */
  private record Term(Setting number, int... scales) {}

  private final Model model;
  private final Recording recording;
  private final List<Term> terms = new ArrayList<>();
  private int scales;
  private double[] best = {};
  private double highest = Double.NEGATIVE_INFINITY;

  private NoiseFit(Model model, Recording recording) {
    this.model = model;
    this.recording = recording;
  }

  static ModelText fit(Model model, Recording recording) {
    NoiseFit fit = new NoiseFit(model, recording);
    Setting file = model.parts().file();
    fit.addMotion(file.get("motion"));
    Set<String> heard = new HashSet<>();
    recording
        .targets()
        .values()
        .forEach(
            moments ->
                moments.forEach(
                    moment ->
                        moment.measurements(model).forEach(m -> heard.add(m.instrument().name()))));
    file.get("sensors")
        .entries()
        .forEach(
            (name, sensor) -> {
              if (heard.contains(name)) {
                fit.addSensor(sensor);
              }
            });
    return fit.scales == 0 ? model.source() : fit.search();
  }

  private void addMotion(Setting motion) {
    Setting modes = motion.get("modes");
    if (modes.isPresent()) {
      (modes.isMap() ? modes.entries().values() : modes.items()).forEach(this::addMotion);
    }
    addCovariance(motion.get("noise"));
    addCovariance(motion.get("turn_noise"));
    addCovariance(motion.get("vertical_noise"));
    addSigmas(motion.get("persistence"));
    addCovariance(motion.get("frequency_noise"));
    addSigmas(motion.get("walk").get("sigma"));
    addKernels(motion.get("kernel"));
  }

  private void addSensor(Setting sensor) {
    addSigmas(sensor.get("sigma"));
    addSigmas(sensor.get("bias").get("sigma"));
    addKernels(sensor.get("noise_kernel"));
    if (sensor.get("noise_by_state").isPresent()) {
      sensor.get("noise_by_state").items().forEach(this::addCovariance);
    } else {
      addCovariance(sensor.get("noise"));
    }
  }

  private void addKernels(Setting kernels) {
    for (Setting kernel : kernels.isPresent() ? kernels.oneOrMore() : List.<Setting>of()) {
      addCovariance(kernel.get("variance"));
      addSigmas(kernel.get("length"));
    }
  }

  private void addSigmas(Setting sigma) {
    for (Setting number : sigma.isMap() ? sigma.entries().values() : List.of(sigma)) {
      if (number.isPresent() && number.number() > 0) {
        terms.add(new Term(number, scales++));
      }
    }
  }

  private void addCovariance(Setting matrix) {
    List<Setting> rows = matrix.isPresent() ? matrix.oneOrMore() : List.of();
    for (int i = 0; i < rows.size(); i++) {
      for (int j = 0; j < rows.size(); j++) {
        Setting number = rows.get(i).oneOrMore().get(j);
        if (number.number() != 0) {
          terms.add(new Term(number, scales + i, scales + j));
        }
      }
    }
    scales += rows.size();
  }

  private ModelText draft(double[] logs, int digits) {
    ModelEditor draft = new ModelEditor(model.source());
    terms.forEach(
        term ->
            draft.replace(
                term.number,
                term.number.number()
                    * StrictMath.exp(Arrays.stream(term.scales).mapToDouble(k -> logs[k]).sum()),
                digits));
    return draft.text();
  }

  private double likelihood(double[] logs) {
    double value;
    try {
      Model candidate = draft(logs, 15).parse();
      Model neutral =
          TrialRun.gaussian(
              candidate.with(new Risk(0, 0, candidate.parts().risk().weight()), null));
      value =
          FitStatistics.of(neutral, recording, FitStatistics.Part.FITTED, null, true)
              .logLikelihood();
    } catch (InputException impossible) {
      value = Double.NaN;
    }
    if (value > highest) {
      highest = value;
      best = logs.clone();
    }
    // Far from the top the likelihood falls off a cliff, which no quadratic model could follow.
    return Double.isFinite(value) ? Math.copySign(StrictMath.log1p(Math.abs(value)), value) : -1000;
  }

  private ModelText search() {
    best = new double[Math.max(2, scales)];
    likelihood(best);
    if (highest == Double.NEGATIVE_INFINITY) {
      throw new InputException(
          "The log has no innovations to fit: its tracks are too short, or this filter has none");
    }
    for (double stride : new double[] {2, 2, 1}) {
      for (int scale = -1; scale < scales; scale++) {
        climb(scale, stride);
        climb(scale, -stride);
      }
    }
    double[] lower = DoubleStream.generate(() -> -REACH).limit(best.length).toArray();
    try {
      new BOBYQAOptimizer(2 * best.length + 1, 0.4, 2e-3)
          .optimize(
              new MaxEval(MOST_EVALUATIONS),
              new ObjectiveFunction(this::likelihood),
              GoalType.MAXIMIZE,
              new InitialGuess(best),
              new SimpleBounds(lower, Arrays.stream(lower).map(Math::abs).toArray()));
    } catch (MathIllegalStateException outOfPatience) {
      // The best point so far stands.
    }
    try {
      return draft(best, 4).parse().source();
    } catch (InputException roundedTooFar) {
      return draft(best, 15);
    }
  }

  /**
   * Moves one scale, or all for −1, by whole strides for as long as that gains anything of note.
   */
  private void climb(int scale, double stride) {
    double before;
    do {
      before = highest;
      double[] from = best;
      double[] next =
          IntStream.range(0, from.length)
              .mapToDouble(i -> from[i] + (i == scale || (scale < 0 && i < scales) ? stride : 0))
              .toArray();
      if (Arrays.stream(next).allMatch(log -> Math.abs(log) < REACH - 1)) {
        likelihood(next);
      }
    } while (highest > before + 1e-3);
  }
}
