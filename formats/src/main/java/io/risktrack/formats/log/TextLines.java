package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.InputException;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Encodings;
import io.risktrack.formats.text.RecordSplitter;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A text log's lines that are not blank, in UTF-8. A line that is too long becomes a reject. */
final class TextLines implements AutoCloseable {
  /** A line, and the number that it has in its file. */
  record Line(String file, long number, byte[] bytes) {
    String text() {
      return new String(bytes, UTF_8);
    }

    SourceRecord source() {
      return new SourceRecord(file, SourceRecord.LINE, number, bytes);
    }
  }

  private static final Pattern WHOLE = Pattern.compile("(?s).*(\\}|\\*\\p{XDigit}{2})");

  private final String name;
  private final boolean mayBreakOff;
  private final InputStream in;
  private final RecordSplitter chunks;
  private final boolean jsonValues;
  private final LogSink sink;
  private final Deque<Line> returned = new ArrayDeque<>();
  private boolean noted;

  /** With {@code jsonValues}, a "line" is one value of a JSON document. */
  TextLines(LogFile file, ReadOptions options, boolean jsonValues, LogSink sink)
      throws IOException {
    this(file, file.open(), options, jsonValues, sink);
  }

  private TextLines(
      LogFile file, InputStream raw, ReadOptions options, boolean jsonValues, LogSink sink)
      throws IOException {
    this.name = file.name();
    this.mayBreakOff = file.isSocket() && !jsonValues;
    this.in = Encodings.toUtf8(raw, options.encoding());
    this.chunks = new RecordSplitter(in);
    this.jsonValues = jsonValues;
    this.sink = sink;
  }

  /**
   * Looks ahead through a file's lines for as long as the visitor wants. Nothing is reported.
   *
   * @return whether the visitor wanted them all
   */
  static boolean survey(
      LogFile file, ReadOptions options, boolean jsonValues, Predicate<Line> visitor) {
    try (InputStream raw = file.lookAhead();
        TextLines lines = new TextLines(file, raw, options, jsonValues, (row, source) -> {})) {
      Line line = lines.next();
      while (line != null && visitor.test(line)) {
        line = lines.next();
      }
      return line == null;
    } catch (LogFile.Damaged e) {
      // The reading proper reports it.
      return true;
    } catch (IOException e) {
      throw InputException.of(file.name(), e);
    }
  }

  @Nullable Line next() throws IOException {
    while (returned.isEmpty()) {
      byte[] bytes = jsonValues ? chunks.nextValue() : chunks.nextLine();
      if (bytes == null) {
        return null;
      }
      if (bytes.length > RecordSplitter.LONGEST) {
        sink.reject(
            Reject.tooLarge(new SourceRecord(name, SourceRecord.LINE, chunks.line(), bytes)));
        continue;
      }
      byte[] text = asUtf8(bytes);
      if (isBlank(text)) {
        continue;
      }
      Line line = new Line(name, chunks.line(), text);
      if (!mayBreakOff || chunks.wasEnded() || endsWhole(line.text())) {
        return line;
      }
      sink.reject(
          Reject.unread(
              Reject.Reason.MALFORMED, "the feed broke off within this line", line.source()));
    }
    return returned.pop();
  }

  /** Whether text ends as a JSON object or an NMEA sentence does, and so needs no line end. */
  static boolean endsWhole(String text) {
    return WHOLE.matcher(text).matches();
  }

  /** Makes these the next lines again. */
  void unread(List<Line> lines) {
    for (int i = lines.size() - 1; i >= 0; i--) {
      returned.push(lines.get(i));
    }
  }

  private static boolean isBlank(byte[] bytes) {
    for (byte b : bytes) {
      // 26 is the end-of-file mark of old DOS programs.
      if (b != ' ' && b != '\t' && b != 26) {
        return false;
      }
    }
    return true;
  }

  private byte[] asUtf8(byte[] bytes) {
    if (Encodings.isUtf8(bytes)) {
      // Files that were joined end to end have a byte-order mark at each seam.
      boolean marked =
          bytes.length > 2
              && bytes[0] == (byte) 0xEF
              && bytes[1] == (byte) 0xBB
              && bytes[2] == (byte) 0xBF;
      return marked ? Arrays.copyOfRange(bytes, 3, bytes.length) : bytes;
    }
    if (!noted) {
      noted = true;
      sink.note(
          "%s:%d is not UTF-8, so it was read as %s. If that is wrong, give --encoding"
              .formatted(name, chunks.line(), Encodings.LEGACY));
    }
    return new String(bytes, Encodings.LEGACY).getBytes(UTF_8);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
