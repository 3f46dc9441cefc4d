/** Assigns raw detections to tracks, and decides when tracks begin and end. */
package io.risktrack.association;
