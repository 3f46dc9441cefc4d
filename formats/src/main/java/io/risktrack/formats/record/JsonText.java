package io.risktrack.formats.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Builds one JSON value in a reused buffer. It does less than a general generator, so that the text
 * of a number can be repeated: a covariance has each of its numbers twice.
 */
public final class JsonText {
  private byte[] bytes = new byte[1024];
  private int length;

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

  @SuppressWarnings("deprecation") // The only copy of a string into bytes that allocates nothing.
  private JsonText ascii(String text) {
    reserve(text.length());
    text.getBytes(0, text.length(), bytes, length);
    length += text.length();
    return this;
  }

  public JsonText text(String value) {
    open('"');
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c < ' ' || c > '~' || c == '"' || c == '\\') {
        // The round trip replaces half of a surrogate pair, which has no UTF-8.
        byte[] quoted =
            JsonStringEncoder.getInstance().quoteAsUTF8(new String(value.getBytes(UTF_8), UTF_8));
        return copy(quoted, 0, quoted.length).put('"');
      }
    }
    return ascii(value).put('"');
  }

  /** The shortest decimal that reads back as the same number, which must be finite. */
  public JsonText number(double value) {
    separate();
    return ascii(value == 0 ? "0.0" : NumberOutput.toString(value, true));
  }

  JsonText nothing() {
    return ascii("null");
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

  /** Where the next value will begin, after any comma. */
  int mark() {
    separate();
    return length;
  }

  /** Writes again the number that began at a mark. */
  void repeat(int mark) {
    separate();
    int end = mark;
    while (bytes[end] != ',' && bytes[end] != ']') {
      end++;
    }
    copy(bytes, mark, end - mark);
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
