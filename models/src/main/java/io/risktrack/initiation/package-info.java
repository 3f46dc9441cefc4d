/**
 * The ways to start a track from measurements alone: crossings, bands of range, and the batch fix.
 *
 * <p>With height, distances or a tone, one step is often not enough. A target's last 48
 * measurements are then kept, and solved together by a search from many starting places that gives
 * little weight to wild values. The track starts when one place fits clearly better than any other,
 * and its uncertainty is small beside its distance from the sensors. Until then the records are
 * reported as {@code no-track} rejects, though they are used in the search.
 */
package io.risktrack.initiation;
