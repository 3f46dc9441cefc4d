/** Finds the detections that may be of each track. */
package io.risktrack.association.gating;
