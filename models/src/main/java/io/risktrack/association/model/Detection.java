package io.risktrack.association.model;

import io.risktrack.sensor.Place;
import io.risktrack.sensor.report.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A report of no known target. One with no values says that its sensor looked, and saw nothing.
 *
 * @param serial tells it from every other detection of its area
 * @param report what it says, less any offsets that its tile has learnt
 * @param raw the same before those
 * @param label whose its sensor says that it is, if the model fuses labels
 * @param payload whatever the caller wants back when the detection joins a track
 */
public record Detection<T>(
    long serial, Report report, Report raw, @Nullable String label, T payload) {
  public Detection(long serial, Report report, @Nullable String label, T payload) {
    this(serial, report, report, label, payload);
  }

  /** The same with another correction. */
  public Detection<T> as(Report corrected) {
    return new Detection<>(serial, corrected, raw, label, payload);
  }

  /** Whether its report is its raw one. */
  @SuppressWarnings("ReferenceEquality")
  public boolean isRaw() {
    return report == raw;
  }

  /** In microseconds. */
  public long time() {
    return report.time();
  }

  public Place at() {
    return report.at();
  }

  public boolean isLabelled() {
    return label != null;
  }

  public boolean isEmpty() {
    return report.values().length == 0;
  }

  /** This detection or, if it is ambiguous, an unambiguous one for each side. */
  public List<Detection<T>> sides() {
    return Double.isNaN(report.mirror()) ? List.of(this) : List.of(side(false), side(true));
  }

  private Detection<T> side(boolean mirrored) {
    Report own = side(report, mirrored);
    return new Detection<>(serial, own, isRaw() ? own : side(raw, mirrored), label, payload);
  }

  private static Report side(Report both, boolean mirrored) {
    double[] values = both.values().clone();
    values[0] = mirrored ? both.mirror() : values[0];
    return new Report(both.sensor(), both.time(), both.at(), values, Double.NaN, both.metadata());
  }
}
