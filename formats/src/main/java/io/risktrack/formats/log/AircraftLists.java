package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.LineNumberReader;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Cuts a run of JSON objects, each with one long list, into the list's entries. A snapshot may be
 * of any size, and damage costs only the entry that it is in.
 */
final class AircraftLists {
  private static final Pattern SNAPSHOT =
      Pattern.compile("(?i)\\s*\"(now|time|icao|ac|aircraft)\"\\s*:");
  private static final Pattern LIST =
      Pattern.compile("(?is).*\"(aircraft|ac|trace|states)\"\\s*:\\s*");
  private static final int LONGEST = 1 << 14;
  private static final int GLANCE = 24;

  /** Receives the parts of snapshots. */
  interface Listener {
    /** An entry, with the key of its list and the snapshot's other text so far. */
    void entry(String list, String header, String json, long line);

    /** The snapshot is over, and this is all its other text. */
    void end(String header);
  }

  private final LineNumberReader in;
  private final Listener listener;
  private final StringBuilder header = new StringBuilder();
  private final StringBuilder entry = new StringBuilder();
  private String headerAtList = "";
  private String list = "";
  private long line;
  private int depth;
  private boolean quoted;
  private boolean escaped;

  AircraftLists(InputStream utf8, Listener listener) {
    this.in = new LineNumberReader(new InputStreamReader(utf8, UTF_8));
    this.listener = listener;
  }

  void read() throws IOException {
    for (int next = in.read(); next >= 0; next = in.read()) {
      take((char) next);
    }
    endSnapshot();
  }

  private void take(char next) throws IOException {
    if (next == '{') {
      resynchronise();
    }
    boolean opens = !quoted && (next == '{' || next == '[');
    boolean closes = !quoted && (next == '}' || next == ']');
    quoted = next != '\n' && quoted != (next == '"' && !escaped);
    escaped = quoted && !escaped && next == '\\';
    if (list.isEmpty()) {
      Matcher key = LIST.matcher(depth == 1 && next == '[' ? header : "");
      if (key.matches()) {
        list = key.group(1).toLowerCase(Locale.ROOT);
        headerAtList = header.toString();
      } else if (depth == 1 && header.length() < LONGEST) {
        header.append(next);
      }
    } else if ((depth > 2 || opens) && entry.length() < LONGEST) {
      line = entry.isEmpty() ? in.getLineNumber() + 1L : line;
      entry.append(next);
    }
    depth += opens && (depth > 0 || next == '{') ? 1 : closes && depth > 0 ? -1 : 0;
    if (closes && depth == 2) {
      endEntry();
    } else if (closes && depth == 1) {
      list = "";
    } else if (closes && depth == 0) {
      endSnapshot();
    }
  }

  /**
   * An object's first key shows whether it is a snapshot or an aircraft, whatever was left open
   * before it.
   */
  private void resynchronise() throws IOException {
    in.mark(2 * GLANCE + 2);
    StringBuilder ahead = new StringBuilder();
    for (int next = in.read();
        next >= 0 && ahead.append((char) next).length() < GLANCE && next != ':' && next != '}'; ) {
      next = in.read();
    }
    in.reset();
    if (SNAPSHOT.matcher(ahead).lookingAt()) {
      endSnapshot();
    } else if (ahead.toString().strip().regionMatches(true, 0, "\"hex\"", 0, 5)
        && !headerAtList.isEmpty()) {
      endEntry();
      list = "aircraft";
      depth = 2;
      quoted = false;
    }
  }

  private void endEntry() {
    if (!entry.isEmpty()) {
      listener.entry(list, headerAtList, entry.toString(), line);
      entry.setLength(0);
    }
  }

  private void endSnapshot() {
    endEntry();
    listener.end(header.toString());
    header.setLength(0);
    list = "";
    depth = 0;
    quoted = false;
  }
}
