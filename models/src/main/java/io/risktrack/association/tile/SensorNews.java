package io.risktrack.association.tile;

import io.risktrack.association.offset.OffsetReport;
import io.risktrack.track.Alert;

/** Receives what an area has to say of its sensors. */
public interface SensorNews {
  /** A sensor has become jammed, at a time. */
  void jammed(String sensor, long time);

  /** One of a sensor's offsets has jumped. */
  void jumped(OffsetReport report);

  /** The trouble that began at a time is over. */
  void cleared(String sensor, Alert.Cause cause, long since, String why);

  /** A sensor's offsets are to be published. */
  void calibrated(OffsetReport report);
}
