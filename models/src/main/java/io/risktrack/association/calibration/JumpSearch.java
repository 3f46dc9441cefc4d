package io.risktrack.association.calibration;

import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.gating.GatedScan;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.offset.Offset;
import io.risktrack.association.offset.Suspicion;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TileStep;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Holds a sensor's scan against the tracks that other sensors vouch for, to find an offset that is
 * far out.
 */
final class JumpSearch<T> {
  /** The tracks that one scan is tried on, and the nearest detections that are tried on each. */
  private static final int TRACKS = 8;

  private static final int NEAREST = 8;

  /** One sensor in a million that is tried for a scan gets this score by chance. */
  private static final double SURE = 16;

  /**
   * A large field has a million scans within minutes, so a sensor that is not calibrated needs this
   * score for a warning. Its offset stays, and so soon gets there.
   */
  private static final double SURE_TO_WARN = 24;

  private final TileStep<T> step;
  private final GatedScan<T> gated;
  private final SensorState<T> sensor;
  private final List<Offset> offsets;
  private final int[] indices;

  JumpSearch(TileStep<T> step, GatedScan<T> gated) {
    this.step = step;
    this.gated = gated;
    sensor = gated.sensor();
    offsets = step.tile.offsets.of(sensor.name);
    indices =
        offsets.isEmpty()
            ? IntStream.range(0, gated.model().placing()).toArray()
            : offsets.stream().mapToInt(offset -> offset.index).toArray();
  }

  /**
   * Returns a shift once it is sure. It is of the sensor's calibrated offsets or, with none, of its
   * places.
   */
  Optional<Suspicion> run() {
    List<GatedScan.Covered<T>> witnesses = new ArrayList<>();
    int missed = 0;
    for (GatedScan.Covered<T> row : gated.covered()) {
      BernoulliTrack<T> track = row.track();
      if (witnesses.size() < TRACKS
          && track.isConfirmed()
          && !track.lapsed
          && row.inView()
          && detection(row) > 0.5
          && track.support.besides(sensor.name) >= step.start - step.coast / 2) {
        witnesses.add(row);
        missed += row.pairs().isEmpty() ? 1 : 0;
      }
    }
    if (sensor.floods() > 0 || (missed == 0 && sensor.suspicions.isEmpty())) {
      return Optional.empty();
    }
    sensor.suspicions =
        Suspicion.next(sensor.suspicions, witnesses.stream().map(this::trial).toList(), indices);
    Optional<Suspicion> sure =
        sensor.suspicions.stream()
            .filter(each -> each.score() >= (offsets.isEmpty() ? SURE_TO_WARN : SURE))
            .findFirst();
    sensor.suspicions = sure.isPresent() ? List.of() : sensor.suspicions;
    return sure;
  }

  private Suspicion.Trial trial(GatedScan.Covered<T> row) {
    SensorModel model = gated.model();
    List<Detection<T>> detections = gated.scan().detections();
    Place place = row.track().place();
    double bearing = Angles.bearing(place.x() - sensor.at.x(), place.y() - sensor.at.y());
    ToDoubleFunction<Integer> distance =
        i ->
            gated.fixes().isEmpty()
                ? Math.abs(Angles.wrap(detections.get(i).report().values()[0] - bearing, 360))
                : gated.fixes().get(i).place().distance(place);
    Correction correction = Correction.of(model, offsets);
    return new Suspicion.Trial(
        StrictMath.log((1 - detection(row)) / detection(row)),
        IntStream.range(0, detections.size())
            .boxed()
            .sorted(Comparator.comparingDouble(distance))
            .limit(NEAREST)
            .map(
                i ->
                    correction.residuals(
                        detections.get(i), row.track().belief, indices, step.filter))
            .filter(residuals -> !residuals.isEmpty())
            .map(this::offer)
            .toList());
  }

  private Suspicion.Offer offer(List<Correction.Residual> residuals) {
    Suspicion.Offer offer =
        new Suspicion.Offer(
            new double[residuals.size()], new double[gated.model().size() + 1][residuals.size()]);
    for (int k = 0; k < residuals.size(); k++) {
      Correction.Residual residual = residuals.get(k);
      double variance = 1 + residual.spread();
      for (int j = 0; j < offsets.size(); j++) {
        variance += residual.byOffset()[j] * residual.byOffset()[j] * offsets.get(j).variance;
      }
      offer.residuals()[k] = residual.value() / Math.sqrt(variance);
      for (int j = 0; j < indices.length; j++) {
        offer.slopes()[indices[j]][k] = residual.byOffset()[j] / Math.sqrt(variance);
      }
    }
    return offer;
  }

  /**
   * A radar's learnt coverage would soon explain its misses away. Few bearings reach as far as is
   * stated.
   */
  private double detection(GatedScan.Covered<T> row) {
    return gated.model().locus() == Locus.POINT
        ? gated.model().options().detection()
        : row.detection();
  }
}
