/** Fits a model's numbers to a log. */
package io.risktrack.cli.tune;
