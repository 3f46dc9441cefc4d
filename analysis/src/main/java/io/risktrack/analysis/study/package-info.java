/** The Monte Carlo studies behind the tables of the docs. All are seeded. */
package io.risktrack.analysis.study;
