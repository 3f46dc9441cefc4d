package io.risktrack.filter;

import io.risktrack.math.NumericalFailure;

/**
 * Takes a target's state and one step's measurements to the next state and an estimate. A filter
 * keeps nothing of any target, but may keep scratch space: use one for each thread.
 */
public interface Filter {
  /** Says what the numbers of a state mean. Filters with equal layouts can continue each other. */
  String layout();

  /**
   * Takes a track's first step.
   *
   * @param seed the start of the target's random stream
   * @return false, with the state untouched, if the step is not enough to start from
   * @throws NumericalFailure if there is no usable result
   */
  boolean start(FilterState state, Step step, long seed, Estimate estimate);

  /**
   * Takes a later step.
   *
   * @throws NumericalFailure if there is no usable result; the state is then spoilt
   */
  void advance(FilterState state, Step step, Estimate estimate);
}
