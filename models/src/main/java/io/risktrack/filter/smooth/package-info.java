/**
 * Estimates of each step from the measurements after it too.
 *
 * <dl>
 *   <dt>{@code kalman}, {@code central-difference}, {@code range-bank}
 *   <dd>Rauch–Tung–Striebel. On a linear model it is the least-squares solution of the whole track.
 *   <dt>{@code imm}
 *   <dd>The same. The motion of each step is the mean of the modes, weighted by their chances given
 *       the whole track.
 *   <dt>{@code hmm}
 *   <dd>Forward–backward. It emits the likeliest state or, on a grid or ring, the one nearest the
 *       mean.
 *   <dt>Any other
 *   <dd>None. Asking for one is an error.
 * </dl>
 *
 * <p>If the motion or a sensor is not linear, or has {@code tails}, the smoother runs again about
 * its own result until that settles, or for 25 rounds. Tracks from association are smoothed like
 * any others, with the detections that they were given.
 *
 * <p>A replay holds one track at a time. When a track reaches 50,000 steps, the first three
 * quarters are smoothed and written, and the rest carry on. So each step still has at least 12,500
 * after it. A chain of over 200 states has a lower limit, of ten million probabilities.
 *
 * <p>With a lag, a target's state holds the readings of that many seconds, up to the same limit,
 * and each step smooths all of them again. If the lag covers over 64 steps, the oldest sixteenth of
 * them are emitted together, to save work. Some steps then get up to 6% less than the lag.
 */
package io.risktrack.filter.smooth;
