package io.risktrack.math;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The stored form of counts, arrays and text. */
public final class Binary {
  private static final VarHandle DOUBLES =
      MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.BIG_ENDIAN);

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
    byte[] bytes = new byte[Double.BYTES * values.length];
    for (int i = 0; i < values.length; i++) {
      DOUBLES.set(bytes, Double.BYTES * i, values[i]);
    }
    out.write(bytes);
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
    byte[] bytes = new byte[Double.BYTES * values.length];
    in.readFully(bytes);
    for (int i = 0; i < values.length; i++) {
      values[i] = (double) DOUBLES.get(bytes, Double.BYTES * i);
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
