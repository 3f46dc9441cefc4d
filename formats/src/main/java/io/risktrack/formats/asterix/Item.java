package io.risktrack.formats.asterix;

import io.risktrack.formats.text.Malformed;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * The shape of a data item, which is all that is needed to step over it. Shapes are written thus:
 *
 * <ul>
 *   <li>{@code 4}: that many bytes;
 *   <li>{@code x} or {@code x3}: groups of one or three bytes, for as long as a group's last bit is
 *       set;
 *   <li>{@code o}: one byte, and one more if its last bit is set;
 *   <li>{@code r8}: a count, and that many groups of eight bytes;
 *   <li>{@code e}: a length that counts itself, and the rest;
 *   <li>{@code 2,x,r8}: flags, and those of these parts that they name;
 *   <li>{@code -}: nothing that is defined.
 * </ul>
 */
@FunctionalInterface
interface Item {
  /** Moves past the item. Throws {@link Malformed} or {@link BufferUnderflowException}. */
  void skip(ByteBuffer bytes);

  static Item of(String shape) {
    if (shape.contains(",")) {
      return compound(Stream.of(shape.split(",")).map(Item::of).toList());
    }
    String digits = shape.replaceAll("\\D", "");
    int size = digits.isEmpty() ? 1 : Integer.parseInt(digits);
    return switch (shape.charAt(0)) {
      case 'x' ->
          bytes -> {
            do {
              advance(bytes, size - 1);
            } while ((bytes.get() & 1) == 1);
          };
      case 'o' -> bytes -> advance(bytes, bytes.get() & 1);
      case 'r' -> bytes -> advance(bytes, size * (bytes.get() & 0xFF));
      case 'e' -> bytes -> advance(bytes, Math.max(0, (bytes.get() & 0xFF) - 1));
      case '-' ->
          bytes -> {
            throw undefined();
          };
      default -> bytes -> advance(bytes, size);
    };
  }

  private static Item compound(List<Item> parts) {
    return bytes ->
        flags(bytes, parts.size()).stream().forEach(part -> parts.get(part).skip(bytes));
  }

  /** Reads seven flags a byte, from the top, for as long as the lowest bit is set. */
  static BitSet flags(ByteBuffer bytes, int defined) {
    BitSet flags = new BitSet();
    for (int first = 0, next = 1; (next & 1) == 1; first += 7) {
      next = bytes.get();
      for (int bit = 0; bit < 7; bit++) {
        flags.set(first + bit, (next & (0x80 >> bit)) != 0);
      }
    }
    if (flags.length() > defined) {
      throw undefined();
    }
    return flags;
  }

  private static Malformed undefined() {
    return new Malformed("the record flags an item that its category does not have");
  }

  private static void advance(ByteBuffer bytes, int count) {
    if (count > bytes.remaining()) {
      throw new BufferUnderflowException();
    }
    bytes.position(bytes.position() + count);
  }
}
