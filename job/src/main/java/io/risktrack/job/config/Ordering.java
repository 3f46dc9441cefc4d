package io.risktrack.job.config;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.routing.Router;
import java.io.Serializable;

/**
 * How long things wait, in seconds.
 *
 * @param lateness by how much a newer measurement must lead before an older one is taken
 * @param idle the silence on the wall clock after which a target's measurements are taken anyway
 * @param maxWait the longest that a target or an area waits for a slow sensor
 * @param future how far ahead of the clock a record may be dated
 * @param retention the silence after which a target's state is freed; NaN to go by its model
 */
public record Ordering(
    double lateness, double idle, double maxWait, double future, double retention)
    implements Serializable {
  public static final Ordering DEFAULT = new Ordering(1, 1, 15, Router.FUTURE, Double.NaN);

  public long retentionMillis(Model model) {
    return millis(Double.isNaN(retention) ? model.retention() : retention);
  }

  public static long millis(double seconds) {
    return Math.round(Math.min(seconds, 1e12) * 1000);
  }
}
