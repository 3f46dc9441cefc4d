package io.risktrack;

import io.risktrack.filter.Estimate;
import io.risktrack.track.Alert;
import io.risktrack.track.Tracker;
import java.util.ArrayList;
import java.util.List;

/** Keeps all that a tracker says. */
public final class Recorder implements Tracker.Listener {
  public final List<double[]> means = new ArrayList<>();
  public final List<Alert> alerts = new ArrayList<>();
  public final List<Tracker.Refusal> refusals = new ArrayList<>();

  @Override
  public void estimate(long time, Estimate estimate) {
    means.add(estimate.mean().clone());
  }

  @Override
  public void alert(Alert alert) {
    alerts.add(alert);
  }

  @Override
  public void refuse(int index, Tracker.Refusal refusal, String cause) {
    refusals.add(refusal);
  }
}
