package io.risktrack.formats.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.stream.LongStream;

/**
 * Writes the shortest decimal that reads back as a double, straight into bytes. The text is
 * Jackson's, which is left to write the numbers that need an exponent. For the rest, Giulietti's
 * Schubfach method needs no table, since the scaled number is exact in 128 bits.
 *
 * <p>Use one for each thread.
 */
public final class Decimals {
  /**
   * The room that a number needs. Digits are copied eight at a time, so it is more than any number
   * takes.
   */
  public static final int ROOM = 33;

  private static final int DIGITS = 24;

  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long[] POWERS_OF_FIVE =
      LongStream.iterate(1, x -> 5 * x).limit(20).toArray();
  private static final long LEADING_BIT = 1L << 52;
  private static final long EIGHT_DIGITS = 100_000_000;
  private static final long ZEROS = 0x3030_3030_3030_3030L;

  private final byte[] digits = new byte[2 * DIGITS];

  /** Writes a finite number, with zero unsigned, and returns the index after it. */
  public int write(double value, byte[] out, int at) {
    double size = Math.abs(value);
    long bits = Double.doubleToRawLongBits(size);
    // A power of two has a nearer neighbour below than above, which this method leaves out.
    if (size < 1e-3 || size >= 1e7 || bits % LEADING_BIT == 0) {
      String text = size == 0 ? "0.0" : NumberOutput.toString(value, true);
      for (int i = 0; i < text.length(); i++) {
        out[at + i] = (byte) text.charAt(i);
      }
      return at + text.length();
    }
    int binaryPlaces = 1075 - (int) (bits >>> 52);
    int places = ((binaryPlaces * 1233) >> 12) + 1;
    long scaled = shortest(bits % LEADING_BIT + LEADING_BIT, places, binaryPlaces - places);
    out[at] = '-';
    return point(scaled, places, out, value < 0 ? at + 1 : at);
  }

  /**
   * The whole number nearest to significand × 5^places / 2^shift that lies within half a unit of
   * the significand. A multiple of ten goes first, being a digit shorter.
   */
  private static long shortest(long significand, int places, int shift) {
    long odd = significand & 1;
    long lowest = quarters(4 * significand - 2, places, shift) + odd;
    long exact = quarters(4 * significand, places, shift);
    long highest = quarters(4 * significand + 2, places, shift) - odd;
    long below = exact >> 2;
    long tens = below / 10 * 10;
    if (4 * tens >= lowest || 4 * (tens + 10) <= highest) {
      return 4 * tens >= lowest ? tens : tens + 10;
    }
    // The interval is at least a unit wide, so it holds the nearer one. A tie goes to the even.
    return below + ((exact & 3) + (below & 1) > 2 ? 1 : 0);
  }

  /** Scales a count of quarters, and sets its last bit if anything was cut off. */
  private static long quarters(long count, int places, int shift) {
    long high = Math.multiplyHigh(count, POWERS_OF_FIVE[places]);
    long low = count * POWERS_OF_FIVE[places];
    return (high << (64 - shift)) | (low >>> shift) | (low << (64 - shift) == 0 ? 0 : 1);
  }

  /**
   * Writes a whole number of up to 17 digits with a point before its last digits, and no zero that
   * can go.
   */
  private int point(long number, int places, byte[] out, int at) {
    long upper = number / EIGHT_DIGITS;
    EIGHT_BYTES.set(digits, 0, ZEROS | ((upper / EIGHT_DIGITS) << 56));
    long middle = eightDigits(upper % EIGHT_DIGITS);
    long last = eightDigits(number % EIGHT_DIGITS);
    EIGHT_BYTES.set(digits, 8, middle);
    EIGHT_BYTES.set(digits, 16, last);
    int point = DIGITS - places;
    int first = Math.min(upper < EIGHT_DIGITS ? 8 : 7, point - 1);
    copyEight(first, out, at);
    int fraction = at + point - first + 1;
    out[fraction - 1] = '.';
    copyEight(point, out, fraction);
    copyEight(point + 8, out, fraction + 8);
    copyEight(point + 16, out, fraction + 16);
    int zeros = last == ZEROS ? 8 + endingZeros(middle) : endingZeros(last);
    return fraction + Math.max(1, places - zeros);
  }

  private void copyEight(int from, byte[] out, int at) {
    EIGHT_BYTES.set(out, at, (long) EIGHT_BYTES.get(digits, from));
  }

  private static int endingZeros(long eightDigits) {
    return Long.numberOfLeadingZeros(eightDigits ^ ZEROS) / Byte.SIZE;
  }

  /** Splits a number into halves, quarters and digits, each time in all parts of a long at once. */
  private static long eightDigits(long number) {
    long halves = (number / 10_000) | (number % 10_000 << 32);
    long hundreds = ((halves * 10_486) >>> 20) & 0x0000_007F_0000_007FL;
    long pairs = hundreds | ((halves - 100 * hundreds) << 16);
    long tens = ((pairs * 103) >>> 10) & 0x000F_000F_000F_000FL;
    return tens | ((pairs - 10 * tens) << 8) | ZEROS;
  }
}
