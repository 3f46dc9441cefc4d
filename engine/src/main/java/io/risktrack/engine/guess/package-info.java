/**
 * Guesses a model from a log.
 *
 * <p>For raw detections, the plots are linked into pieces of tracks, which give the period, the
 * speeds and the noise. A result that is physically absurd is refused, with what to give instead.
 *
 * <ul>
 *   <li>Sensors. Each sigma comes from how far values lie off the line between their neighbours. It
 *       is at least 3 m, or 60 m for multilaterated and long-range reports. In a flat scene under
 *       300 m across, those limits shrink with the scene.
 *   <li>Motion. It switches between a calm mode and a lively one, with noises that suit ships and
 *       aircraft. If the scene is small, the fixes are over ten minutes apart, or the targets are
 *       livelier than that, the noises are those that predict the log best.
 *   <li>Gaps. {@code track.timeout} grows to ten times the longer gaps between fixes.
 *   <li>Wild fixes. Labelled places and ranges have a gate of 12 sigma, or 24 with speed and
 *       course. One fix beyond it is an {@code outlier} reject. At the second in a row the track
 *       starts again there, with a {@code breakdown} alert.
 *   <li>Alignment. Several fixed radars with raw detections learn the offsets of their bearings.
 * </ul>
 */
package io.risktrack.engine.guess;
