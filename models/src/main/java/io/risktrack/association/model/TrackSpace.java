package io.risktrack.association.model;

import io.risktrack.math.Gaussian;
import io.risktrack.motion.Switching;

/**
 * The state of association's tracks: the position, then the velocity, then whatever else the model
 * has. In bearing space x is the bearing, vx is its rate, and y is any elevation.
 *
 * @param motion of the whole state, biases included
 * @param birth the belief about a new track, but for its position
 * @param dimensions how many components of the position are used
 */
public record TrackSpace(Switching motion, Gaussian birth, int dimensions) {
  /** The component that says when the call in hand was made, in seconds from the belief's time. */
  public static final String EMISSION = "emission of the call";
}
