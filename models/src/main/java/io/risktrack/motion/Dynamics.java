package io.risktrack.motion;

import java.util.List;

/** Any description of how a state changes. Each filter takes the kinds that it can handle. */
public interface Dynamics {
  /** The names of the state's components. */
  List<String> state();
}
