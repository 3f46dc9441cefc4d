package io.risktrack.filter;

/** How a step's estimate stands to the constraint. */
public enum Verdict {
  MET,
  /** The filter's own estimate was emitted, and breaks the constraint. */
  VIOLATED,
  /** The filter's own estimate would have broken the constraint, so another was emitted. */
  OVERRIDDEN,
  /** No estimate meets the constraint. */
  INFEASIBLE
}
