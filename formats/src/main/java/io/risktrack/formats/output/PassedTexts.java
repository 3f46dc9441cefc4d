package io.risktrack.formats.output;

import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Recent;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;

/**
 * Chooses the texts of a row that its record passes on, for a model that lists them as attributes.
 * Use one for each thread.
 */
public final class PassedTexts {
  private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d{0,17})(\\.\\d{1,20})?");

  /** A code, which would lose its first digit as a number. */
  private static final Pattern CODE = Pattern.compile("0\\d+");

  private final Map<String, Boolean> spare = new Recent<>(10_000);

  /**
   * None that a reader would take for a field. A number passes only with the digits that it had, or
   * is left to the row's values.
   */
  public Map<String, String> all(Row row) {
    return select(row, (key, text) -> true);
  }

  /** The usual names, where they say more than the target does. */
  Map<String, String> usual(Row row) {
    return select(row, (key, text) -> Attributes.USUAL.contains(key) && !text.equals(row.target()));
  }

  private Map<String, String> select(Row row, BiPredicate<String, String> wanted) {
    if (row.texts().isEmpty()) {
      return Map.of();
    }
    Map<String, String> texts = new LinkedHashMap<>(row.texts());
    texts
        .entrySet()
        .removeIf(
            text ->
                !wanted.test(text.getKey(), text.getValue())
                    || !passes(row, text.getKey(), text.getValue()));
    return texts;
  }

  private boolean passes(Row row, String key, String text) {
    if (Attributes.USUAL.contains(key)) {
      // With no target, a reader would take the callsign for one.
      return key.equals(Attributes.NAME) || row.target() != null;
    }
    return spare.computeIfAbsent(
            key, any -> Columns.STANDARD.resolve(key).kind() == Columns.Kind.OTHER)
        && (!row.has(key) || NUMBER.matcher(text).matches() || CODE.matcher(text).matches());
  }

  static boolean isNumber(String key, String text) {
    return !Attributes.USUAL.contains(key) && NUMBER.matcher(text).matches();
  }
}
