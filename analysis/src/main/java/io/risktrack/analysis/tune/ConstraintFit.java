package io.risktrack.analysis.tune;

import io.risktrack.analysis.Recording;
import io.risktrack.analysis.check.TrialRun;
import io.risktrack.engine.replay.Progress;
import io.risktrack.filter.Constraint;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.text.Display;
import io.risktrack.motion.MarkovChain;
import java.util.Comparator;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Sets a model's constraint so that a calm log alerts as often as is wanted. */
final class ConstraintFit {
  private static final int HALVINGS = 16;

  /** What still alerts at this rate is no chance event, and a lower one would only hide it. */
  private static final double RAREST = 1e-12;

  private final Recording recording;
  private final Progress progress;

  ConstraintFit(Recording recording, Progress progress) {
    this.recording = recording;
    this.progress = progress;
  }

  /**
   * Sets {@code false_alerts}. Real traffic strays from any model, so the value that gives it a
   * rate is lower than that rate.
   */
  ModelText forRaisedRate(ModelText text, double wanted) {
    Constraint given = text.parse().parts().constraint();
    if (given != null && !given.calibrated()) {
      throw new InputException(
          "--false-alerts sets constraint.false_alerts, which cannot go with mu, credit,"
              + " measurement_weight or minimax. Remove them from "
              + text.file());
    }
    return calibrate(text, FitStatistics::raisedRate, wanted, wanted);
  }

  private ModelText calibrate(
      ModelText text, ToDoubleFunction<FitStatistics> rate, double wanted, double loudest) {
    // The threshold is what alerts depend on evenly, so the search is over the rate's logarithm.
    DoubleFunction<ModelText> at =
        log ->
            ModelEditor.set(
                text,
                "constraint",
                "false_alerts",
                Math.min(StrictMath.exp(-log), Constraint.HIGHEST_RATE));
    double least = -StrictMath.log(Math.min(loudest, Constraint.HIGHEST_RATE));
    double most = -StrictMath.log(RAREST);
    double quietest = rate.applyAsDouble(fitted(at.apply(most)));
    if (quietest > 2 * wanted && quietest * recording.steps() >= 5) {
      throw new InputException(
          Display.format(
              "That rate cannot be met, so nothing was written. Even with false_alerts: %s the"
                  + " log's rate is %s, since its targets really do leave the model. Ask for at"
                  + " least that, give the model a livelier motion, or leave out small events with"
                  + " alerts.min_change",
              Display.round(RAREST, 1), Display.round(quietest, 2)));
    }
    ModelText tuned =
        rate.applyAsDouble(fitted(at.apply(least))) <= wanted
            ? at.apply(least)
            : bisect(at, Math.max(most, least), least, rate, wanted);
    warnIfFar(rate.applyAsDouble(fitted(tuned)), wanted);
    return tuned;
  }

  /**
   * Sets mu and credit, unless the model gives {@code false_alerts}. Less credit makes alerts more
   * frequent, and so does a larger mu. Credit is tried first, since a large mu is what makes the
   * constraint quick to notice a manoeuvre.
   */
  ModelText forAlertingShare(ModelText text, double wanted) {
    Model model = text.parse();
    if (model.parts().file().get("constraint").get("false_alerts").isPresent()) {
      return calibrate(text, FitStatistics::alertRate, wanted, Constraint.HIGHEST_RATE);
    }
    boolean bounded = !(model.dynamics() instanceof MarkovChain);
    Constraint given = model.parts().constraint();
    if (given != null && given.mode() == Constraint.Mode.MINIMAX && bounded) {
      throw new InputException(
          "--alert-rate needs constraint.mode to be watch or mixed: minimax never alerts");
    }
    if (bounded && model.parts().space().isEmpty()) {
      throw new InputException(
          "--alert-rate needs a constraint, and the " + model.filterType() + " filter takes none");
    }
    double mu =
        !bounded || model.parts().risk().weight() == null
            ? 0.9
            : 0.9 * new TrialRun(new Recording(model, recording.targets(), false)).largestMu();
    ModelText start = ModelEditor.set(text, "constraint", "mu", Math.min(mu, 1e6));
    ModelText tuned =
        bisect(
            credit -> ModelEditor.set(start, "constraint", "credit", credit),
            100,
            0.01,
            FitStatistics::alertRate,
            wanted);
    if (!isNear(fitted(tuned).alertRate(), wanted, 1.25)) {
      ModelText byCredit =
          fitted(tuned).alertRate() > wanted
              ? ModelEditor.set(start, "constraint", "credit", 20)
              : tuned;
      tuned =
          bisect(
              value -> ModelEditor.set(byCredit, "constraint", "mu", value),
              1e-4 * mu,
              bounded ? mu * 0.949 / 0.9 : 1e3,
              FitStatistics::alertRate,
              wanted);
    }
    warnIfFar(fitted(tuned).alertRate(), wanted);
    return tuned;
  }

  private static boolean isNear(double rate, double wanted, double factor) {
    return rate < wanted * factor && rate > wanted / factor;
  }

  private ModelText bisect(
      DoubleFunction<ModelText> at,
      double quietest,
      double loudest,
      ToDoubleFunction<FitStatistics> rate,
      double wanted) {
    double quiet = quietest;
    double loud = loudest;
    for (int i = 0; i < HALVINGS && Math.abs(quiet / loud - 1) > 0.004; i++) {
      double middle = Math.sqrt(quiet * loud);
      if (rate.applyAsDouble(fitted(at.apply(middle))) > wanted) {
        loud = middle;
      } else {
        quiet = middle;
      }
    }
    return Stream.of(at.apply(quiet), at.apply(loud))
        .min(
            Comparator.comparingDouble(text -> Math.abs(rate.applyAsDouble(fitted(text)) - wanted)))
        .orElseThrow();
  }

  private void warnIfFar(double rate, double wanted) {
    if (!isNear(rate, wanted, 2) || wanted * recording.steps() < 50) {
      progress.say(
          Display.format(
              "Warning: the alert rate is %s on the fitted data, which is about %.0f of its steps."
                  + " A longer calm log would set it better",
              Display.round(rate, 2), rate * FitStatistics.FITTED_SHARE * recording.steps()));
    }
  }

  private FitStatistics fitted(ModelText text) {
    return FitStatistics.of(text.parse(), recording, FitStatistics.Part.FITTED, null, false);
  }
}
