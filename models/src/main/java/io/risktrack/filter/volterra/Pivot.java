package io.risktrack.filter.volterra;

import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;

/**
 * A scalar that the filter has conditioned on: a row times the signal's processes, plus noise. The
 * tilt of a step is such a scalar too, with a negative variance when θ is positive.
 *
 * @param step the count of the track's steps before this one
 * @param sensor the index of the sensor whose noise it has, or {@link #TILT}
 * @param measurement which of the step's measurements it belongs to
 * @param value its value, less that of the signal's mean
 */
record Pivot(
    double step, double time, int sensor, int measurement, int field, double[] row, double value) {
  static final int TILT = -1;

  static Pivot read(Unpacker stored, int processes) {
    return new Pivot(
        stored.number(),
        stored.number(),
        stored.count(),
        stored.count(),
        stored.count(),
        stored.array(processes),
        stored.number());
  }

  void write(Packer packer) {
    packer.add(step).add(time).add(sensor).add(measurement).add(field).add(row).add(value);
  }
}
