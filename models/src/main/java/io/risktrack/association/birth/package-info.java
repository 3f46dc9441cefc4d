/**
 * Starts tentative tracks from the detections that no track explains.
 *
 * <p>Most crossings of two bearings are ghosts, which are places where the bearings of two
 * different targets meet. So each crossing is scored on the last 16 scans of every station that
 * covers it, and then against its rivals for the same bearings. It becomes a track only when the
 * best explanation with it beats the best without it by {@code confirm}. The bearings that it
 * waited on are then passed to its filter, so its first estimates come out late, with their own
 * times.
 *
 * <p>With five stations or fewer, two tracks that pass on one station's bearing may leave with each
 * other's. Association therefore keeps trying whether they would fit better the other way round.
 *
 * <p>Two bearings cross only if their elevations and their tones agree.
 */
package io.risktrack.association.birth;
