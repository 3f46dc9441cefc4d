/**
 * Explains a model before it runs.
 *
 * <dl>
 *   <dt>Largest theta, largest mu
 *   <dd>The values up to which no step breaks down. For {@code particle}, those of a Gaussian
 *       filter.
 *   <dt>Alerts of calm tracks
 *   <dd>The rate that {@code false_alerts} sets or, for a constraint set by hand, the rate on a
 *       simulation of the model.
 *   <dt>Steady-state error and gain
 *   <dd>At the last step. The gain has a column for each measured value.
 *   <dt>Forgets its prior in
 *   <dd>The steps until an error of one sigma in the prior moves the estimate by under 1% of its
 *       own sigma.
 *   <dt>Observable
 *   <dd>Whether the measurements reach every direction of the state.
 *   <dt>State per target
 *   <dd>The most bytes that were stored.
 * </dl>
 */
package io.risktrack.analysis.check;
