package io.risktrack.track;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Verdict;
import org.jspecify.annotations.Nullable;

/** Raises one alert for each event that violates a constraint, and says what the target did. */
record ConstraintAlerts(@Nullable ChangePolicy policy, int clearAfter) {
  void update(Estimate estimate, boolean violated, TrackAlerts alerts) {
    Track track = alerts.track();
    double cost = estimate.ownCost();
    if (policy == null || !estimate.hasCovariance() || estimate.verdict() == null) {
      track.history = null;
      alerts.update(Alert.Kind.CONSTRAINT, violated ? plain(estimate) : null, cost, clearAfter);
      return;
    }
    if (track.history == null) {
      track.history = new History(History.fix(alerts.time(), estimate, policy.axes()));
    }
    History history = track.history;
    // An alert of an earlier release may be open, with no event.
    boolean open = track.alert(Alert.Kind.CONSTRAINT) != null;
    history.step(alerts.time(), estimate, violated || (open && history.event == null), policy);
    Manoeuvre event = history.event;
    if (event == null) {
      return;
    }
    if (violated) {
      boolean settling = event.goodSteps == 0 && alerts.time() - event.start.time() < event.hold;
      event.newborn = estimate.isFirst() || (event.newborn && settling);
    }
    event.goodSteps = violated ? 0 : Math.min(event.goodSteps + 1, clearAfter);
    boolean over =
        event.goodSteps == clearAfter && (!policy.lasting() || event.isOver(alerts.time()));
    if (over) {
      event.settle(history.last, policy.noise());
    }
    Manoeuvre.Account account = open && !over ? null : event.account(history.last);
    if (account != null && !open && policy.admits(account.change())) {
      alerts.raise(account, cost);
    }
    alerts.note(cost);
    if (over) {
      alerts.clear(Alert.Kind.CONSTRAINT, cost, "the event is over");
      history.end();
    }
  }

  private static String plain(Estimate estimate) {
    return estimate.verdict() == Verdict.INFEASIBLE
        ? "no estimate meets the worst-case-cost constraint"
        : "its measurements stray from its model by more than the constraint allows";
  }
}
