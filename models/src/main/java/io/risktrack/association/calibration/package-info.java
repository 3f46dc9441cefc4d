/** Learns the offsets of sensors from how their detections of one target disagree. */
package io.risktrack.association.calibration;
