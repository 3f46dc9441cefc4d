package io.risktrack.formats.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads names that recur, such as those of sensors, and keeps one string for each. */
public final class NameCache implements Serializable {
  private static final long serialVersionUID = 1L;

  private record Name(byte[] bytes, String text) implements Serializable {}

  private final @Nullable Name[] known = new Name[64];

  public String read(DataInput in) throws IOException {
    byte[] bytes = Binary.readBytes(in);
    int slot = Arrays.hashCode(bytes) & (known.length - 1);
    Name name = known[slot];
    if (name == null || !Arrays.equals(name.bytes, bytes)) {
      name = new Name(bytes, new String(bytes, UTF_8));
      known[slot] = name;
    }
    return name.text;
  }
}
