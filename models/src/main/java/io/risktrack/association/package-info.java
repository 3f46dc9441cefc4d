/**
 * Turns raw detections into tracks.
 *
 * <p>{@link io.risktrack.association.scan.ScanBuilder} groups an area's detections into scans.
 * {@link io.risktrack.association.tile.Tiling} copies each scan to the tiles that it reaches. An
 * {@link io.risktrack.association.Associator} keeps each tile's tracks, and the {@link
 * io.risktrack.association.tile.TrackJoiner} gives the tiles' tracks their ids.
 *
 * <p>The {@code Associator} hands each scan through four roles. A {@code Gater} finds the tracks
 * that it covers, and the detections that may be each one's. An {@code Assigner} shares the
 * detections among the tracks. A {@code Birth} starts tentative tracks from what is left over, and
 * an {@code Existence} confirms and ends them.
 *
 * <p>Association shares the filters' code, but not their state. It needs a gate for every track in
 * a tile, and the targets' own filters live under other keys. So its {@code TrackFilter} keeps a
 * belief of its own for each track, with the same motion, sensors, kernel and IMM. This keeps the
 * graph free of cycles, and any filter can follow association.
 *
 * <h2>Method</h2>
 *
 * <ol>
 *   <li>Gating. A scan is compared only with the tracks that its sensor covers. Each track
 *       considers only the detections within {@code gate} sigmas of it.
 *   <li>Sharing. Each detection is shared among the tracks that it fits. Each track's state is
 *       updated by its shares.
 *   <li>Scoring. A track's score is the log likelihood ratio of a target against clutter. Each scan
 *       adds its evidence, for or against.
 *   <li>Starting. A fix that no track explains starts a tentative track. Bearings and calls start
 *       one where they cross.
 *   <li>Confirming. A track gets its id when its score reaches {@code confirm}. It ends when the
 *       score has fallen by {@code drop}, or after {@code coast} seconds with no detection.
 *   <li>Assigning. The model's own filter needs whole detections, so each one is given to at most
 *       one confirmed track.
 * </ol>
 *
 * <p>A sensor's {@code detection} and {@code range} say what it can do at best. Each track learns
 * how detectable its own target is, as a probability for each range at which the chance of
 * detection halves. So a quiet ship loses nothing by the misses of far sensors, while a ghost that
 * near sensors miss is soon refuted.
 *
 * <p>Association learns each sensor's rate of clutter. For a sensor that fixes places it also
 * learns a map of where the clutter falls, and it measures how crowded each scan is about a new
 * track, or one with a wide gate. A tentative track that fails in such a crowd ends early.
 *
 * <p>Its tracks move by the model's own motion, with its modes, turns and damping. To a motion of
 * one mode it adds a livelier one, so that a hard turn does not cost a target its id. It uses
 * constant velocity instead if the model gives {@code association.noise}, or if the motion moves in
 * whole steps, as {@code linear} does.
 *
 * <h2>Labels</h2>
 *
 * <p>A label is strong evidence and no more, since labels stop, are shared and are faked. The odds
 * that a labelled detection belongs to a track are those of its place, times a million if the track
 * has that label. A track with no label can take it on its place alone. One with another label
 * cannot, until that label has stopped. If nothing fits, the detection starts a track.
 *
 * <p>A sensor of places that has never given a raw detection only receives reports. It does not
 * scan, so it misses no one.
 *
 * <p>Tiles weigh the labels, and the area decides what they mean, because one label may be in any
 * two tiles. A label that turns up far from its track needs three reports there before it gets a
 * track of its own, so one wild fix is clutter. Where a labelled track and an unlabelled one agree
 * in place and velocity, and the other sensors feed only the second, they are made one.
 */
package io.risktrack.association;
