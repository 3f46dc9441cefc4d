/** Filters whose belief is one Gaussian. */
package io.risktrack.filter.kalman;
