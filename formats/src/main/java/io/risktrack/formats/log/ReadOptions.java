package io.risktrack.formats.log;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.text.TimeParser;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a log where the log itself does not.
 *
 * @param zone of times that name none; null if unsaid, which means UTC
 * @param timeFormat see {@link TimeParser}
 * @param date of times of day that have none
 * @param encoding of text with no byte-order mark
 * @param decimalComma whether 1,234 is a little over one; null to tell from the file
 * @param target of measurements that name none
 * @param targetFromLabel whether a Debrief sensor line's label is its target
 * @param sensorAltitude the metres above the sea of a sensor whose records do not say; NaN if
 *     unsaid
 */
public record ReadOptions(
    Columns columns,
    @Nullable ZoneId zone,
    @Nullable String timeFormat,
    @Nullable LocalDate date,
    @Nullable Charset encoding,
    @Nullable Boolean decimalComma,
    @Nullable String target,
    boolean targetFromLabel,
    double sensorAltitude) {
  /** Nothing said. */
  public static final ReadOptions NONE =
      new ReadOptions(Columns.STANDARD, null, null, null, null, null, null, false, Double.NaN);

  /** A file of truth has headings and targets of its own, but the log's clock. */
  public ReadOptions forTruth() {
    String order = "dmy".equals(timeFormat) || "mdy".equals(timeFormat) ? timeFormat : null;
    return new ReadOptions(
        Columns.STANDARD, zone, order, date, encoding, null, null, false, Double.NaN);
  }

  ReadOptions with(Columns other, @Nullable String format) {
    return new ReadOptions(
        other, zone, format, date, encoding, decimalComma, target, targetFromLabel, sensorAltitude);
  }

  TimeParser times(LogFile file, Predicate<String> dayFirst) {
    return new TimeParser(zone, date, timeFormat, dayFirst, file::arrival);
  }
}
