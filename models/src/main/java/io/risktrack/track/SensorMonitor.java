package io.risktrack.track;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Innovations;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the sensor that keeps disagreeing with a target's others. Each measurement is held against
 * an {@link OffsetFit} to the others' latest, and a CUSUM for each sensor adds up the result. Use
 * one for each thread.
 */
final class SensorMonitor {
  /** A failed sensor is taken to have this many times the noise's variance. */
  private static final double FAILED = 9;

  /**
   * One measurement gives at most this share of the score that blames, so a few outliers do not.
   */
  private static final double MOST_AT_ONCE = 0.35;

  /** Sensors whose scores are within this share of the highest are told apart by their surprise. */
  private static final double TIE = 0.6;

  private static final double FADING = 0.9;

  /**
   * A residual counts for this many rounds of the target's sensors, and is forgotten after that
   * many.
   */
  private static final int FRESH = 2;

  private static final int SILENT = 20;

  /** A squared gap that chance all but never gives. */
  private static final double GLARING = 16;

  private final double threshold;
  private final OffsetFit fit;

  /** The rate is that of alerts for each step of a target whose sensors are sound. */
  SensorMonitor(double rate, int dimension) {
    this.fit = new OffsetFit(dimension);
    this.threshold = -StrictMath.log(rate);
  }

  /**
   * Takes a step's outcome. Returns whether a sensor that seems to have failed pulled at the track.
   */
  boolean update(List<Measurement> measurements, Estimate estimate, TrackAlerts alerts) {
    Track track = alerts.track();
    if (isLone(track, measurements) || !estimate.hasCovariance()) {
      return false;
    }

    List<SensorResidual> heard =
        note(track, measurements, estimate.belief().centre(), estimate.innovations());
    List<SensorResidual> sensors = track.sensors;
    fit.reset(estimate.covariance());
    for (SensorResidual sensor : sensors) {
      if (!sensor.isBlamed() && sensor.age <= FRESH * sensors.size()) {
        fit.add(sensor);
      }
    }
    double limit = threshold + StrictMath.log(measurements.size()) - 1;
    boolean misled = false;
    for (int i = 0; i < heard.size(); i++) {
      SensorResidual sensor = heard.get(i);
      if (heard.lastIndexOf(sensor) == i) {
        Measurement measurement = measurements.get(i);
        double gap = fit.disagreement(sensor, !sensor.isBlamed());
        double evidence = Math.min(logRatio(gap, measurement), MOST_AT_ONCE * limit);
        sensor.score = Math.max(0, Math.min(sensor.score + evidence, limit));
        misled |=
            !estimate.innovations().isOutlier(i)
                && !measurement.instrument().hasTails()
                && (sensor.isBlamed()
                    || gap > GLARING + measurement.values().length
                    || sensor.score > (1 - MOST_AT_ONCE) * limit);
      }
    }
    judge(sensors, limit, alerts);
    return misled;
  }

  /**
   * Whether one sensor alone has been heard, so that there is nothing to compare. It is then noted.
   */
  private static boolean isLone(Track track, List<Measurement> measurements) {
    if (track.sensors.isEmpty()) {
      track.sensors = new ArrayList<>(List.of(new SensorResidual(measurements.get(0).sensor())));
    }
    SensorResidual first = track.sensors.get(0);
    boolean lone = track.sensors.size() == 1 && !first.isBlamed();
    for (int i = 0; lone && i < measurements.size(); i++) {
      lone = measurements.get(i).sensor().equals(first.name);
    }
    if (lone) {
      first.rows = new double[0];
    }
    return lone;
  }

  /** Stores each measurement's residual with its sensor. Returns the sensor of each. */
  private List<SensorResidual> note(
      Track track, List<Measurement> measurements, double[] state, Innovations innovations) {
    Map<String, SensorResidual> byName = new LinkedHashMap<>();
    for (SensorResidual sensor : track.sensors) {
      sensor.age += measurements.size();
      byName.put(sensor.name, sensor);
    }
    List<SensorResidual> heard = new ArrayList<>();
    for (int i = 0; i < measurements.size(); i++) {
      Measurement measurement = measurements.get(i);
      SensorResidual sensor = byName.computeIfAbsent(measurement.sensor(), SensorResidual::new);
      sensor.rows = fit.whitened(measurement, state);
      sensor.age = 0;
      double distance = innovations.distance(i) / measurement.values().length;
      sensor.surprise = FADING * sensor.surprise + (Double.isFinite(distance) ? distance : 0);
      heard.add(sensor);
    }
    track.sensors = new ArrayList<>(byName.values());
    return heard;
  }

  /** Noise with tails, or behind a gate, is expected to be far out now and then. */
  private static double logRatio(double gap, Measurement measurement) {
    Instrument instrument = measurement.instrument();
    int fields = measurement.values().length;
    double ratio =
        instrument.logDensity(gap / FAILED, fields)
            - fields * StrictMath.log(FAILED) / 2
            - instrument.logDensity(gap, fields);
    return Double.isNaN(ratio)
        ? 0
        : instrument.hasTails() || instrument.hasGate() ? Math.min(ratio, 1.5) : ratio;
  }

  private static void judge(List<SensorResidual> sensors, double limit, TrackAlerts alerts) {
    SensorResidual culprit = null;
    boolean due = false;
    int silent = SILENT * sensors.size();
    for (SensorResidual sensor : sensors) {
      if (sensor.age > silent) {
        alerts.clear(sensor, "the sensor no longer reports this target");
      } else if (sensor.score == 0) {
        alerts.clear(sensor, "the sensor agrees with the target's others again");
      } else if (!sensor.isBlamed()
          && sensor.score >= TIE * limit
          && sensor.age <= FRESH * sensors.size()) {
        due |= sensor.score >= limit;
        culprit = culprit == null || sensor.surprise > culprit.surprise ? sensor : culprit;
      }
    }
    if (due && culprit != null) {
      alerts.raise(culprit, "the sensor keeps disagreeing with the target's others");
      culprit.score = limit;
      // The others were held against a fit that had the culprit in it.
      sensors.stream().filter(sensor -> !sensor.isBlamed()).forEach(sensor -> sensor.score = 0);
    }
    sensors.removeIf(sensor -> sensor.age > silent);
  }
}
