/**
 * The life of one target's track: its start, its steps, its alerts and its end.
 *
 * <p>To find a failing sensor, each measurement is compared with the place that the other sensors'
 * latest measurements agree on. A turn leaves the track behind, but leaves the sensors in
 * agreement, so it blames none of them. A sensor that disagrees for three measurements or more is
 * named, once for each target that it reports. Its alert clears when it has agreed for about twenty
 * measurements, or has been silent for twenty rounds of the others. {@code summary.json}, the
 * report and the metric {@code sensor_alerts} gather these alerts by sensor.
 *
 * <p>A manoeuvre is measured from the last step at which the cost was not rising and the velocity
 * was steady. Its change of place is taken when the velocity last changed, so it is somewhat larger
 * under a slower filter.
 */
package io.risktrack.track;
