package io.risktrack.formats.record;

import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A record that was not used.
 *
 * @param model the model that refused it, or null if it reached none
 * @param target null if the record has none, or could not be read
 */
public record Reject(
    Reason reason,
    String message,
    @Nullable String model,
    @Nullable String target,
    SourceRecord source) {
  /** Why. */
  public enum Reason {
    MALFORMED,
    TOO_LARGE,
    FUTURE,
    UNKNOWN_SENSOR,
    NO_TARGET,
    NO_ORIGIN,
    NO_PLACE,
    TOO_FAR,
    LATE,
    DUPLICATE,
    NO_TRACK,
    OUTLIER,
    LOST
  }

  /** A reject of something that never became a measurement. */
  public static Reject unread(Reason reason, String message, SourceRecord source) {
    return new Reject(reason, message, null, null, source);
  }

  public static Reject tooLarge(SourceRecord source) {
    return unread(Reason.TOO_LARGE, "the record is longer than 1 MiB", source);
  }

  /** Writes the binary form, which is never stored. */
  public void write(DataOutput out) throws IOException {
    Binary.write(reason.name(), out);
    Binary.write(message, out);
    Codec.writeAll(Stream.ofNullable(model).toList(), Binary::write, out);
    Codec.writeAll(Stream.ofNullable(target).toList(), Binary::write, out);
    Binary.write(source.name(), out);
    out.writeInt(source.partition());
    out.writeLong(source.position());
    Binary.write(source.text(), out);
  }

  public static Reject read(DataInput in) throws IOException {
    return new Reject(
        Reason.valueOf(Binary.readText(in)),
        Binary.readText(in),
        optional(in),
        optional(in),
        new SourceRecord(Binary.readText(in), in.readInt(), in.readLong(), Binary.readBytes(in)));
  }

  private static @Nullable String optional(DataInput in) throws IOException {
    return Codec.readAll(Binary::readText, in).stream().findFirst().orElse(null);
  }
}
