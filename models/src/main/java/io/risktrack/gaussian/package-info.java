/**
 * The Gaussian arithmetic that filters, smoothers and association share: a plain update that reads
 * like the maths, a kernel that works in place, and the interacting multiple model.
 *
 * <p>{@code GaussianKernel} applies a measurement one independent row at a time, so it inverts
 * nothing. A row that is over a thousand times sharper than the track is applied in Joseph's form,
 * which keeps the covariance positive. The exponential cost of an error is the same operation with
 * a negative noise. A kernel has scratch space, so each thread needs its own, as it does its own
 * {@code Filter} and {@code Associator}.
 *
 * <p>Fast code sits beside plain code, and tests hold each pair equal. The plain version reads like
 * the maths, defines the result, and takes whatever the fast one leaves. Each is followed by its
 * fast twin.
 *
 * <dl>
 *   <dt>{@code RiccatiEstimator} and {@code GaussianSum}, on {@code Update}
 *   <dd>{@code InPlaceFilter}, on {@code GaussianKernel}, takes the Kalman filter, the IMM and the
 *       range bank, for a state of any size. It leaves a track's first step, a bearing with two
 *       sides, a step that merges two hypotheses, and a breakdown.
 *   <dt>{@code ScalarKernels}
 *   <dd>{@code VectorKernels} takes the particle filter's loops, with the same bits. {@code
 *       -Drisktrack.scalar=true} turns it off.
 *   <dt>Jackson
 *   <dd>{@code PlainJson} and {@code Decimals} take the usual JSON records.
 * </dl>
 */
package io.risktrack.gaussian;
