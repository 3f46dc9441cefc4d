/**
 * Finite-dimensional risk-sensitive filters in continuous time (Charalambous, Dey and Elliott).
 *
 * <p>At {@code epsilon: 0} this is the deterministic minimax estimator, and with no potential it is
 * the H∞ filter at every ε. With the {@code exponential} potential, the estimate at {@code epsilon:
 * 0} jumps when Γ changes sign. That jump is smoothed over a width of 10⁻⁴, so that the integrator
 * can follow a solution that stays on it.
 *
 * <p>A potential that solves the paper's equation with an extra cost, and does not vary in time,
 * needs only one method: the mean and covariance of e^φ times a Gaussian.
 *
 * <p>A Dormand–Prince integrator holds the local error to 10⁻¹⁰.
 */
package io.risktrack.filter.benes;
