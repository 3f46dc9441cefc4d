/** Makes measurements, with their truth, from any model. */
package io.risktrack.analysis.simulate;
