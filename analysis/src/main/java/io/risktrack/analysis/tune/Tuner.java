package io.risktrack.analysis.tune;

import io.risktrack.analysis.Recording;
import io.risktrack.analysis.Table;
import io.risktrack.analysis.check.TrialRun;
import io.risktrack.engine.replay.GroundTruth;
import io.risktrack.engine.replay.Progress;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.model.Setting;
import io.risktrack.formats.text.Display;
import io.risktrack.motion.MarkovChain;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Fits a model's calibration, then its noises, then its theta, then its constraint, and says what
 * that did.
 */
public final class Tuner {
  /** Fractions of the largest theta that does not break down. */
  private static final double[] THETAS = {0, -0.5, -0.2, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9};

  private final Recording original;
  private final Function<ModelText, Recording> reader;

  /** The log as the model reads it, once its sensors are calibrated. */
  private Recording recording;

  private final @Nullable GroundTruth truth;
  private final Consumer<String> print;
  private final Progress progress;

  /** Which error theta is chosen for. */
  public enum Objective {
    MEAN,
    TAIL
  }

  /**
   * The reader reads the same log again, for a model whose sensors have other scales and offsets.
   */
  public Tuner(
      Recording recording,
      Function<ModelText, Recording> reader,
      @Nullable GroundTruth truth,
      Consumer<String> print,
      Progress progress) {
    this.recording = recording;
    this.original = recording;
    this.reader = reader;
    this.truth = truth;
    this.print = print;
    this.progress = progress;
  }

  /**
   * Either rate is NaN if it is not asked for.
   *
   * @param alertRate the share of the log's steps that are to alert
   * @param falseAlerts the alerts to be raised for each of its steps
   */
  public ModelText tune(Objective objective, double alertRate, double falseAlerts) {
    Model before = original.model();
    ModelText calibrated = truth == null ? before.source() : CalibrationFit.fit(original, truth);
    recording = calibrated.equals(before.source()) ? original : reader.apply(calibrated);
    ChainFit chain = ChainFit.of(recording.model(), recording, truth);
    ModelText text =
        chain != null ? chain.fit() : NoiseFit.fit(recording.model(), recording, progress);
    text = truth != null ? chooseTheta(text, objective) : text;
    if (isWorse(text, objective)) {
      progress.say(
          "Warning: the fitted values do worse on the held-out part than those given, so those are"
              + " kept");
      text = before.source();
      recording = original;
    }
    ConstraintFit constraint = new ConstraintFit(recording, progress);
    text = Double.isNaN(alertRate) ? text : constraint.forAlertingShare(text, alertRate);
    text = Double.isNaN(falseAlerts) ? text : constraint.forRaisedRate(text, falseAlerts);
    Model after = text.parse();
    if (!text.equals(before.source())) {
      showChanges(before.parts().file(), after.parts().file());
    }
    FitStatistics now =
        FitStatistics.of(after, recording, FitStatistics.Part.HELD_OUT, truth, false);
    showFigures(
        FitStatistics.of(before, original, FitStatistics.Part.HELD_OUT, truth, false),
        now,
        after.parts().constraint() != null);
    Optional.ofNullable(chain)
        .flatMap(ChainFit::doubt)
        .ifPresent(
            doubt ->
                progress.say(
                    "Warning: "
                        + doubt
                        + (truth == null
                            ? ". The fitted states may follow that slow noise and not the signal:"
                                + " give --truth"
                            : "")));
    if (now.innovations() > 1.5) {
      progress.say(
          "Warning: the tuned model does not fit the held-out data: its innovations are "
              + Display.round(now.innovations(), 2)
              + " times the size expected");
    }
    return text;
  }

  private FitStatistics fitted(ModelText text) {
    return FitStatistics.of(text.parse(), recording, FitStatistics.Part.FITTED, truth, false);
  }

  /** By the errors if there is truth, and otherwise by the likelihood. */
  private boolean isWorse(ModelText text, Objective objective) {
    boolean blind = truth == null;
    ToDoubleFunction<FitStatistics> loss =
        blind ? figures -> -figures.logLikelihood() : loss(objective);
    return loss.applyAsDouble(
            FitStatistics.of(text.parse(), recording, FitStatistics.Part.HELD_OUT, truth, blind))
        > loss.applyAsDouble(
            FitStatistics.of(
                original.model(), original, FitStatistics.Part.HELD_OUT, truth, blind));
  }

  private static ToDoubleFunction<FitStatistics> loss(Objective objective) {
    return figures ->
        figures.errors.count() == 0
            ? 1 - figures.accuracy()
            : objective == Objective.TAIL ? figures.errors.quantile(0.99) : figures.errors.rms();
  }

  /** A theta must beat the present one by a margin, so that chance does not change the file. */
  private ModelText chooseTheta(ModelText text, Objective objective) {
    Model model = text.parse();
    ToDoubleFunction<FitStatistics> loss = loss(objective);
    double lowest = loss.applyAsDouble(fitted(text));
    if (Double.isNaN(lowest)) {
      throw new InputException("No estimate has the target and time of any row of --truth");
    }
    double largest =
        model.parts().risk().weight() == null || model.dynamics() instanceof MarkovChain
            ? 1
            : Math.min(
                1e6, new TrialRun(new Recording(model, recording.targets(), false)).largestTheta());
    ModelText best = text;
    lowest *= 0.995;
    for (double share : THETAS) {
      ModelText candidate = ModelEditor.set(text, "risk", "theta", share * largest);
      if (!model.filterType().equals("particle")
          && model.parts().file().get("risk").get("theta_now").isPresent()) {
        candidate = ModelEditor.set(candidate, "risk", "theta_now", share * largest);
      }
      double value = loss.applyAsDouble(fitted(candidate));
      best = value < lowest ? candidate : best;
      lowest = Math.min(lowest, value);
    }
    return best;
  }

  private void showChanges(Setting before, Setting after) {
    Map<String, String> old = new HashMap<>();
    leaves(before, old::put);
    Table table = new Table("Setting", "Before", "After");
    leaves(
        after,
        (path, value) -> {
          if (!value.equals(old.get(path))) {
            table.add(path, old.getOrDefault(path, "unset"), value);
          }
        });
    print.accept(table + "\n");
  }

  private static void leaves(Setting setting, BiConsumer<String, String> visitor) {
    if (setting.isMap() || setting.isList()) {
      (setting.isMap() ? setting.entries().values() : setting.items())
          .forEach(inner -> leaves(inner, visitor));
    } else if (setting.isPresent()) {
      visitor.accept(setting.path(), setting.text());
    }
  }

  private void showFigures(FitStatistics before, FitStatistics after, boolean constrained) {
    Table table = new Table("On each target's last 30%, which was not fitted", "Before", "After");
    table.add("Log likelihood of a measurement", before.logLikelihood(), after.logLikelihood());
    table.add("Size of the innovations (1 is right)", before.innovations(), after.innovations());
    if (constrained) {
      table.add("Share of steps that alert", before.alertRate(), after.alertRate());
      table.add("Alerts raised for each step", before.raisedRate(), after.raisedRate());
    }
    if (after.errors.count() > 0) {
      table.add("RMS error", before.errors.rms(), after.errors.rms());
      table.add(
          "99th percentile of the error",
          before.errors.quantile(0.99),
          after.errors.quantile(0.99));
    }
    if (!Double.isNaN(after.accuracy())) {
      table.add("Right labels", Table.percent(before.accuracy()), Table.percent(after.accuracy()));
    }
    print.accept(table.toString());
  }
}
