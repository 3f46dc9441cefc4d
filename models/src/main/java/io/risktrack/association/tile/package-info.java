/**
 * Cuts an area into tiles, and joins their tracks into one picture.
 *
 * <p>An area is cut into square tiles, which run on all cores in {@code replay} and on all subtasks
 * in the live job. Each tile follows the targets in its square and in a margin around it. Two
 * tiles' tracks that take the same detections are the same target, so a target keeps its id when it
 * crosses a border. The Kafka key of a detection does not matter.
 *
 * <p>The tiles follow only from what the model states, so they are the same at any parallelism.
 * {@code check} prints them.
 *
 * <dl>
 *   <dt>A {@code range} for every bearing sensor
 *   <dd>Eight times the longest of these ranges across, and at least twenty times the margin.
 *   <dt>A {@code range} for a sensor that fixes places
 *   <dd>That range across, and at least twenty times the margin.
 *   <dt>No {@code range} for some bearing sensor
 *   <dd>Not used: the area is one tile, even with {@code tile}.
 *   <dt>No {@code range} at all
 *   <dd>Not used, unless {@code tile} is given.
 * </dl>
 *
 * <p>The margin is a minute's travel at twice the prior's speed, or more for coarse sensors and
 * slow scans. If the side of the tiles changes between two runs of a live job, its tracks end and
 * are confirmed again under new ids.
 */
package io.risktrack.association.tile;
