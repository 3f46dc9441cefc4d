package io.risktrack.engine;

/** Receives a replay's results one at a time, on the thread that runs it. */
@FunctionalInterface
public interface ReplayListener {
  /** Estimates come in order of model, target and time. */
  void estimate(EstimateRecord estimate);

  /** A step's smoothed estimate, if the model has a lag or the replay is asked to smooth. */
  default void smoothed(EstimateRecord estimate) {}

  default void alert(AlertRecord alert) {}

  /** A sensor's learnt offsets, if the model has {@code calibrate}. */
  default void sensor(SensorRecord sensor) {}

  /** What became of a detection that went through association. */
  default void assignment(AssignmentRecord assignment) {}

  default void reject(RejectRecord reject) {}
}
