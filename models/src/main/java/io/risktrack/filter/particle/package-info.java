/**
 * The risk-sensitive particle filter, and the kernels that it runs on.
 *
 * <p>After the cloud is resampled, a small jitter is added, which {@code regularise} scales.
 * Without it, a slow ship's cloud would shrink to a few points, because there is too little process
 * noise to spread it. The jitter keeps the mean and covariance of each band of range, and of each
 * side of an array. With jitter on, a measurement so precise that it would leave few particles is
 * applied in stages. If every weight vanishes, the track starts again with an alert.
 */
package io.risktrack.filter.particle;
