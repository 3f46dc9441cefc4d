/**
 * The Gaussian arithmetic that filters, smoothers and association share: a plain update that reads
 * like the maths, a kernel that works in place, and the interacting multiple model.
 */
package io.risktrack.gaussian;
