package io.risktrack.math;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The stored form of counts, arrays and text. */
public final class Binary {
  private Binary() {}

  /** Writes a number that is not negative, seven bits to a byte. */
  public static void writeCount(long count, DataOutput out) throws IOException {
    long rest = count;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      out.writeByte((int) (rest | 0x80));
    }
    out.writeByte((int) rest);
  }

  public static long readCount(DataInput in) throws IOException {
    long count = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.readByte();
      count |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return count;
      }
    }
  }

  public static int readSize(DataInput in) throws IOException {
    return Math.toIntExact(readCount(in));
  }

  public static void write(double[] values, DataOutput out) throws IOException {
    writeCount(values.length, out);
    for (double value : values) {
      out.writeLong(Double.doubleToRawLongBits(value));
    }
  }

  public static void write(byte[] bytes, DataOutput out) throws IOException {
    writeCount(bytes.length, out);
    out.write(bytes);
  }

  public static void write(String text, DataOutput out) throws IOException {
    write(text.getBytes(UTF_8), out);
  }

  public static double[] readDoubles(DataInput in) throws IOException {
    double[] values = new double[readSize(in)];

    for (int i = 0; i < values.length; i++) {
      values[i] = Double.longBitsToDouble(in.readLong());
    }
    return values;
  }

  public static byte[] readBytes(DataInput in) throws IOException {
    byte[] bytes = new byte[readSize(in)];
    in.readFully(bytes);
    return bytes;
  }

  public static String readText(DataInput in) throws IOException {
    return new String(readBytes(in), UTF_8);
  }
}
