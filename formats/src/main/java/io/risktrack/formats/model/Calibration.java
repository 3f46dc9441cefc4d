package io.risktrack.formats.model;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import java.util.List;
import java.util.Set;

/**
 * How a sensor's records are corrected. A sensor reads its scale times the truth, plus its offset.
 *
 * @param recordSigma whether a record's own sigmas replace the model's
 * @param window for arrivals, the microseconds within which they are one ping's; otherwise 0
 */
public record Calibration(double[] scale, double[] offset, boolean recordSigma, long window) {
  static final List<String> KEYS = List.of("scale", "offset", "record_sigma");
  static final Calibration NONE = new Calibration(new double[0], new double[0], false, 0);

  private static final Set<String> UNSCALED = Set.of(Row.BEARING, Row.COURSE, Columns.TIME);

  /** Reads a sensor's settings. A plugin's sensor may use the same keys for its own ends. */
  static Calibration read(Setting sensor, List<String> fields) {
    Setting scale =
        sensor
            .get("scale")
            .allow(fields.stream().filter(field -> !UNSCALED.contains(field)).toList());
    Setting offset = sensor.get("offset").allow(fields);
    return new Calibration(
        fields.stream().mapToDouble(field -> scale.get(field).positive(1)).toArray(),
        fields.stream().mapToDouble(field -> offset.get(field).number(0)).toArray(),
        sensor.get("record_sigma").flag(false),
        fields.contains(Columns.TIME)
            ? Math.round(sensor.get("window").positive(1) * Times.SECOND)
            : 0);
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
