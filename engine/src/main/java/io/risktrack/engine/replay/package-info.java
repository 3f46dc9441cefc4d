/**
 * Runs a whole log through the stages, and counts and scores what comes out.
 *
 * <p>{@code Pipeline} sorts the envelopes by model, key and time with an {@code ExternalSorter}.
 * {@code ParallelTracking} hands batches of targets to the same buffers and stages that the job
 * uses, on all cores, and takes their results in order. So a replay's memory does not grow with the
 * log.
 *
 * <p>These results make no sense, and each is grave under the condition that follows it.
 *
 * <dl>
 *   <dt>Speeds over 1,000 m/s, or 100 m/s for a ship's MMSI
 *   <dd>It is so for a third of the targets, they are ships or are on the globe, and one passes 350
 *       m/s.
 *   <dt>An aircraft above 25 km or 1 km under the sea, or anything below the deepest sea
 *   <dd>It is so for a third of the targets.
 *   <dt>Hardly any target has two records
 *   <dd>There are ten or more, and their names are no MMSIs or aircraft addresses.
 *   <dt>Most steps start a new track
 *   <dd>Always.
 *   <dt>No track is confirmed, or nine records in ten are clutter
 *   <dd>Always.
 *   <dt>A quarter of the records are outliers
 *   <dd>Always.
 * </dl>
 */
package io.risktrack.engine.replay;
