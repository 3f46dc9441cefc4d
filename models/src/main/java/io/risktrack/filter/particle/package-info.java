/** The risk-sensitive particle filter, and the kernels that it runs on. */
package io.risktrack.filter.particle;
