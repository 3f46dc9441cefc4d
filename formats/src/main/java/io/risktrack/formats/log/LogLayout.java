package io.risktrack.formats.log;

import io.risktrack.formats.record.RecordLayout;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * How one file is read.
 *
 * @param columns of a table, or the keys of JSON records; empty for a format of fixed layout
 */
public record LogLayout(String file, String format, List<Use> columns) {
  /** A column, and the field that it gives. The field is empty if it gives none. */
  public record Use(String heading, String field) {}

  static LogLayout of(LogFile file, String format) {
    return new LogLayout(file.name(), format, List.of());
  }

  static LogLayout of(LogFile file, String format, List<String> headings, RecordLayout layout) {
    return new LogLayout(
        file.name(),
        format,
        IntStream.range(0, headings.size())
            .filter(i -> !headings.get(i).isBlank())
            .mapToObj(i -> new Use(headings.get(i), layout.fieldAt(i)))
            .toList());
  }

  /** The same, where fields that are not wanted count as none. */
  public LogLayout keeping(Predicate<Use> wanted) {
    return new LogLayout(
        file,
        format,
        columns.stream().map(use -> wanted.test(use) ? use : new Use(use.heading, "")).toList());
  }

  public List<Use> used() {
    return columns.stream().filter(use -> !use.field.isEmpty()).toList();
  }

  public List<String> ignored() {
    return columns.stream().filter(use -> use.field.isEmpty()).map(Use::heading).toList();
  }
}
