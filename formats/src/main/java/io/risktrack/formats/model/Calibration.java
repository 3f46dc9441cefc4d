package io.risktrack.formats.model;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * How a sensor's records are corrected. A sensor reads its scale times the truth, plus its offset.
 *
 * @param recordSigma whether a record's own sigmas replace the model's
 * @param lineArray whether each bearing may as well be its mirror image in the sensor's heading
 * @param window for arrivals, the microseconds within which they are one ping's; otherwise 0
 * @param clock the microseconds by which its clock is ahead
 * @param unknown one sigma of the further offset that is to be learnt, of each value and then of
 *     the clock; empty if there is none
 */
public record Calibration(
    double[] scale,
    double[] offset,
    boolean recordSigma,
    boolean lineArray,
    long window,
    long clock,
    double[] unknown) {

  static final Calibration NONE = new Calibration(new double[0], new double[0], false, 0);

  /** A century, in seconds. */
  private static final double LONGEST = 3.2e9;

  private static final Set<String> UNSCALED = Set.of(Row.BEARING, Row.COURSE, Columns.TIME);

  /** For a sensor whose clock is right. */
  public Calibration(double[] scale, double[] offset, boolean recordSigma, long window) {
    this(scale, offset, recordSigma, false, window, 0, new double[0]);
  }

  /**
   * An arrival's value is what its time has beyond the microsecond, and so is that value's offset.
   */
  static Calibration read(Function<String, Setting> sensor, List<String> fields) {
    Setting scale =
        sensor
            .apply("scale")
            .allow(fields.stream().filter(field -> !UNSCALED.contains(field)).toList());
    List<String> offsets =
        Stream.concat(fields.stream(), Stream.of(Columns.TIME)).distinct().toList();
    Setting offset = sensor.apply("offset").allow(offsets);
    Setting calibrate = sensor.apply("calibrate").allow(offsets);
    calibrate.require(
        !calibrate.isPresent() || !calibrate.entries().isEmpty(),
        "is empty. Give a sigma for each offset to learn, as in: {%s: 3}".formatted(fields.get(0)));
    Setting lineArray = sensor.apply("line_array");
    lineArray.require(
        !lineArray.flag(false) || fields.indexOf(Row.BEARING) == 0, "needs a sensor of bearings");
    Setting ahead = offset.get(Columns.TIME);
    ahead.require(Math.abs(ahead.number(0)) < LONGEST, "must be seconds, and under a century");
    long clock = Math.round(ahead.number(0) * Times.SECOND);
    return new Calibration(
        fields.stream().mapToDouble(field -> scale.get(field).positive(1)).toArray(),
        fields.stream()
            .mapToDouble(
                field ->
                    offset.get(field).number(0) - (field.equals(Columns.TIME) ? clock / 1e6 : 0))
            .toArray(),
        sensor.apply("record_sigma").flag(false),
        lineArray.flag(false),
        fields.contains(Columns.TIME)
            ? Math.round(sensor.apply("window").positive(1) * Times.SECOND)
            : 0,
        clock,
        offsets.stream()
            .filter(name -> calibrate.isPresent())
            .mapToDouble(
                name -> calibrate.get(name).isPresent() ? calibrate.get(name).positive() : 0)
            .toArray());
  }

  /** What a value's reading changes by when the truth changes by 1. */
  public double scaleOf(int field) {
    return field < scale.length ? scale[field] : 1;
  }

  /** The true value that a field's reading stands for. */
  public double correct(int field, double value) {
    return field < scale.length ? (value - offset[field]) / scale[field] : value;
  }

  /** What the sensor reads for a true value. */
  public double distort(int field, double value) {
    return field < scale.length ? value * scale[field] + offset[field] : value;
  }
}
