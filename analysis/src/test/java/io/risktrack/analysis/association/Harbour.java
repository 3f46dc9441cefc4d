package io.risktrack.analysis.association;

import io.risktrack.engine.EstimateRecord;
import io.risktrack.engine.MeasurementRecord;
import io.risktrack.engine.Replay;
import io.risktrack.engine.ReplayResult;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A shore radar that scans every 3 s, and ships that may report themselves. */
final class Harbour {
  static final String MODEL =
      """
      motion:
        type: switching
        modes: [{type: constant-velocity, noise: 0.005}, {type: constant-velocity, noise: 0.5}]
        dwell: [200, 30]
      prior: {speed: 8}
      sensors:
        ais: {type: position, sigma: 5}
        radar: {type: range-bearing, sigma: {bearing: 0.15, range: 10}}
      attributes: [name]
      association: {fuse: true, suppress: false, sensors: {radar: {range: [0, 6000]}}}
      """;

  private static final double REACH = 6000;

  final List<MeasurementRecord> log = new ArrayList<>();
  private final Random random;
  private final double seconds;

  Harbour(long seed, double seconds) {
    this.random = new Random(seed);
    this.seconds = seconds;
  }

  static Instant at(double time) {
    return Instant.ofEpochMilli(Math.round(1000 * time));
  }

  static double secondsOf(Instant time) {
    return time.toEpochMilli() / 1e3;
  }

  /**
   * Adds scans with 90% detection and three false plots. The radar's ranges are long by an error.
   */
  Harbour scan(double error, Scene.Course... ships) {
    for (double time = 1; time < seconds; time += 3) {
      List<Place> plots = new ArrayList<>();
      for (Scene.Course ship : ships) {
        if (ship.apply(time).distance(Place.ORIGIN) < REACH && random.nextDouble() < 0.9) {
          plots.add(ship.apply(time));
        }
      }
      for (int i = 0; i < 3; i++) {
        plots.add(
            Place.ORIGIN.toward(random.nextDouble(360), REACH * Math.sqrt(random.nextDouble())));
      }
      for (Place plot : plots) {
        log.add(
            MeasurementRecord.detection(
                at(time),
                "radar",
                Map.of(
                    "bearing",
                    Angles.compass(
                        Angles.bearing(plot.x(), plot.y()) + 0.15 * random.nextGaussian()),
                    "range",
                    Math.abs(plot.distance(Place.ORIGIN) + error + 10 * random.nextGaussian()))));
      }
    }
    return this;
  }

  Harbour report(String label, Scene.Course places) {
    return report(label, places, 10, seconds);
  }

  Harbour report(String label, Scene.Course places, double gap, double until) {
    for (double time = random.nextDouble(gap); time < until; time += gap) {
      Place place = places.apply(time);
      log.add(
          MeasurementRecord.labelled(
              at(time),
              label,
              "ais",
              Map.of(
                  "x", place.x() + 5 * random.nextGaussian(),
                  "y", place.y() + 5 * random.nextGaussian())));
    }
    return this;
  }

  ReplayResult replay(String model) throws IOException {
    return Replay.of(log).model("m", model).run();
  }

  /** The estimates within some metres of a ship, from a time on. */
  static List<EstimateRecord> on(
      Scene.Course ship, double metres, double from, ReplayResult result) {
    return result.estimates().stream()
        .filter(estimate -> secondsOf(estimate.time()) >= from)
        .filter(
            estimate ->
                ship.apply(secondsOf(estimate.time()))
                        .distance(new Place(estimate.state().get("x"), estimate.state().get("y")))
                    < metres)
        .toList();
  }
}
