/** Estimates of each step from the measurements after it too. */
package io.risktrack.filter.smooth;
