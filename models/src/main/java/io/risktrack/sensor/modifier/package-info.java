/** Effects that are written once, and wrap any sensor. */
package io.risktrack.sensor.modifier;
