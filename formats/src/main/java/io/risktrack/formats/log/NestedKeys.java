package io.risktrack.formats.log;

import io.risktrack.formats.InputException;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.PlaceCell;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Numbers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Gives the keys of inner JSON objects the meanings of their last parts. */
final class NestedKeys {
  private static final List<String> MEASURED =
      List.of(Row.LAT, Row.X, Row.BEARING, Row.RELATIVE_BEARING, Row.RANGE);

  /** The keys of objects that are not about the target's place or name. */
  private static final Pattern OF_OTHERS =
      Pattern.compile(
          "(?i).*(sensor|station|radar|receiver)[^.]*\\.(id|lat.*|lon.*|[xyz])|.*(acc|gyr|mag|vel|orient)[^.]*\\.[xyz]");

  private NestedKeys() {}

  /**
   * Empty if the records need no inner keys: their own give a time and a measurement, or the inner
   * ones add neither. Throws {@link InputException} if two could give one field, and differ.
   */
  static Optional<Columns> meanings(LogFile file, TableSample sample, Columns given) {
    Set<String> own = new HashSet<>();
    Map<String, List<String>> inner = new TreeMap<>();
    boolean asked = false;
    for (String key : sample.headings()) {
      boolean deep = key.contains(".");
      boolean paired =
          Places.most(
              sample.column(key), 0.8, cell -> cell.startsWith("[") && PlaceCell.isPlace(cell));
      asked |= (deep || paired) && given.isFlagged(key);
      Columns.Column column = resolve(given, key);
      Columns.Column leaf = resolve(given, Columns.leaf(key));
      if (column.kind() != Columns.Kind.OTHER) {
        own.add(column.field());
      } else if (paired
          || (deep && leaf.kind() != Columns.Kind.OTHER && !OF_OTHERS.matcher(key).matches())) {
        inner.computeIfAbsent(paired ? "" : leaf.field(), field -> new ArrayList<>()).add(key);
      } else if (TimeEvidence.TIME_LIKE.matcher(key).matches() && !deep) {
        own.add(Columns.DATE);
      }
    }
    boolean timed = own.contains(Columns.TIME) || own.contains(Columns.DATE);
    boolean adds =
        (!timed
                && sample.headings().stream()
                    .anyMatch(
                        key -> key.contains(".") && TimeEvidence.TIME_LIKE.matcher(key).matches()))
            || (Collections.disjoint(own, MEASURED)
                && (inner.containsKey("") || !Collections.disjoint(inner.keySet(), MEASURED)));
    // A bearing from nowhere, beside a place, is likely to be a course.
    adds |=
        inner.containsKey(Row.LAT)
            && Collections.disjoint(
                own,
                List.of(Row.LAT, Row.X, Row.RANGE, Row.SENSOR_X, Row.SENSOR_LAT, Columns.SENSOR));
    if (!asked && !adds) {
      return Optional.empty();
    }
    // A pair of degrees is left for the evidence of places.
    inner.remove("");
    inner.keySet().removeAll(own);
    inner.keySet().removeAll(inner.containsKey(Row.LAT) ? List.of(Row.X, Row.Y, Row.Z) : List.of());
    Columns columns = given;
    for (Map.Entry<String, List<String>> field : inner.entrySet()) {
      columns =
          columns.choosing(
              best(file, sample, given, field.getKey(), field.getValue()), field.getKey());
    }
    return Optional.of(columns);
  }

  /** A key with an unknown unit has no say here. The reading proper reports it. */
  private static Columns.Column resolve(Columns given, String key) {
    try {
      return given.resolve(key);
    } catch (Malformed unknownUnit) {
      return given.resolve("");
    }
  }

  private static String best(
      LogFile file, TableSample sample, Columns given, String field, List<String> keys) {
    Comparator<String> order =
        Comparator.<String>comparingInt(key -> sample.column(key).size())
            .thenComparingInt(key -> resolve(given, Columns.leaf(key)).claim());
    String best = Collections.max(keys, order);
    for (String other : keys) {
      if (order.compare(best, other) == 0
          && !resolve(given, field).isOptional()
          && !Places.most(
              sample.rows(),
              0.5,
              cells -> agree(sample.cell(cells, best), sample.cell(cells, other)))) {
        throw new InputException(
            "%s: %s and %s could both be the %s. Say which with --column %4$s=NAME"
                .formatted(file.name(), Malformed.quote(best), Malformed.quote(other), field));
      }
    }
    return best;
  }

  /** A feed may give a value twice, and round one of them. */
  private static boolean agree(String one, String other) {
    return one.equals(other) || Math.abs(Numbers.plain(one) - Numbers.plain(other)) < 1e-4;
  }
}
