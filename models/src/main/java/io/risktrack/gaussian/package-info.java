/**
 * The Gaussian arithmetic that filters, smoothers and association share: a plain update that reads
 * like the maths, a kernel that works in place, and the interacting multiple model.
 *
 * <p>{@code GaussianKernel} applies a measurement one independent row at a time, so it inverts
 * nothing. A row that is over a thousand times sharper than the track is applied in Joseph's form,
 * which keeps the covariance positive. The exponential cost of an error is the same operation with
 * a negative noise. A kernel has scratch space, so each thread needs its own, as it does its own
 * {@code Filter} and {@code Associator}.
 */
package io.risktrack.gaussian;
