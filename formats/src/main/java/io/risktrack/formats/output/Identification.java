package io.risktrack.formats.output;

import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * Who a target is.
 *
 * @param identity with fusion, its label if it has one
 * @param sensors with fusion, those that have fed it lately, in order of name
 * @param attributes the latest value of each that its model lists
 */
public record Identification(
    @Nullable String identity, List<String> sensors, SortedMap<String, String> attributes) {
  public static final Identification NONE =
      new Identification(null, List.of(), Collections.emptySortedMap());

  public boolean isEmpty() {
    return identity == null && sensors.isEmpty() && attributes.isEmpty();
  }
}
