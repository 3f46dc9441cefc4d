package io.risktrack.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.LineNumberReader;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts XML in UTF-8 into tags, in bounded memory. Unlike a conforming parser it goes on after
 * damage. It reads no document type, so it knows no entities but XML's own, and fetches nothing.
 */
public final class XmlTags {
  private static final int LONGEST = 4096;
  private static final Pattern NAME = Pattern.compile("/?(?:[^\\s/:]*+:)?([^\\s/]*+)");
  private static final Pattern ATTRIBUTE =
      Pattern.compile("\\s([^\\s=]++)\\s*+=\\s*+(?:\"([^\"]*+)\"|'([^']*+)')");
  private static final Pattern ENTITY =
      Pattern.compile("(?i)&(?:(lt|gt|amp|quot|apos)|#(\\d{1,6})|#x(\\p{XDigit}{1,5}));");
  private static final Map<String, String> ENTITIES =
      Map.of("lt", "<", "gt", ">", "amp", "&", "quot", "\"", "apos", "'");

  private final LineNumberReader in;
  private boolean opened;

  /**
   * A tag.
   *
   * @param name in lower case, without its namespace
   * @param markup what stands between its brackets
   * @param textBefore the text since the tag before it
   */
  public record Tag(String name, String markup, String textBefore, long line) {
    public boolean opens() {
      return !markup.startsWith("/");
    }

    public boolean closes() {
      return markup.startsWith("/") || markup.endsWith("/");
    }

    /** Empty if it has none of this name. */
    public String attribute(String wanted) {
      return ATTRIBUTE
          .matcher(markup)
          .results()
          .filter(found -> found.group(1).equalsIgnoreCase(wanted))
          .map(found -> found.group(found.group(2) != null ? 2 : 3))
          .findFirst()
          .orElse("");
    }
  }

  public XmlTags(InputStream utf8) {
    // Each byte is one character until a piece is whole, and can be decoded.
    in = new LineNumberReader(new InputStreamReader(utf8, StandardCharsets.ISO_8859_1));
  }

  /** Null after the last. */
  public @Nullable Tag next() throws IOException {
    StringBuilder text = new StringBuilder();
    while (true) {
      StringBuilder piece = new StringBuilder();
      int next = opened ? '<' : until(piece, "<");
      text.append(text.length() < LONGEST ? unescaped(decoded(piece)) : "");
      long line = in.getLineNumber() + 1L;
      StringBuilder markup = new StringBuilder();
      while (next >= 0 && (next = in.read()) >= 0 && next != '>' && next != '<') {
        keep(markup, next);
        String end =
            markup.length() == 3 && markup.indexOf("!--") == 0
                ? "-->"
                : markup.length() == 8 && markup.toString().equalsIgnoreCase("![CDATA[")
                    ? "]]>"
                    : null;
        if (end != null) {
          StringBuilder inside = new StringBuilder();
          next = until(inside, end);
          text.append(end.equals("]]>") && text.length() < LONGEST ? decoded(inside) : "");
          break;
        }
      }
      if (next < 0) {
        return null;
      }
      opened = next == '<';
      Matcher name = NAME.matcher(markup);
      if (!markup.isEmpty()
          && markup.charAt(0) != '!'
          && markup.charAt(0) != '?'
          && name.lookingAt()) {
        return new Tag(
            name.group(1).toLowerCase(Locale.ROOT), decoded(markup), text.toString().strip(), line);
      }
    }
  }

  /** Keeps what comes before the end mark, and gives its last character, or −1. */
  private int until(StringBuilder kept, String end) throws IOException {
    StringBuilder last = new StringBuilder();
    for (int next = in.read(); next >= 0; next = in.read()) {
      if (last.append((char) next).length() > end.length()) {
        keep(kept, last.charAt(0));
        last.deleteCharAt(0);
      }
      if (end.contentEquals(last)) {
        return next;
      }
    }
    return -1;
  }

  private static void keep(StringBuilder kept, int character) {
    if (kept.length() < LONGEST) {
      kept.append((char) character);
    }
  }

  private static String decoded(StringBuilder raw) {
    byte[] bytes = raw.toString().getBytes(StandardCharsets.ISO_8859_1);
    return new String(bytes, Encodings.isUtf8(bytes) ? UTF_8 : Encodings.LEGACY);
  }

  private static String unescaped(String text) {
    return ENTITY
        .matcher(text)
        .replaceAll(
            entity ->
                Matcher.quoteReplacement(
                    entity.group(1) != null
                        ? requireNonNull(ENTITIES.get(entity.group(1).toLowerCase(Locale.ROOT)))
                        : Character.toString(
                            entity.group(2) != null
                                ? Integer.parseInt(entity.group(2))
                                : Integer.parseInt(entity.group(3), 16))));
  }
}
