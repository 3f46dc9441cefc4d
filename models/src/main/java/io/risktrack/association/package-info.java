/**
 * Turns raw detections into tracks.
 *
 * <p>{@link io.risktrack.association.ScanBuilder} groups an area's detections into scans. {@link
 * io.risktrack.association.Tiling} copies each scan to the tiles that it reaches. An {@link
 * io.risktrack.association.Associator} keeps each tile's tracks, and the {@link
 * io.risktrack.association.TrackJoiner} gives the tiles' tracks their ids.
 */
package io.risktrack.association;
