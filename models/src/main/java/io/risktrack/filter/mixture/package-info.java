/**
 * Filters whose belief is a weighted sum of Gaussians.
 *
 * <p>The range bank and the IMM are the same filter, a weighted sum of Kalman filters. {@code imm}
 * has one for each mode of a {@code switching} motion, and blends them by how well each has
 * predicted.
 *
 * <p>One bearing does not give a range. So a track that starts from a bearing begins with a
 * hypothesis for each band of range within {@code prior.range}, each band 25% farther than the
 * last. A hypothesis is dropped when its weight is a millionth of the heaviest's, two are merged
 * when they agree, and at most 64 are kept. Once the range is known, one hypothesis is left, and
 * the filter is then as fast as a plain Kalman or IMM filter.
 *
 * <p>An {@code ambiguous_bearing}, or a bearing of a sensor with {@code line_array: true}, splits
 * each hypothesis in two. Until the array turns, the estimate lies between port and starboard, and
 * its covariance spans both. Its {@code sides} give each side alone, and the constraint waits until
 * one is left.
 *
 * <p>For a prior of points or a box, a target stores five sufficient statistics, however many
 * points the prior has. A box is integrated with up to 40,000 Gauss–Legendre nodes, which are
 * placed at each step where the posterior is. The prior matters less as measurements come in. Once
 * no starting state could move the estimate by 0.0003 of its sigma, the track goes on as a Kalman
 * filter. A mixture's components are merged as they become the same.
 */
package io.risktrack.filter.mixture;
