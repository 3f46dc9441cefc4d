package io.risktrack.formats.log;

import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.track.Track;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** One ASTERIX category 048 record, cut into its items. */
final class Report048 {
  /** The items that are read, by their place in the field specification. */
  private static final int RADAR = 0;

  private static final int TIME = 1;
  private static final int POLAR = 3;
  private static final int LEVEL = 5;
  private static final int ADDRESS = 7;
  private static final int TRACK = 10;

  /** Lengths that are not a fixed count of bytes. */
  private static final int EXTENDED = -1;

  private static final int PLOT = -2;
  private static final int MODE_S = -3;
  private static final int DOPPLER = -4;
  private static final int EXPLICIT = -5;

  private static final int[] LENGTHS = {
    2, 3, EXTENDED, 4, 2, 2, PLOT, 3, 6, MODE_S, 2, 4, 4, EXTENDED, 4, EXTENDED, 2, 4, 2, DOPPLER,
    2, 7, 1, 2, 1, 2, EXPLICIT, EXPLICIT
  };

  private static final double EARTH_RADIUS = 6_371_000;

  private final ByteBuffer block;
  private final int[] starts = new int[LENGTHS.length];

  /** Reads the record at the buffer's position, and moves past it. Throws {@link Malformed}. */
  Report048(ByteBuffer block) {
    this.block = block;
    Arrays.fill(starts, -1);
    try {
      BitSet items = flags();
      if (items.length() > LENGTHS.length) {
        throw new Malformed("the record flags an item that category 048 does not have");
      }
      for (int item = items.nextSetBit(0); item >= 0; item = items.nextSetBit(item + 1)) {
        starts[item] = block.position();
        skip(LENGTHS[item]);
      }
    } catch (BufferUnderflowException e) {
      throw new Malformed("the record runs past the end of its block");
    }
  }

  /** Seven flags a byte, from the top, for as long as the lowest bit is set. */
  private BitSet flags() {
    BitSet flags = new BitSet();
    for (int first = 0, next = 1; (next & 1) == 1; first += 7) {
      next = block.get();
      for (int bit = 0; bit < 7; bit++) {
        flags.set(first + bit, (next & (0x80 >> bit)) != 0);
      }
    }
    return flags;
  }

  private void skip(int length) {
    switch (length) {
      case EXTENDED -> flags();
      case PLOT -> skip(flags().cardinality());
      case MODE_S -> skip(8 * (block.get() & 0xFF));
      case EXPLICIT -> skip(Math.max(0, (block.get() & 0xFF) - 1));
      case DOPPLER -> {
        BitSet parts = flags();
        skip(parts.get(0) ? 2 : 0);
        skip(parts.get(1) ? 6 * (block.get() & 0xFF) : 0);
      }
      default -> block.get(new byte[length]);
    }
  }

  private int unsigned(int item, int offset, int bytes) {
    int value = 0;
    for (int i = 0; i < bytes; i++) {
      value = value << 8 | (block.get(starts[item] + offset + i) & 0xFF);
    }
    return value;
  }

  /**
   * The measurement, or null if the report has no position.
   *
   * @param dated gives a time of day, in microseconds, its date
   * @param arrival is the time of a report that has none, or {@link Track#NEVER}
   */
  @Nullable Row row(LongUnaryOperator dated, long arrival) {
    if (starts[POLAR] < 0) {
      return null;
    }
    if (starts[RADAR] < 0
        || (starts[TIME] < 0 ? arrival == Track.NEVER : unsigned(TIME, 0, 3) > 86_400 * 128)) {
      throw new Malformed("the report has no radar (item 010) or no real time of day (item 140)");
    }
    String radar = unsigned(RADAR, 0, 1) + "/" + unsigned(RADAR, 1, 1);
    String target = starts[TRACK] < 0 ? null : radar + "/" + (unsigned(TRACK, 0, 2) & 0xFFF);
    double slant = unsigned(POLAR, 0, 2) * 1852.0 / 256;
    // Fourteen bits with a sign, under two bits that say whether the code was validated or garbled.
    double level = starts[LEVEL] < 0 ? Double.NaN : (unsigned(LEVEL, 0, 2) << 18 >> 18) / 4.0;
    return new Row()
        .time(
            starts[TIME] < 0
                ? arrival
                : dated.applyAsLong(Math.round(unsigned(TIME, 0, 3) * 1e6 / 128)))
        .sensor(radar)
        .target(starts[ADDRESS] < 0 ? target : "%06X".formatted(unsigned(ADDRESS, 0, 3)))
        .put(Row.BEARING, unsigned(POLAR, 2, 2) * 360.0 / 65_536)
        .put(Row.RANGE, Double.isNaN(level) ? slant : groundRange(slant, level * 30.48))
        .put(Row.SLANT_RANGE, slant)
        .put("flight_level", level);
  }

  /** The arc at sea level under a line from a radar at sea level to a target at this height. */
  private static double groundRange(double slant, double height) {
    double chord =
        Math.sqrt(Math.max(0, slant * slant - height * height) / (1 + height / EARTH_RADIUS));
    return 2 * EARTH_RADIUS * StrictMath.asin(chord / (2 * EARTH_RADIUS));
  }
}
