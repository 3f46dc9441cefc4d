/**
 * What every filter takes and gives, and the parts of the recursions that several share.
 *
 * <h2>Theta on bearings and ranges</h2>
 *
 * <p>A belief is too wide for one Jacobian of a bearing or a range while its sigma is over 3% of
 * the distance from the sensor. On such a step, {@code range-bank} and {@code imm} widen each
 * hypothesis about its own mean, with its own W, and leave the weights alone. The estimate is the
 * mixture's mean, and its covariance is the widened one. With {@code weight: sensor}, {@code
 * particle} takes each particle's error in the sensor's own values, and emits the cloud's mean.
 *
 * <h2>The rate of false alerts</h2>
 *
 * <p>The rate R sets the constraint by a formula, so it is the same on every machine. {@code mu} is
 * 0.5, or 0.2 for a Markov chain. Errors are weighed in the sensors' own units, whatever {@code
 * risk.weight} is. The credit is ln(0.6 / R), and a new track starts with all of it. An IMM's
 * predictions are only approximate, so where that formula gives c, its credit is c + (c − 5.6) / 4.
 *
 * <p>A track also loses credit when there is evidence of a manoeuvre. Each step's measurements are
 * weighed under the model, and under some alternatives to it:
 *
 * <ul>
 *   <li>The target is being pushed faster, slower, to port or to starboard, or up or down, at one
 *       of five strengths. While the model holds, a Kalman filter's corrections to its velocity are
 *       independent and have a known variance, so a push shows as corrections that keep going one
 *       way. This does not depend on what the sensors measure, and a sensor of speed and course
 *       only makes it show sooner. A target that lies still has no course, so its pushes are along
 *       the axes.
 *   <li>The measurements are far out, as after a jump.
 *   <li>The target is on the worst-case path. This is the only alternative for a state with no
 *       velocity. It has most of the weight under {@code switching} motion, where a push must be
 *       beyond the liveliest mode.
 * </ul>
 *
 * <p>The ratio of the likelihoods feeds a Shiryaev–Roberts statistic, which is a standard detector
 * of change. {@code worst_case_cost} is never less than that statistic's logarithm minus the
 * credit.
 *
 * <p>While the model holds, such a statistic grows by about 1 a step, whatever the sensors, their
 * geometry and their intervals. That is why one formula serves every model. After a violation the
 * credit is renewed, so a track does not linger at a cost of 0.
 */
package io.risktrack.filter;
