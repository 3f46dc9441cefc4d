/** The Monte Carlo studies behind the tables of the docs. All are seeded. */
package io.risktrack.cli.study;
