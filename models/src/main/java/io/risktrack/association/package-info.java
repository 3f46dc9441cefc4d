/**
 * Turns raw detections into tracks.
 *
 * <p>{@link io.risktrack.association.scan.ScanBuilder} groups an area's detections into scans.
 * {@link io.risktrack.association.tile.Tiling} copies each scan to the tiles that it reaches. An
 * {@link io.risktrack.association.Associator} keeps each tile's tracks, and the {@link
 * io.risktrack.association.tile.TrackJoiner} gives the tiles' tracks their ids.
 */
package io.risktrack.association;
