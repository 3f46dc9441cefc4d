/** Filters whose belief is a weighted sum of Gaussians. */
package io.risktrack.filter.mixture;
