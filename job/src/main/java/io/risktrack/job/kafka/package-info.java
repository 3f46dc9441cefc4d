/**
 * The Kafka source and sinks, and the checks made before the job starts.
 *
 * <p>The job's watermark is not the targets' event time. Each target keeps its own times, so that a
 * log from 2016 can be tracked beside live data, and no single event time could serve them all. The
 * watermark measures how far the source has read, and it is the later of two values.
 *
 * <dl>
 *   <dt>The read clock
 *   <dd>The source asks the broker for its partitions' ends. Once it has emitted up to those ends,
 *       the read clock is the wall-clock time at which it asked. When the job keeps up.
 *   <dt>The merge's position
 *   <dd>The newest time among the measurements emitted, less {@code lateness}. It is never later
 *       than their Kafka timestamps, or than the last contact with the broker. In a backlog, where
 *       the read clock stands still. It lets Flink keep several readers abreast.
 * </dl>
 *
 * <p>Silence is the time from a key's last arrival, on the wall clock, to the watermark. In a
 * backlog the watermark advances, but it trails the time at which the records were written, so a
 * backlog does not count as silence. Under back-pressure and in an outage the watermark stands
 * still.
 *
 * <p>A reject of no target has no Kafka key, unless its topic is compacted or the job may not read
 * the topic's settings. It then has a key of its own.
 *
 * <p>State of formats 1 and 2 has no topic ids or leader epochs, so the first start from it notices
 * lost input only by an offset that is out of range.
 */
package io.risktrack.job.kafka;
