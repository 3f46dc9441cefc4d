/**
 * The Kalman filter, the IMM and their constraint for a state of any size, in place on arrays. The
 * plain filters define the results, and take the steps that these decline.
 */
package io.risktrack.filter.kernel;
