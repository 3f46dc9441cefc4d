/** Fits a model's numbers to a log. */
package io.risktrack.analysis.tune;
