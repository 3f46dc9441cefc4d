/**
 * The tracker's graph and operators, which are given a rule of ordering and their outputs.
 *
 * <p>The graph is given its rule of ordering and its outlets. The library has {@code EventTimeRule}
 * and typed records. The job has a rule of its own and bytes for Kafka, so it pays for no objects
 * in between.
 *
 * <p>A key's state is one value. The buffer and the track are stored together, so a record costs
 * one access to state. A key has at most three timers, for its waiting measurements, for {@code
 * alerts.silence} and for retention, and a record sets none of its own. On the heap, {@code
 * BufferStore} reads 32 keys ahead, so that their cache misses overlap.
 *
 * <p>A raw detection is serialized once for each of its four hops, and for each tile that it
 * reaches. That is as few times as the graph allows. Areas, tiles and joins stay as objects, and
 * are written for a checkpoint but not read back. Targets are held as bytes, because as objects
 * they made the labelled job a tenth slower.
 *
 * <p>When the job restarts without a model, the open alerts of its targets are cleared at once.
 * Those clearings are dated at each track's last step, and have no state, since its components'
 * names are no longer known.
 */
package io.risktrack.flink.operator;
