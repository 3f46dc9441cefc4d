package io.risktrack.association.birth;

import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TileStep;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.List;

/**
 * Starts a tentative track from each unexplained detection that needs no other station's: a fix, or
 * a lone observer's bearing. Its score is then the evidence of the scans that follow.
 */
public record SingleDetectionInitiator<T>(TileStep<T> step) implements Birth<T> {
  /** Before its detection, a position's variance is this many times that of the detection. */
  private static final double DIFFUSE = 1e6;

  /**
   * A sensor's first flood may be of real targets that have all come into view at once, so it
   * starts tracks, though in only half of the tile's room. The floods that follow it start none.
   */
  @Override
  public void afterScan(SensorState<T> sensor, SensorModel model, List<Leftover<T>> leftovers) {
    if (!step.options.startsAlone(model) || !model.options().starts() || sensor.floods() > 1) {
      return;
    }
    int room = step.options.budget().tracks() - step.tile.size();
    leftovers.stream()
        .filter(Leftover::mayStart)
        .limit(sensor.floods() == 0 ? leftovers.size() : Math.max(1, room / 2))
        .forEach(leftover -> start(sensor, model, leftover));
  }

  private void start(SensorState<T> sensor, SensorModel model, Leftover<T> leftover) {
    List<double[]> branches = new ArrayList<>(1);
    for (Side<T> side : leftover.sides(model)) {
      for (double[] g : priors(model, side)) {
        if (step.options.joinsCalls()) {
          step.filter.awaitCall(g, side);
        }
        if (step.filter.update(g, side, g, 0, Double.POSITIVE_INFINITY) > 0) {
          branches.add(g);
        }
      }
    }
    BernoulliTrack<T> track =
        branches.isEmpty()
            ? null
            : step.startTrack(
                step.filter.start(branches, leftover.detection.time()),
                StrictMath.log(leftover.free),
                leftover.taken ? List.of() : List.of(leftover.detection));
    if (track != null) {
      step.tile.label(track, leftover.detection);
    }
    // Its target has been detected from here, so it is hardly of a kind that is too quiet for that.
    if (track != null && branches.size() == 1 && leftover.detection.label() == null) {
      track.detectability.update(step.chances(sensor, model, 1, sensor.at, branches.get(0)), 0, 1);
    }
  }

  private List<double[]> priors(SensorModel model, Side<T> side) {
    Place place = model.place(side.detection());
    double variance =
        DIFFUSE
            * (model.locus() == Locus.POINT
                ? step.filter.placeError(model, side, place).variance()
                : side.sigma(0) * side.sigma(0));
    return model.locus() == Locus.LINE
        ? step.filter.along(side.detection().at(), place.x(), variance, step.options.bands())
        : List.of(step.filter.birth(place, variance));
  }
}
