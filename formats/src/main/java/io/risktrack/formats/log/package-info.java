/**
 * Readers of recorded logs. Each streams: its memory does not grow with the file.
 *
 * <p>The readers of logs are our own. Each must turn one damaged record into one reject with its
 * place, in bounded memory, and go on, which a conforming XML parser may not do. Of the Java
 * libraries for AIS, AisLib depends on an artifact that is not published, and the Java Marine API
 * is under the LGPL.
 *
 * <h2>Limits</h2>
 *
 * <p>An archive may have 10,000 files, and may hold one more level of archives. It may unpack to 64
 * MiB or to 200 times its size, but to no more than 16 GiB. JSON may be nested 1,000 deep, and a
 * model file 64 deep. One feature of GeoJSON, and a workbook's shared texts, are held in memory. A
 * document type of XML is not read, so no entity that it defines is expanded or fetched.
 *
 * <h2>Evidence for columns and units</h2>
 *
 * <p>The first 2,000 rows of a table or a JSON log decide.
 *
 * <dl>
 *   <dt>The time counts from zero or never changes, and another column has dates that vary
 *   <dd>Those dates are the time. Two such columns that are days apart are refused.
 *   <dt>Two columns of times agree
 *   <dd>The finer is the time.
 *   <dt>A target has several places along its way at one time
 *   <dd>A warning says that the times are too coarse.
 *   <dt>{@code id} never repeats
 *   <dd>It is a row number. The target is a column such as {@code vehicle_id}, {@code ship_name} or
 *       {@code device_id}.
 *   <dt>No heading names the targets, and some column groups the rows into paths with much shorter
 *       steps
 *   <dd>It is the target, unless its heading has {@code true} or {@code truth} in it.
 *   <dt>The target {@code -1}, {@code 0} or {@code unknown} is in several places at once
 *   <dd>Its rows are raw detections.
 *   <dt>There is no other place, and a column holds pairs such as {@code 50.8, -1.1} or {@code
 *       POINT (-1.1 50.8)}
 *   <dd>It is the place. {@code --column lat_lon=NAME} and {@code --column lon_lat=NAME} give the
 *       order.
 *   <dt>Bare {@code x} and {@code y} are in the range of degrees and hardly change, or come with an
 *       MMSI
 *   <dd>They are longitude and latitude.
 *   <dt>A {@code bearing} points the way that the place goes next, or {@code track} holds degrees
 *   <dd>It is a course.
 *   <dt>Rows have both a place and some other bearing
 *   <dd>The place is the target's. A warning names the flags that make it the observer's.
 *   <dt>A place is 0, 0 with no others near it, or has AIS's latitude 91 or longitude 181
 *   <dd>There was no fix, and it is a reject.
 *   <dt>A column such as {@code valid} or {@code fix} is false or 0, or Movebank's {@code visible}
 *       is false
 *   <dd>The row is skipped and counted, unless the column is all 0 or has negative values.
 *   <dt>Bearings with two decimals or more never pass 2π
 *   <dd>The log is refused until {@code --unit} says {@code rad} or {@code deg}.
 *   <dt>A speed of no stated unit matches the path in knots, km/h or mph
 *   <dd>It is in that unit.
 *   <dt>At an aircraft's speed, heights of no stated unit pass 18,000 or go in steps of 25
 *   <dd>They are in feet. Otherwise they are in metres, with a warning if the speed is in knots.
 * </dl>
 *
 * <h2>Maps, workbooks and archives</h2>
 *
 * <dl>
 *   <dt>GeoJSON
 *   <dd>Each point, with its properties as columns. A line needs a list of times among its
 *       properties, such as {@code coordTimes} or {@code times}, and is named by its {@code name}.
 *   <dt>KML and KMZ
 *   <dd>Each {@code gx:Track}, and each point with a {@code TimeStamp} or {@code TimeSpan} and its
 *       {@code ExtendedData}. The target is the placemark's name or, if points' names do not
 *       repeat, the folder's.
 *   <dt>{@code .xlsx}
 *   <dd>Each sheet that has a header. Dates are told by their cells' format, and a formula gives
 *       its saved value.
 *   <dt>{@code .zip}
 *   <dd>Each file that is a log. A warning names each of the others.
 * </dl>
 *
 * <h2>Pipes</h2>
 *
 * <p>Some logs can only be understood as a whole. A pipe then waits, and says what it is waiting
 * for:
 *
 * <ul>
 *   <li>Dates such as {@code 03/04/2021} wait for a date that settles their order. {@code
 *       --time-format} avoids this.
 *   <li>NMEA sentences wait for the first one with a date. {@code --date} avoids this.
 *   <li>Debrief sensor lines with no place wait for the end of the input, since they need the own
 *       ship's whole track. On a socket they are rejects.
 * </ul>
 */
package io.risktrack.formats.log;
