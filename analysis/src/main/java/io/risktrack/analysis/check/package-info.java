/** Explains a model before it runs. */
package io.risktrack.analysis.check;
