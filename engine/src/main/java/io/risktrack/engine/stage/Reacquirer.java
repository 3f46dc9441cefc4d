package io.risktrack.engine.stage;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.start.Initiator;
import io.risktrack.formats.model.Model;
import io.risktrack.motion.Switching;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.DifferenceSensor;
import io.risktrack.track.Track;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides when a track of the spatial sensors should start again from its recent readings. */
record Reacquirer(Initiator initiator, Switching motion, Axes axes) {
  /** A measurement is wild beyond this squared distance for each value. */
  private static final double WILD = 9;

  /** Null for a model whose tracks start from one step, or from its prior. */
  static @Nullable Reacquirer of(Model model) {
    boolean spatial =
        model.stations().all().stream()
            .anyMatch(station -> station.space() != null && !station.isPosition());
    return model
        .parts()
        .space()
        .filter(space -> spatial)
        .flatMap(
            space ->
                space
                    .initiator()
                    .map(
                        initiator ->
                            new Reacquirer(initiator, space.motion(), Axes.of(model.state()))))
        .orElse(null);
  }

  /**
   * Whether a silence has left a track so vague that a ring of distance bends within it by more
   * than the sensor's error. A ping that several heard finds its own place, and is adrift only when
   * the doubt outgrows its array.
   */
  boolean isAdrift(Track track, double seconds, List<Measurement> measurements) {
    int east = axes.position()[0];
    double variance =
        IntStream.range(0, motion.modes().size())
            .mapToDouble(
                mode ->
                    motion.share(mode) * motion.modes().get(mode).noise(seconds).get(east, east))
            .sum();
    Place place = axes.place(track.estimate());
    return !measurements.isEmpty()
        && measurements.stream()
            .allMatch(
                measurement -> {
                  double distance =
                      measurement
                          .places()
                          .mapToDouble(
                              sensor ->
                                  StrictMath.hypot(sensor.distance(place), sensor.z() - place.z()))
                          .average()
                          .orElseThrow();
                  double sigma = Math.sqrt(measurement.instrument().sensor().noise().get(0, 0));
                  return measurement.isDistance()
                      && variance
                          > (measurement.values().length > 1
                              ? 4 * distance * distance
                              : Math.max(distance, 25 * sigma) * sigma);
                });
  }

  /**
   * The share of a step's values that the filter has discounted. One with no tails and no gate
   * always pulls its track back.
   */
  double wildShare(List<Measurement> measurements, Estimate estimate) {
    double wild = 0;
    double all = 0;
    for (int i = 0; i < measurements.size(); i++) {
      Measurement measurement = measurements.get(i);
      int size = measurement.values().length;
      if (measurement.instrument().sensor() instanceof DifferenceSensor sensor && size > 1) {
        wild +=
            Arrays.stream(sensor.errors(measurement.residual(estimate.mean()), 0))
                .filter(error -> error * error > WILD)
                .count();
      } else if (measurement.instrument().hasTails() || measurement.instrument().hasGate()) {
        wild += estimate.innovations().distance(i) > WILD * size ? size : 0;
      }
      all += size;
    }
    return wild / Math.max(all, 1);
  }
}
