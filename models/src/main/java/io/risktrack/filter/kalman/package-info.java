/**
 * Filters whose belief is one Gaussian.
 *
 * <p>{@code kalman} is the extended Kalman filter, made risk-sensitive by {@code theta}. It applies
 * a step's measurements one after another, and linearises each at the latest mean. When a target
 * passes over a radar, the measured bearing may be more than 60° from the expected one. The filter
 * then linearises at the measured place.
 *
 * <p>{@code central-difference} uses second-order differences, with a step of √3 sigma, in place of
 * derivatives.
 *
 * <p>A towed array cannot tell port from starboard, and reports both bearings. Both filters take
 * the one that is nearer to the track.
 */
package io.risktrack.filter.kalman;
