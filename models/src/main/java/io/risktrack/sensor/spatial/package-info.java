/**
 * Sensors beyond the plane: height, distances and their differences, and Doppler.
 *
 * <p>A target's arrivals within a window are one ping.
 *
 * <ul>
 *   <li>The filter solves for the place that the ping and the prediction agree on. A receiver that
 *       disagrees, as one that heard an echo does, then counts for little.
 *   <li>A receiver's second arrival within a window is an echo, and an {@code outlier} reject.
 *   <li>A ping that one receiver heard says nothing of the place. Its estimate is the prediction.
 *   <li>Times keep their nanoseconds, as radio needs. {@code convert} writes what lies beyond the
 *       microsecond as {@code nanoseconds}.
 *   <li>A ping is one measurement, so alerts about sensors do not name its receivers.
 * </ul>
 */
package io.risktrack.sensor.spatial;
