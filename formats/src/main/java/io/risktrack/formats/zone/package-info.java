/**
 * Zones, and whether a target could soon cross their edges.
 *
 * <p>The error of the estimate and the noise of the motion are one disturbance, each counted in its
 * own sigmas. The places to which a disturbance of bounded energy can bring the target, at a later
 * time, are an ellipse of its predicted covariance. The alert is raised if any such ellipse within
 * {@code within} seconds touches the edge, and the {@code path} is the one of least energy that
 * gets there.
 *
 * <p>The energy is −2 ln {@code miss}, since a target that obeys the model is outside that ellipse
 * with just that chance. A smaller {@code miss} warns earlier, and more often of a crossing that
 * never comes. A target is tested only at its steps, so add their interval to the warning that you
 * need.
 *
 * <p>A model with several modes is judged by its liveliest, which is cautious. A live job and a
 * replay raise the same alerts. Zones are indexed, so a step tests only those within its target's
 * reach. Accuracy has the measured warnings.
 */
package io.risktrack.formats.zone;
