package io.risktrack.association.birth;

import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.state.TileStep;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Starts tracks where unexplained bearings or arrivals cross. It decides late: until no rival
 * explanation comes near a crossing, its detections wait, and the next step weighs them again.
 */
public final class TriangulationInitiator<T> implements Birth<T> {
  private final TileStep<T> step;
  private final Set<SensorState<T>> reported = new LinkedHashSet<>();

  public TriangulationInitiator(TileStep<T> step) {
    this.step = step;
  }

  @Override
  public void afterScan(SensorState<T> sensor, SensorModel model, List<Leftover<T>> leftovers) {
    reported.add(sensor);
  }

  @Override
  public void afterScans() {
    double confirm = step.options.confirm();
    for (Triangulation.Finding<T> found : new Triangulation<>(step).find(reported)) {
      if (step.options.joinsCalls()) {
        // There is no earlier call to look back on, so the track waits for the next.
        found.explanation().start(Math.min(found.score(), confirm / 2));
      } else if (found.sure()) {
        found.explanation().start(confirm);
      }
    }
  }

  /**
   * For each detection of these stations' latest scans, the log odds of a new target that gave it.
   */
  public static <T> Map<Leftover<T>, Double> newcomers(
      TileStep<T> step, List<SensorState<T>> stations) {
    Map<Leftover<T>, Double> odds = new HashMap<>();
    for (Triangulation.Finding<T> found :
        new Triangulation<>(step).find(new LinkedHashSet<>(stations))) {
      found
          .explanation()
          .chosen()
          .forEach(
              claim ->
                  odds.merge(
                      claim.leftover(),
                      found.explanation().score() + AssociationOptions.PRIOR_LOG_ODDS,
                      Math::max));
    }
    return odds;
  }
}
