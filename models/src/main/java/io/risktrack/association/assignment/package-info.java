/** Shares detections among tracks, and updates the tracks. */
package io.risktrack.association.assignment;
