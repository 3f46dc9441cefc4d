package io.risktrack.analysis.tune;

import static java.util.Objects.requireNonNull;

import io.risktrack.analysis.Recording;
import io.risktrack.analysis.check.TrialRun;
import io.risktrack.engine.replay.Progress;
import io.risktrack.filter.Risk;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.model.Setting;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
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
import org.jspecify.annotations.Nullable;

/**
 * Fits a model's noise levels by the likelihood of its innovations. Each scale multiplies one
 * standard deviation, so a covariance keeps its correlations.
 */
final class NoiseFit {
  /** A scale goes at most this far in its logarithm: a factor of about a million. */
  private static final double REACH = 14;

  /** One run lowers a sensor's sigma by at most this factor. */
  private static final double MOST_SHARPENING = 1000;

  /**
   * The least process noise, over the square of the prior's speed: a wander of 1% of that speed in
   * a quarter of an hour. Targets that lie still would draw it to zero.
   */
  private static final double CALMEST = 1e-7;

  /** No transponder's speed, in m/s, or course, in degrees, is better than this. */
  private static final Map<String, Double> FINEST = Map.of(Row.SPEED, 0.02, Row.COURSE, 0.1);

  /** A value that changes by less has repeated, whatever a change of frame did to it. */
  private static final double REPEAT = 1e-6;

  private static final int MOST_EVALUATIONS = 300;

  /** A number of the file, and the scales that multiply it. A variance has its scale twice. */
  private record Term(Setting number, int... scales) {}

  private final Model model;
  private final Recording recording;
  private final List<Term> terms = new ArrayList<>();
  private final List<Double> lowest = new ArrayList<>();
  private int scales;
  private double[] best = {};
  private double highest = Double.NEGATIVE_INFINITY;

  private NoiseFit(Model model, Recording recording) {
    this.model = model;
    this.recording = recording;
  }

  static ModelText fit(Model model, Recording recording, Progress progress) {
    NoiseFit fit = new NoiseFit(model, recording);
    Setting file = model.parts().file();
    fit.addMotion(file.get("motion"));
    fit.boundMotion(file.get("prior").get("speed").positive(10));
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
                fit.addSensor(name, sensor);
              }
            });
    if (fit.scales == 0) {
      return model.source();
    }
    ModelText text = fit.search();
    fit.terms.stream()
        .filter(term -> fit.best[term.scales[0]] < fit.lowest.get(term.scales[0]) + 0.05)
        .forEach(
            term ->
                progress.say(
                    term.number.path()
                        + " is held at its lower bound. The log asks for less, as it does when its"
                        + " values repeat or its targets lie still"));
    return text;
  }

  /** The process noises of a target that moves are bounded by its speed. */
  private void boundMotion(double speed) {
    leaveUnbounded();
    for (Term term : terms) {
      if (model.state().contains("vx") && term.number.path().matches(".*\\.(vertical_)?noise")) {
        lowest.set(
            term.scales[0],
            StrictMath.log(Math.min(1, CALMEST * speed * speed / term.number.number())) / 2);
      }
    }
  }

  private void leaveUnbounded() {
    while (lowest.size() < scales) {
      lowest.add(1 - REACH);
    }
  }

  /**
   * The steps in which a sensor gives one of its values, or any for a name of null. It is 0 unless
   * values often repeat, which the likelihood would take for a perfect sensor.
   */
  private double resolution(String sensor, @Nullable String field) {
    List<String> fields = requireNonNull(model.stations().byName().get(sensor)).fields();
    DoubleStream.Builder changes = DoubleStream.builder();
    for (List<Recording.TimedReadings> moments : recording.targets().values()) {
      Map<String, double[]> last = new HashMap<>();
      moments.stream()
          .flatMap(moment -> moment.measurements(model).stream())
          .filter(
              each ->
                  each.instrument().name().equals(sensor) && each.values().length == fields.size())
          .forEach(
              each -> {
                double[] before = last.put(each.sensor(), each.values());
                for (int i = 0; before != null && i < before.length; i++) {
                  if (field == null || field.equals(fields.get(i))) {
                    changes.add(Math.abs(each.values()[i] - before[i]));
                  }
                }
              });
    }
    double[] sorted = changes.build().filter(Double::isFinite).sorted().toArray();
    int repeats = (int) Arrays.stream(sorted).filter(change -> change < REPEAT).count();
    return 20 * repeats > sorted.length && repeats < sorted.length
        ? sorted[repeats + (sorted.length - repeats) / 10]
        : 0;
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

  private void addSensor(String name, Setting sensor) {
    Setting sigma = sensor.get("sigma");
    int first = terms.size();
    addSigmas(sigma);
    for (Term term : terms.subList(first, terms.size())) {
      String field = sigma.isMap() ? Columns.leaf(term.number.path()) : null;
      double given = term.number.number();
      double least =
          Math.max(
              Math.max(given / MOST_SHARPENING, resolution(name, field) / 2),
              FINEST.getOrDefault(String.valueOf(field), 0.0));
      lowest.add(StrictMath.log(Math.min(1, least / given)));
    }
    addSigmas(sensor.get("bias").get("sigma"));
    addKernels(sensor.get("noise_kernel"));
    if (sensor.get("noise_by_state").isPresent()) {
      sensor.get("noise_by_state").items().forEach(this::addCovariance);
    } else {
      addCovariance(sensor.get("noise"));
    }
    leaveUnbounded();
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
    double[] lower =
        IntStream.range(0, best.length)
            .mapToDouble(i -> i < scales ? lowest.get(i) : -REACH)
            .toArray();
    try {
      new BOBYQAOptimizer(2 * best.length + 1, 0.4, 2e-3)
          .optimize(
              new MaxEval(MOST_EVALUATIONS),
              new ObjectiveFunction(this::likelihood),
              GoalType.MAXIMIZE,
              new InitialGuess(best),
              new SimpleBounds(lower, Arrays.stream(lower).map(each -> REACH).toArray()));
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
              .mapToDouble(
                  i ->
                      i == scale || (scale < 0 && i < scales)
                          ? Math.max(lowest.get(i), from[i] + stride)
                          : from[i])
              .toArray();
      if (Arrays.stream(next).allMatch(log -> Math.abs(log) < REACH - 1)) {
        likelihood(next);
      }
    } while (highest > before + 1e-3);
  }
}
