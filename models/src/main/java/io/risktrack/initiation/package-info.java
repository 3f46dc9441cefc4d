/**
 * The ways to start a track from measurements alone: crossings, bands of range, and the batch fix.
 */
package io.risktrack.initiation;
