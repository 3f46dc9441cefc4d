package io.risktrack.formats.log;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits a line of CSV. This is not left to a library because a stray quote must cost one row, not
 * the rest of the file.
 */
final class CsvSplitter {
  /** Any run of spaces separates, for a table that is aligned in columns. */
  static final char SPACES = ' ';

  private CsvSplitter() {}

  /** The cells without their padding and quotes, or null if a quote is still open at the end. */
  static @Nullable List<String> split(String line, char delimiter) {
    List<String> cells = new ArrayList<>();
    int at = 0;
    while (at <= line.length()) {
      while (at < line.length()
          && isPadding(line.charAt(at))
          && (delimiter == SPACES || line.charAt(at) != delimiter)) {
        at++;
      }
      String quoted = "";
      // ="007" is how a spreadsheet is told to keep text as text.
      if (line.startsWith("\"", at) || line.startsWith("=\"", at)) {
        int open = line.indexOf('"', at) + 1;
        int close = line.indexOf('"', open);
        while (close >= 0 && line.startsWith("\"", close + 1)) {
          close = line.indexOf('"', close + 2);
        }
        if (close < 0) {
          return null;
        }
        quoted = line.substring(open, close).replace("\"\"", "\"");
        at = close + 1;
      }
      int end = line.indexOf(delimiter, at);
      end = end < 0 ? line.length() : end;
      cells.add(
          strip(quoted.isEmpty() ? line.substring(at, end) : quoted + line.substring(at, end)));
      at = end + 1;
    }
    return cells;
  }

  private static String strip(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isPadding(cell.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  private static boolean isPadding(char c) {
    return c == ' '
        || c == '\t'
        || c == '\u00a0'
        || c == '\u202f'
        || c == '\u200b'
        || c == '\ufeff'
        || c == '\u3000';
  }
}
