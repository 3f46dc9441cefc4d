/** Finite-dimensional risk-sensitive filters in continuous time (Charalambous, Dey and Elliott). */
package io.risktrack.filter.benes;
