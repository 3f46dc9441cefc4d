package io.risktrack.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.risktrack.formats.text.Decimals;
import io.risktrack.formats.text.Times;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Builds one JSON value in a reused buffer. It does less than a general generator, so that the text
 * of a number can be repeated: a covariance has each of its numbers twice.
 */
public final class JsonText {
  private final Decimals decimals = new Decimals();
  private byte[] bytes = new byte[1024];
  private int length;

  /** Where the text of each element of a matrix lies. */
  private int[] starts = {};

  private int[] ends = {};

  /** Text that every record repeats, with its punctuation, encoded once. */
  record Fixed(byte[] bytes) {
    /** A key that is not its object's first. */
    static Fixed key(String name) {
      return of(json -> json.put(',').key(name));
    }

    static Fixed of(Consumer<JsonText> writer) {
      JsonText json = new JsonText();
      writer.accept(json);
      return new Fixed(Arrays.copyOf(json.bytes, json.length));
    }
  }

  /** The name of a constant as records spell it, such as `no-track`. */
  public static String spelling(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Starts a new object, in place of what was there. */
  public JsonText start() {
    length = 0;
    return open('{');
  }

  public JsonText open(char bracket) {
    separate();
    return put(bracket);
  }

  public JsonText close(char bracket) {
    return put(bracket);
  }

  public JsonText key(String name) {
    return text(name).put(':');
  }

  JsonText add(Fixed fixed) {
    return copy(fixed.bytes, 0, fixed.bytes.length);
  }

  /** Ends a time whose text is open after its date, with no, three or six decimals. */
  JsonText endTime(long timeOfDay) {
    int seconds = (int) (timeOfDay / Times.SECOND);
    int micros = (int) (timeOfDay % Times.SECOND);
    twoDigits(seconds / 3600)
        .put(':')
        .twoDigits(seconds / 60 % 60)
        .put(':')
        .twoDigits(seconds % 60);
    if (micros != 0) {
      put('.').threeDigits(micros / 1000);
    }
    if (micros % 1000 != 0) {
      threeDigits(micros % 1000);
    }
    return put('Z').put('"');
  }

  private void threeDigits(int number) {
    put((char) ('0' + number / 100)).twoDigits(number % 100);
  }

  private JsonText twoDigits(int number) {
    return put((char) ('0' + number / 10)).put((char) ('0' + number % 10));
  }

  JsonText ascii(String text) {
    return copy(text.getBytes(UTF_8), 0, text.length());
  }

  public JsonText text(String value) {
    open('"');
    reserve(value.length());
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c < ' ' || c > '~' || c == '"' || c == '\\') {
        // The round trip replaces half of a surrogate pair, which has no UTF-8.
        byte[] quoted =
            JsonStringEncoder.getInstance().quoteAsUTF8(new String(value.getBytes(UTF_8), UTF_8));
        return copy(quoted, 0, quoted.length).put('"');
      }
      bytes[length + i] = (byte) c;
    }
    length += value.length();
    return put('"');
  }

  /** The shortest decimal that reads back as the same number, which must be finite. */
  public JsonText number(double value) {
    separate();
    return digits(value);
  }

  private JsonText digits(double value) {
    reserve(Decimals.ROOM);
    length = decimals.write(value, bytes, length);
    return this;
  }

  public JsonText nothing() {
    return ascii("null");
  }

  public JsonText truth(boolean value) {
    separate();
    return ascii(String.valueOf(value));
  }

  public JsonText count(long value) {
    separate();
    return ascii(Long.toString(value));
  }

  /** Adds a key and its text, unless there is none. */
  public JsonText field(String name, @Nullable String value) {
    return value == null ? this : key(name).text(value);
  }

  /** Adds a key and its number, unless that is NaN. */
  public JsonText field(String name, double value) {
    return Double.isFinite(value) ? key(name).number(value) : this;
  }

  JsonText field(Fixed key, double value) {
    return Double.isFinite(value) ? add(key).digits(value) : this;
  }

  /** Adds a symmetric matrix, given row by row. */
  JsonText symmetric(double[] elements, int size) {
    if (starts.length < elements.length) {
      starts = new int[elements.length];
      ends = new int[elements.length];
    }
    open('[');
    for (int i = 0; i < size; i++) {
      open('[');
      for (int j = 0, at = i * size; j < size; j++, at++) {
        // Besides its mirror, an element often equals the one up the diagonal: two axes are alike.
        int twin = j < i ? j * size + i : at - size - 1;
        if (j > 0) {
          put(',');
        }
        starts[at] = length;
        if (j < i || (i > 0 && elements[at] == elements[twin])) {
          copy(bytes, starts[twin], ends[twin] - starts[twin]);
        } else {
          digits(elements[at]);
        }
        ends[at] = length;
      }
      close(']');
    }
    return close(']');
  }

  /** Closes the object, and returns it as UTF-8. */
  public byte[] finish() {
    put('}');
    return Arrays.copyOf(bytes, length);
  }

  private void separate() {
    byte last = length == 0 ? (byte) '{' : bytes[length - 1];
    if (last != '{' && last != '[' && last != ':' && last != ',') {
      put(',');
    }
  }

  private JsonText put(char c) {
    reserve(1);
    bytes[length++] = (byte) c;
    return this;
  }

  private JsonText copy(byte[] source, int from, int count) {
    reserve(count);
    System.arraycopy(source, from, bytes, length, count);
    length += count;
    return this;
  }

  private void reserve(int more) {
    if (length + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + more));
    }
  }
}
