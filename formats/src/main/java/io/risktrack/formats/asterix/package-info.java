/**
 * EUROCONTROL's ASTERIX: framings, the layouts of its categories, and what their reports mean.
 *
 * <p>Unknown categories, and reports with no position, are skipped and counted. A block does not
 * name its edition, so an edition is believed only once it has fitted a block exactly. A block of
 * another edition is a reject. After a damaged length, reading goes on at the next sound block.
 *
 * <h2>Reports that are no detection</h2>
 *
 * <p>A report is skipped, and counted by its kind, if it is flagged as simulated, as a test target,
 * or as extrapolated with no detection. So is a ghost, a reflection or another false reply, and
 * ADS-B whose place failed its range or decoding check. If such a report is the last of a numbered
 * track, it still ends that track.
 *
 * <p>{@code range} is the distance over a round Earth, from the slant range and the flight level.
 * With no flight level it uses a 3D radar's own height, or else is the slant range. A range beyond
 * 256 NM is read from the reserved expansion field, and a report with only x and y is given as a
 * bearing and a range. If one report's level is flagged, the target's last good level serves.
 */
package io.risktrack.formats.asterix;
