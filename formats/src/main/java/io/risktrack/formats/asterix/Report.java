package io.risktrack.formats.asterix;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One record, cut into its items, which are named by their three digits.
 *
 * @param start where it begins in its block
 * @param end where the next begins
 */
public record Report(int category, int start, int end, Map<String, ByteBuffer> items) {
  boolean has(String item) {
    return items.containsKey(item);
  }

  /** The first of these items that the record has. */
  Optional<String> first(String... names) {
    return Stream.of(names).filter(this::has).findFirst();
  }

  /** In bytes, and 0 if the record lacks it. */
  int length(String item) {
    return has(item) ? requireNonNull(items.get(item)).limit() : 0;
  }

  /** Some bits of an item, counted from its first, as a number with a sign. */
  long signed(String item, int from, int bits) {
    return unsigned(item, from, bits) << -bits >> -bits;
  }

  long unsigned(String item, int from, int bits) {
    ByteBuffer bytes = requireNonNull(items.get(item));
    long value = 0;
    for (int bit = from; bit < from + bits; bit++) {
      value = value << 1 | (bytes.get(bit / 8) >> (7 - bit % 8) & 1);
    }
    return value;
  }

  /** Whether the record has the item, as far as this bit, and the bit is set. */
  boolean isSet(String item, int bit) {
    return bit / 8 < length(item) && unsigned(item, bit, 1) == 1;
  }

  /** The system that sent it, as SAC/SIC, or null if it does not say. */
  @Nullable String source() {
    return has("010") ? unsigned("010", 0, 8) + "/" + unsigned("010", 8, 8) : null;
  }
}
