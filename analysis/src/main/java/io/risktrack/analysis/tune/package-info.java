/**
 * Fits a model's numbers to a log.
 *
 * <p>Values that repeat and targets that lie still would draw a noise towards zero, so each has a
 * lower bound, and {@code tune} says when one is reached. A sensor's sigma stays above half of the
 * step in which its values come, and above 0.02 m/s or 0.1° for a speed or a course. One run lowers
 * it by at most 1,000 times. A process noise stays above 1e-7 times the square of {@code
 * prior.speed}.
 */
package io.risktrack.analysis.tune;
