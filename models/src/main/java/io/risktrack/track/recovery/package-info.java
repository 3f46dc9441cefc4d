/**
 * Finds a track again when it has lost its target, and keeps a failing sensor from dragging it
 * away.
 *
 * <p>Echoes and blocked paths make many ranges, differences and arrivals wild, which means far
 * outside their noise. So these sensors have {@code tails: 4} unless the model gives other tails.
 * Tails only weaken a wild value's pull, and a sensor that stays wrong would still drag the track
 * away. After about five wild values in a row, a sensor is therefore given a gate of 2.5 sigma
 * until it agrees again. What fails that gate is an {@code outlier} reject. The same holds for
 * bearings with an elevation or a tone, if they have {@code tails}. No sensor is gated while over a
 * third of a target's sensors disagree, because it is then more likely that the track is wrong.
 *
 * <p>A track starts again in three cases:
 *
 * <ul>
 *   <li>It is underground. With a {@code prior.height} above its sensors of distance, a step that
 *       ends below both is a mirror image. The track starts again from the measurements, with a
 *       {@code breakdown} alert.
 *   <li>It is lost. While over a fifth of its measurements are wild, a new position is worked out
 *       from time to time, from the measurements alone. If that fix explains clearly more of them
 *       than the track did, the track starts again there, with a {@code breakdown} alert. This
 *       catches a track that has settled on a mirror image.
 *   <li>After a silence. If a gap far longer than usual has left it so vague that a range could put
 *       it anywhere on a ring, it starts again with no alert.
 * </ul>
 *
 * <p>Since these checks find a lost track sooner, such sensors have a higher default for {@code
 * track.restart_after}.
 */
package io.risktrack.track.recovery;
