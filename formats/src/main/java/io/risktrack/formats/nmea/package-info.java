/**
 * NMEA 0183: radar targets, AIS, own ship and the time that ties them together.
 *
 * <p>Own ship's place comes from {@code RMC}, {@code GGA}, {@code GLL} or {@code GNS}. Between
 * fixes it is carried forward with the speed and course of {@code RMC}, {@code VTG} or {@code OSD},
 * or else with the last two fixes. A {@code TTM} is a reject if own place is unknown: before the
 * first fix, 120 s after the last fix of a moving ship, or 10 s after the last good fix once the
 * receiver says that it has none. A place of 0, 0 is no fix.
 *
 * <p>A log with no GPS at all is from a radar on shore, whose place is the model's {@code at}. On a
 * live feed a fix may be yet to come, so there the {@code at} is required.
 *
 * <p>A relative bearing needs the heading from {@code HDT}, {@code THS} or {@code OSD}. Without
 * those, or 3 s after they stop, {@code HDG} serves if it or an {@code RMC} gives the variation. A
 * moving ship's heading is good for two minutes.
 *
 * <p>The date comes from {@code RMC} or {@code ZDA}, else from a logger's stamps, else from {@code
 * --date}. A time of day takes the date that puts it nearest to the last time, so midnight is safe.
 * An old GPS receiver's date may be 1,024 weeks behind. If another sentence, a stamp or {@code
 * --date} shows that, the date is moved forward, with a warning.
 *
 * <p>A stamp may be the {@code c:} of a tag block, text before the sentence, a field after its
 * checksum, a line of its own or Gatehouse's {@code $PGHP}.
 *
 * <p>A radar sentence with no time of its own takes the GPS's last time, plus whatever the stamps
 * have counted since. If a target reports more than three times while no new time comes, the
 * further reports are rejects.
 *
 * <p>An AIS report has only the second of its minute. Its time is the first of these that the log
 * has:
 *
 * <ol>
 *   <li>Its stamp or, on a socket, the moment when it arrived. In a stamped log with no GPS, a line
 *       whose stamp is damaged is a reject.
 *   <li>The time of the GPS sentence before it.
 *   <li>Its own second, counted on from the reports (type 4) of a base station whose date the
 *       others share, or else from the midnight of {@code --date}. This has a warning, because a
 *       silence of most of a minute goes unnoticed.
 * </ol>
 */
package io.risktrack.formats.nmea;
