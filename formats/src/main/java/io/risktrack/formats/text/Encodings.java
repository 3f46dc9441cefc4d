package io.risktrack.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Turns any usual encoding into UTF-8. */
public final class Encodings {
  /** What Windows saves as "ANSI" in western Europe and the Americas. */
  public static final Charset LEGACY = Charset.forName("windows-1252");

  private Encodings() {}

  /**
   * The stream as UTF-8 without a byte-order mark. Unmarked text of single bytes is left as it is,
   * unless an encoding is given.
   */
  public static InputStream toUtf8(InputStream raw, @Nullable Charset given) throws IOException {
    PushbackInputStream in = new PushbackInputStream(raw, 4);
    byte[] head = in.readNBytes(4);
    String start = HexFormat.of().formatHex(head);
    int mark = start.startsWith("efbbbf") ? 3 : 0;
    in.unread(head, mark, head.length - mark);
    Charset charset = mark > 0 || given == null ? UTF_8 : given;
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      charset = Charset.forName("UTF-32");
    } else if (start.startsWith("fffe") || start.startsWith("feff")) {
      charset = StandardCharsets.UTF_16;
    } else if (start.matches("(?!00)..00(?!00)..00")) {
      charset = StandardCharsets.UTF_16LE;
    } else if (start.matches("00(?!00)..00(?!00)..")) {
      charset = StandardCharsets.UTF_16BE;
    }
    return charset.equals(UTF_8) ? in : new Transcoder(new InputStreamReader(in, charset));
  }

  public static boolean isUtf8(byte[] bytes) {
    for (byte b : bytes) {
      if (b < 0) {
        return Arrays.equals(bytes, new String(bytes, UTF_8).getBytes(UTF_8));
      }
    }
    return true;
  }

  /** All of a small text file. */
  public static String read(Path file) {
    try (InputStream in = toUtf8(Files.newInputStream(file), null)) {
      byte[] bytes = in.readAllBytes();
      return new String(bytes, isUtf8(bytes) ? UTF_8 : LEGACY);
    } catch (IOException e) {
      throw InputException.of(file, e);
    }
  }

  private static final class Transcoder extends InputStream {
    private final Reader reader;
    private final char[] chars = new char[8192];
    private ByteBuffer ready = ByteBuffer.allocate(0);

    Transcoder(Reader reader) {
      this.reader = reader;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (!ready.hasRemaining()) {
        int count = reader.read(chars, 0, chars.length - 1);
        if (count < 0) {
          return -1;
        }
        if (Character.isHighSurrogate(chars[count - 1]) && reader.read(chars, count, 1) == 1) {
          count++;
        }
        ready = UTF_8.encode(CharBuffer.wrap(chars, 0, count));
      }
      int count = Math.min(length, ready.remaining());
      ready.get(into, offset, count);
      return count;
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
