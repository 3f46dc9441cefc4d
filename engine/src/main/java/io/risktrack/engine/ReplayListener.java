package io.risktrack.engine;

/** Receives a replay's results one at a time, on the thread that runs it. */
@FunctionalInterface
public interface ReplayListener {
  /** Estimates come in order of model, target and time. */
  void estimate(EstimateRecord estimate);

  default void alert(AlertRecord alert) {}

  default void reject(RejectRecord reject) {}
}
