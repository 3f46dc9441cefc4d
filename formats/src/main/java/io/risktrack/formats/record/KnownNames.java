package io.risktrack.formats.record;

import io.risktrack.formats.text.Recent;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;

/**
 * The names that a log's targets have given. They come in messages of their own, with no place and
 * often no time, so they are passed on with each target's later positions.
 */
public final class KnownNames {
  private final Map<String, SortedMap<String, String>> byTarget = new Recent<>(200_000);

  public void add(String target, SortedMap<String, String> names) {
    byTarget.merge(target, names, Attributes::merged);
  }

  /** Gives a row its target's names. */
  public Row name(Row row) {
    byTarget.getOrDefault(row.target(), Collections.emptySortedMap()).forEach(row::text);
    return row;
  }
}
