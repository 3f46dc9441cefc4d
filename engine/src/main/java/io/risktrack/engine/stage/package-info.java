/**
 * The stages that the job and replay share. A reorder buffer puts one key's measurements in order
 * of time, and a stage then steps the key's track or area.
 *
 * <h2>The path of one measurement</h2>
 *
 * <ol>
 *   <li>Reading. In the job, {@code MergingReader} emits the records of all its partitions in the
 *       order of their own times, and {@code Decoder} parses each into a {@code Row}.
 *   <li>Routing. The {@code Router} finds each model that declares the row's sensor. {@code
 *       ReadingBuilder} makes a {@code Reading} in that model's frame, and takes out the sensor's
 *       known errors. That happens only here, so a stored reading is never corrected twice.
 *   <li>Ordering. The reading travels in an {@code Envelope} to its target's {@code ReorderBuffer},
 *       and waits as long as the {@code OrderingRule} says. All readings with one time leave
 *       together, as a step.
 *   <li>Filtering. {@code TargetStep} makes a {@code Measurement} of each. The {@code Tracker}
 *       starts, advances or restarts the track, tests it against the constraint, and raises or
 *       clears alerts.
 *   <li>Writing. An {@code Outlet} encodes each result. The Kafka sink commits it with the next
 *       checkpoint, which also holds the buffer and the track.
 * </ol>
 *
 * <h2>Slow links</h2>
 *
 * <p>A sensor's delay is how much later than the others' its records of a given time arrive. So an
 * old log has none, and a clock that is ahead looks like a faster link. Each target or area learns
 * its sensors' delays, and waits as long as the slowest usually takes, up to {@code max_wait} (15
 * s). A clock's lead over the wall clock does not count toward that limit. Other targets and areas
 * do not wait with it, and the tracks of an area do not wait again. A delay is learnt from the
 * first record that shows it, so a slow link's records of its first few seconds may be {@code
 * late}. It falls over a minute or two once the link has mended, and is forgotten after ten minutes
 * of silence.
 *
 * <p>A sensor that is over {@code max_wait} from the others loses its own records, as {@code late}
 * or {@code future} rejects. From the third of those, one alert of the kind {@code sensor} names
 * it, with the {@code cause} {@code late} or {@code clock}. That alert is dated by the wall clock,
 * and clears after a minute with no such reject, or longer for a sensor that seldom reports. At
 * first the sensors that are nearer the wall clock are taken to be right. If more sensors keep
 * steadily to another time for {@code max_wait}, the target or area follows them instead, and
 * starts its tracks again if that time is earlier.
 *
 * <h2>Bad clocks</h2>
 *
 * <p>For each target or area, the job notes how far its measurements' times run ahead of the wall
 * clock. We call that the target's clock. So a feed whose times all run ten minutes ahead works
 * like any other.
 *
 * <ul>
 *   <li>A record dated more than {@code future} ahead of the wall clock (an hour) is rejected at
 *       once.
 *   <li>A record that is ahead of its target's clock waits until it is due, and holds nothing else
 *       up. If it is over {@code max_wait} ahead, and records that keep to the target's clock still
 *       arrive, it is a {@code future} reject.
 *   <li>If only records that are ahead still arrive, with at least three different times, their
 *       lead over the wall clock becomes the normal one for that target. This takes from 3 s to two
 *       minutes, and longer for a target that has kept its clock for longer.
 *   <li>If the sensor with the bad clock reported first, the track starts again when records come
 *       whose times are nearer to the wall clock.
 * </ul>
 *
 * <h2>What an observer sees</h2>
 *
 * <p>{@code observer} is seen from where that sensor was when it last reported the target, carried
 * forward at its velocity. Where records lack that velocity, it is taken from places at least 10 s
 * apart. Distances are horizontal. {@code cpa} is the least distance from now on, if both hold
 * their course and speed, and {@code tcpa} is the seconds until then. Those two are absent at a
 * track's first step unless the record has {@code sensor_vx} and {@code sensor_vy}. The points of
 * an angle go clockwise, so they may cross north. {@code range_known} is true once the 95% point of
 * the range is less than twice the 5% point. The points come from 512 samples of the filter's whole
 * mixture or cloud, or of its likelier side. They leave out what is unknown of a calibrated
 * sensor's offsets. Only a step that has both bearings can have {@code sides}. Smoothed estimates
 * have no {@code observer}, {@code sides} or {@code sensors}. They have the identity and attributes
 * that were known when they were written.
 *
 * <h2>Rejects</h2>
 *
 * <p>To save space, a position that waits with no gate to fail does not keep its text. If it is
 * rejected after all, its record is written afresh from its values.
 *
 * <h2>Association</h2>
 *
 * <p>A raw detection has no target, so it takes a detour of three stages.
 *
 * <dl>
 *   <dt>{@code AreaStage}
 *   <dd>Keyed by area. Orders the detections, groups them into scans, and copies each scan to the
 *       tiles that it reaches.
 *   <dt>{@code TileStage}
 *   <dd>Keyed by tile. Runs the {@code Associator}, which is nearly all of the work, and reports
 *       each confirmed track's detections.
 *   <dt>{@code JoinStage}
 *   <dd>Keyed by area. Waits for every tile's answer to a step, gives the ids and their identities,
 *       and sends each detection on to its target.
 * </dl>
 *
 * <p>The first stage tells the last how many tiles will answer, so neither later stage waits by the
 * clock, and the result does not depend on which tile answers first. This needs aligned
 * checkpoints, whose barriers follow whole steps. So a checkpoint waits for all the steps that an
 * area has released. That is longest at a cold start from a backlog: the first records wait
 * together, and every one of their bearings is unexplained.
 *
 * <p>The first and the last stage are serial for an area. They decide for all of it where a step
 * ends, which records are late, and the order of the detections and the ids. A detection's serial
 * number seeds its assignment. Tiles that decided these alone would give other digits, and would
 * have to wait for each other by the clock.
 */
package io.risktrack.engine.stage;
