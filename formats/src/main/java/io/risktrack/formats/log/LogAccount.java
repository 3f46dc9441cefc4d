package io.risktrack.formats.log;

import io.risktrack.formats.text.Display;
import io.risktrack.formats.text.Malformed;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Says what was understood of some logs: their formats, their columns, and what was skipped. */
public final class LogAccount {
  /** A damaged log could make up kinds without end. */
  private static final int MOST_KINDS = 100;

  private static final int MOST_SHOWN = 30;

  private final List<LogLayout> layouts = new ArrayList<>();
  private final Map<String, Long> skipped = new TreeMap<>();

  public void add(LogLayout layout) {
    // A socket gives its layout again each time that it connects.
    if (layouts.isEmpty() || !layouts.get(layouts.size() - 1).equals(layout)) {
      layouts.add(layout);
    }
  }

  public void skip(String kind) {
    skipped.merge(
        skipped.size() < MOST_KINDS || skipped.containsKey(kind) ? kind : "other", 1L, Long::sum);
  }

  /** Counts the columns that are not wanted as ignored. */
  public void keep(Predicate<LogLayout.Use> wanted) {
    layouts.replaceAll(layout -> layout.keeping(wanted));
  }

  public List<LogLayout> layouts() {
    return Collections.unmodifiableList(layouts);
  }

  /** The count of each kind of record that is no measurement. */
  public Map<String, Long> skipped() {
    return Collections.unmodifiableMap(skipped);
  }

  /** The account in sentences. Files that are alike share theirs. */
  public List<String> lines() {
    Map<String, List<String>> files = new LinkedHashMap<>();
    layouts.forEach(
        layout ->
            files.computeIfAbsent(describe(layout), text -> new ArrayList<>()).add(layout.file()));
    List<String> lines = new ArrayList<>();
    files.forEach(
        (text, names) ->
            lines.add(
                names.get(0)
                    + (names.size() > 1 ? " and " + (names.size() - 1) + " more" : "")
                    + ": "
                    + text));
    if (!skipped.isEmpty()) {
      lines.add(
          "Skipped: "
              + list(
                  skipped.entrySet().stream()
                      .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                      .map(kind -> Display.format("%s (%,d)", kind.getKey(), kind.getValue()))
                      .toList()));
    }
    return lines;
  }

  public static String describe(LogLayout layout) {
    List<String> used =
        layout.used().stream()
            .map(
                use ->
                    use.heading().equals(use.field())
                        ? use.field()
                        : use.field() + " from " + Malformed.quote(use.heading()))
            .toList();
    List<String> ignored = layout.ignored().stream().map(Malformed::quote).toList();
    return "read as "
        + layout.format()
        + (used.isEmpty() ? "" : ", with " + list(used))
        + (ignored.isEmpty() ? "" : ". Ignored: " + list(ignored));
  }

  private static String list(List<String> items) {
    return items.stream().limit(MOST_SHOWN).collect(Collectors.joining(", "))
        + (items.size() > MOST_SHOWN ? " and " + (items.size() - MOST_SHOWN) + " more" : "");
  }
}
