/**
 * Finds a track again when it has lost its target, and keeps a failing sensor from dragging it
 * away.
 */
package io.risktrack.track.recovery;
