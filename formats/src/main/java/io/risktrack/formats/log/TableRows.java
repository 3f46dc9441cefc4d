package io.risktrack.formats.log;

import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.NoMeasurement;
import io.risktrack.formats.text.Numbers;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.track.Track;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a table and a JSON log share once their columns are chosen: missing fixes and midnight. */
final class TableRows {
  private static final Pattern INVALID =
      Pattern.compile("(?i)false|f|no|n|0|v|none|no ?fix|invalid");

  private final LogFile file;
  private final ColumnChoice choice;
  private final @Nullable Midnight midnight;

  /** The headings of columns that have no number, and so can give no value. */
  private final Set<String> wordy;

  TableRows(LogFile file, TableSample sample, ColumnChoice choice, boolean decimalComma) {
    this.file = file;
    this.choice = choice;
    ReadOptions options = choice.options();
    wordy =
        sample.headings().stream()
            .filter(
                heading ->
                    sample.column(heading).stream()
                        .noneMatch(cell -> Double.isFinite(Numbers.parse(cell, decimalComma))))
            .collect(Collectors.toSet());
    LocalDate date = options.date();
    midnight =
        date != null && isUndated(sample, options, date, decimalComma)
            ? new Midnight(date, Objects.requireNonNullElse(options.zone(), ZoneOffset.UTC))
            : null;
  }

  /** Whether the times are times of day, which shows in that they move with the date given. */
  private static boolean isUndated(
      TableSample sample, ReadOptions options, LocalDate date, boolean decimalComma) {
    try {
      List<List<Long>> times =
          Stream.of(date, date.plusDays(1))
              .map(
                  day ->
                      new TimeParser(
                          options.zone(),
                          day,
                          options.timeFormat(),
                          text -> true,
                          () -> Track.NEVER))
              .map(
                  parser ->
                      sample.read(options.columns(), parser, decimalComma).stream()
                          .map(Row::time)
                          .toList())
              .toList();
      return !times.get(0).equals(times.get(1));
    } catch (Malformed contradictoryKeys) {
      return false;
    }
  }

  void start(LogLayout layout, LogSink sink) {
    Columns columns = choice.options().columns();
    sink.layout(
        layout.keeping(
            use ->
                !wordy.contains(use.heading())
                    || use.field().equals(Row.END)
                    || Attributes.USUAL.contains(Attributes.key(use.heading()))
                    || columns.resolve(use.heading()).kind() != Columns.Kind.OTHER));
    choice.warnings().forEach(sink::note);
  }

  /** Throws {@link Malformed}. */
  Row complete(Row row) {
    if (choice.validity != null
        && INVALID.matcher(row.texts().getOrDefault(choice.validity, "")).matches()) {
      throw new NoMeasurement("rows that their column " + choice.validity + " marks as no fix");
    }
    choice.noFix.check(row);
    if (choice.placeholder != null && choice.placeholder.equals(row.target())) {
      row.target(null);
    }
    return midnight == null ? row : midnight.date(row);
  }

  void finish(LogSink sink) {
    if (midnight != null && midnight.wasCrossed()) {
      sink.note(
          file.name()
              + ": its times fall back by over 12 hours, so the log crosses midnight, and its later"
              + " rows have the next date. If its rows are only out of order, give it a date"
              + " column");
    }
  }
}
