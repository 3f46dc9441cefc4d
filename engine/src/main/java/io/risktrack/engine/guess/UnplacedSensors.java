package io.risktrack.engine.guess;

import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Angles;
import io.risktrack.math.Quantile;
import io.risktrack.sensor.Place;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * Sensors of no stated place are all taken to stand at the origin. Their bearings of one target
 * show when they do not.
 */
final class UnplacedSensors {
  /** Sensors at one place may be misaligned by this many degrees. */
  private static final double MISALIGNMENT = 5;

  private static final int LEAST_PAIRS = 10;

  private UnplacedSensors() {}

  /**
   * Throws {@link InputException} if the bearings, in order of time, differ far more between
   * sensors than within one.
   */
  static void requireOnePlace(List<Sample> bearings) {
    Map<String, Sample> lastOfTarget = new HashMap<>();
    Map<List<String>, Sample> lastOfSensor = new HashMap<>();
    DoubleStream.Builder between = DoubleStream.builder();
    DoubleStream.Builder within = DoubleStream.builder();
    for (Sample sample : bearings) {
      if (sample.target().isEmpty() || !sample.from().equals(Place.ORIGIN)) {
        continue;
      }
      Sample last = lastOfTarget.put(sample.target(), sample);
      if (last != null && !last.sensor().equals(sample.sensor())) {
        between.add(turn(last, sample));
      }
      Sample own = lastOfSensor.put(List.of(sample.target(), sample.sensor()), sample);
      if (own != null) {
        within.add(turn(own, sample));
      }
    }
    double apart = Quantile.of(between.build(), 0.5, LEAST_PAIRS).orElse(0);
    if (apart > MISALIGNMENT + 3 * Quantile.of(within.build(), 0.5, 1).orElse(180)) {
      throw new InputException(
          Display.format(
              "No model could be guessed: the log does not say where its sensors are, and their"
                  + " bearings of one target are about %.0f degrees apart. Add the columns sensor_x"
                  + " and sensor_y, or sensor_lat and sensor_lon, or give a --model with an \"at\""
                  + " for each sensor",
              apart));
    }
  }

  private static double turn(Sample from, Sample to) {
    return Math.abs(Angles.wrap(to.values()[0] - from.values()[0], 360));
  }
}
