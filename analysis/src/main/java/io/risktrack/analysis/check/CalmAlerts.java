package io.risktrack.analysis.check;

import io.risktrack.analysis.AlertCounts;
import io.risktrack.analysis.Recording;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.filter.Constraint;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.text.Display;
import io.risktrack.motion.MarkovChain;

/** Says how often targets that obey a model will alert. */
final class CalmAlerts {
  private static final int STEPS = 400;

  /** The simulation has about this many measurements, or fewer if each is costly. */
  private static final int MEASUREMENTS = 80_000;

  private CalmAlerts() {}

  static String of(Model model, Constraint constraint, double interval) {
    if (constraint.calibrated()) {
      double rate =
          model.parts().file().get("constraint").get("false_alerts").number(Constraint.USUAL_RATE);
      return Display.format(
          "about one in %s steps (constraint.false_alerts), with mu %s and credit %s",
          Display.round(1 / rate, 3),
          Display.round(constraint.mu(), 3),
          Display.round(constraint.credit(), 3));
    }
    int targets = Math.max(2, MEASUREMENTS / STEPS / cost(model) / model.stations().all().size());
    Scenario calm = Scenario.calm(targets, STEPS, interval, 1).within(Scenario.usualRadius(model));
    Model framed = model.inOneFrame();
    AlertCounts counts =
        AlertCounts.of(
            TrialRun.gaussian(framed),
            Recording.simulate(framed, rows -> new Simulator(framed, calm).run(truth -> {}, rows)));
    if (counts.raised() == 0) {
      return Display.format("none in %,d simulated steps", counts.steps());
    }
    return Display.format(
        "one in %s steps, and %,d of %,d simulated tracks alerted within %d steps. To choose the"
            + " rate, give constraint.false_alerts in place of mu and credit",
        Display.round(1 / counts.rate(), 2), counts.alerting(), counts.targets(), STEPS);
  }

  /** Roughly what a measurement costs, in updates of a Kalman filter. */
  private static int cost(Model model) {
    if (model.dynamics() instanceof MarkovChain chain) {
      return 1 + chain.size() / 20;
    }
    return model.filterType().equals("non-gaussian-prior") ? 20 : 1;
  }
}
