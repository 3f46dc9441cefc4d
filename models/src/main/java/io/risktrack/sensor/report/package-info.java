/** Makes a measurement, with a sensor and a noise of its own, of what one record says. */
package io.risktrack.sensor.report;
