/** Sensors beyond the plane: height, distances and their differences, and Doppler. */
package io.risktrack.sensor.spatial;
