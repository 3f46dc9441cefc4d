package io.risktrack.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.InputException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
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
    return charset.equals(UTF_8) ? in : transcoded(new InputStreamReader(in, charset));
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

  private static InputStream transcoded(Reader reader) {
    char[] chars = new char[8192];
    Chunks utf8 =
        () -> {
          int count = reader.read(chars, 0, chars.length - 1);
          if (count < 0) {
            return null;
          }
          if (Character.isHighSurrogate(chars[count - 1]) && reader.read(chars, count, 1) == 1) {
            count++;
          }
          return new String(chars, 0, count).getBytes(UTF_8);
        };
    return new FilterInputStream(Chunks.stream(utf8)) {
      @Override
      public void close() throws IOException {
        reader.close();
      }
    };
  }
}
