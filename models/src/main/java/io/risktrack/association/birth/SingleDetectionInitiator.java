package io.risktrack.association.birth;

import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.association.state.TileStep;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import java.util.List;

/**
 * Starts a tentative track from each detection that fixes a position, unless another explains it.
 */
public record SingleDetectionInitiator<T>(TileStep<T> step) implements Birth<T> {
  /** Before its detection, a position's variance is this many times that of the detection. */
  private static final double DIFFUSE = 1e6;

  @Override
  public void afterScan(SensorState<T> sensor, SensorModel model, List<Leftover<T>> leftovers) {
    boolean starts = model.locus() != Locus.LINE && model.options().starts();
    for (Leftover<T> leftover : leftovers) {
      if (starts && leftover.mayStart() && (!leftover.taken || leftover.free > 0.5)) {
        start(model, leftover);
      }
    }
  }

  private void start(SensorModel model, Leftover<T> leftover) {
    Side<T> side = leftover.sides(model).get(0);
    Place place = model.place(side.detection());
    double variance =
        model.locus() == Locus.POINT
            ? step.filter.placeError(model, side, place).variance()
            : side.sigma(0) * side.sigma(0);
    double[] belief = step.filter.birth(place, DIFFUSE * variance);
    if (step.filter.update(belief, side, belief, 0, Double.POSITIVE_INFINITY) > 0) {
      List<Detection<T>> history = leftover.taken ? List.of() : List.of(leftover.detection);
      step.startTrack(belief, side.detection().time(), StrictMath.log(leftover.free), history);
    }
  }
}
