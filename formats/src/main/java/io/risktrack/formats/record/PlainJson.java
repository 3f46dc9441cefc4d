package io.risktrack.formats.record;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;

/**
 * A short cut for the records that a feed repeats: known keys in a known order, each with a number
 * or with ASCII text that has no escape. It takes half a real parser's time, and leaves to that
 * anything else, valid or not.
 */
final class PlainJson {
  private static final int NO = -1;

  /** Well within the real parser's limits, so that this accepts nothing that it refuses. */
  private static final int LONGEST = 900;

  private final byte[][] keys;

  PlainJson(List<String> keys) {
    boolean plain = keys.stream().allMatch(key -> key.chars().allMatch(PlainJson::isPlain));
    this.keys =
        keys.stream()
            .filter(key -> plain)
            .map(key -> ('"' + key + "\":").getBytes(UTF_8))
            .toArray(byte[][]::new);
  }

  /** Adds the text of each value to the cells. If this returns false, they are of no use. */
  boolean split(byte[] json, List<String> cells) {
    int last = json.length - 1;
    // Every scan below stops at the closing brace, if not before.
    if (last < 1 || last > LONGEST || json[0] != '{' || json[last] != '}' || keys.length == 0) {
      return false;
    }
    int at = 0;
    for (byte[] key : keys) {
      if (at > 0 && json[at] != ',') {
        return false;
      }
      at = afterSpace(json, at + 1);
      if (!Arrays.equals(json, at, Math.min(at + key.length, last), key, 0, key.length)) {
        return false;
      }
      int start = afterSpace(json, at + key.length);
      int quote = json[start] == '"' ? 1 : 0;
      at = quote == 1 ? afterText(json, start + 1) : afterNumber(json, start);
      if (at == NO) {
        return false;
      }
      cells.add(new String(json, start + quote, at - start - 2 * quote, ISO_8859_1).strip());
    }
    return at == last;
  }

  private static boolean isPlain(int c) {
    return c >= ' ' && c < '}' && c != '"' && c != '\\';
  }

  private static int afterSpace(byte[] json, int at) {
    return json[at] == ' ' ? at + 1 : at;
  }

  private static int afterText(byte[] json, int start) {
    int at = start;
    while (isPlain(json[at])) {
      at++;
    }
    return json[at] == '"' ? at + 1 : NO;
  }

  private static int afterNumber(byte[] json, int start) {
    int at = json[start] == '-' ? start + 1 : start;
    at = json[at] == '0' ? at + 1 : afterDigits(json, at);
    at = at != NO && json[at] == '.' ? afterDigits(json, at + 1) : at;
    if (at != NO && (json[at] == 'e' || json[at] == 'E')) {
      return afterDigits(json, json[at + 1] == '-' || json[at + 1] == '+' ? at + 2 : at + 1);
    }
    return at;
  }

  private static int afterDigits(byte[] json, int start) {
    int at = start;
    while (json[at] >= '0' && json[at] <= '9') {
      at++;
    }
    return at > start ? at : NO;
  }
}
