/**
 * Shares detections among tracks, and updates the tracks.
 *
 * <p>A scan is a flood when over half of its detections, and more than {@code budget.clutter}
 * (1,000), fit no track. A sensor's first flood may be of real targets that have all come into
 * view, so it starts tracks. The floods that follow start none. They still update the confirmed
 * tracks, as far as the density of the flood allows, and other sensors work as before. Where
 * bearings are crossed, no flood starts tracks, and with {@code calls} a flooded sensor's scan is
 * left out altogether.
 *
 * <p>After five floods the sensor is jammed, which raises an alert of the kind {@code sensor} with
 * the {@code cause} {@code jammed}. Its {@code target} is {@code sensor/NAME}. It clears once the
 * sensor has been clear for {@code coast} seconds. {@code alerts.sensors: false} turns these alerts
 * off.
 *
 * <p>A scan weighs at most {@code budget.hypotheses} (200,000) pairs of a track and a detection,
 * the confirmed tracks' first. One track weighs at most 64 detections of a scan. Reaching either
 * limit gives a warning, which {@code replay} prints and the live job logs and counts.
 */
package io.risktrack.association.assignment;
