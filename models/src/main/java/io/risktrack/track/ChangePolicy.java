package io.risktrack.track;

import io.risktrack.sensor.spatial.Axes;
import org.jspecify.annotations.Nullable;

/**
 * How a constraint's alerts are measured, for a state with a place and a velocity.
 *
 * @param noise the variance that the calmest mode of motion adds to a velocity in a second
 * @param least the change that an alert must pass in one of its parts, or null if any will do
 * @param lasting whether an alert lasts until its manoeuvre is over, and not just its violation
 */
public record ChangePolicy(Axes axes, double noise, Alert.@Nullable Change least, boolean lasting) {
  boolean admits(Alert.Change change) {
    return least == null || change.velocity() > least.velocity() || change.place() > least.place();
  }
}
