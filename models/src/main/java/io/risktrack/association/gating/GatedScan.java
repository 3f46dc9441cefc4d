package io.risktrack.association.gating;

import io.risktrack.association.coverage.PlaceError;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.association.scan.Scan;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TrackFilter;
import io.risktrack.sensor.Place;
import java.util.List;

/**
 * A scan, and the tracks that it covers.
 *
 * @param fixes for each detection, if the sensor fixes places; otherwise empty
 */
public record GatedScan<T>(
    Scan<T> scan,
    SensorState<T> sensor,
    SensorModel model,
    List<Fix> fixes,
    List<Covered<T>> covered) {
  /**
   * The place that a detection fixes.
   *
   * @param cells how many cells, one sigma of the detection wide in every value, the sensor's
   *     extent holds
   * @param planeCells the same of its first two values alone, which place it in the plane
   */
  public record Fix(Place place, PlaceError error, double cells, double planeCells) {}

  /**
   * A detection in a track's gate.
   *
   * @param index of the detection in its scan
   * @param side of an ambiguous detection, the one that fits better
   * @param density of the detection if it is the target's, over that of one spread evenly
   * @param posteriors for each of the track's branches and the detection's sides that fit
   */
  public record Pair<T>(
      int index, Side<T> side, double density, List<TrackFilter.Posterior> posteriors) {}

  /**
   * A track that the scan covers.
   *
   * @param state the track's mean during the scan
   * @param chances that the scan detects each kind of target there
   * @param detection the chance that it detects this one
   * @param inView whether the sensor has shown that it looks there
   */
  public record Covered<T>(
      BernoulliTrack<T> track,
      double[] state,
      double[] chances,
      double detection,
      boolean inView,
      List<Pair<T>> pairs) {}
}
