/**
 * Learns the offsets of sensors from how their detections of one target disagree.
 *
 * <p>A sensor that has turned misses the tracks that other sensors hold, and its detections all lie
 * the same amount to one side of them. That raises one alert of the kind {@code sensor} with the
 * {@code cause} {@code offset}, and the offset is learnt afresh. The alert clears when the new
 * sigma has fallen to a quarter of the model's, or after five minutes to a half. A shift within the
 * first four minutes of learning raises no alert, since it is usually a wrong first guess. Jumps
 * are not looked for in a model with {@code association.calls}.
 *
 * <p>Every 10 s, each confirmed track's recent detections are fitted with a target that is free to
 * be anywhere. What they still disagree on is evidence of their sensors' offsets, whatever the
 * target does. Each tile sums that evidence in a sparse information matrix, and solves it in
 * overlapping patches of 80 offsets, so the cost grows in proportion to the field. Evidence counts
 * for less while the gates are wide, and older evidence fades. A sensor that reaches several tiles
 * is published from the tile that knows it best, and is forgotten after an hour of silence.
 */
package io.risktrack.association.calibration;
