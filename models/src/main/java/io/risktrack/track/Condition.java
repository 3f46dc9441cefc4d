package io.risktrack.track;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * An open alert that lasts for as long as something holds of its target.
 *
 * @param subject what it is about, such as a label or a zone
 * @param goodSteps in a row, for one that takes several to clear
 */
record Condition(
    Alert.Kind kind, String subject, Alert.@Nullable Cause cause, long since, int goodSteps) {
  Condition after(int steps) {
    return new Condition(kind, subject, cause, since, steps);
  }

  void write(DataOutput out) throws IOException {
    Binary.write(kind.name(), out);
    Binary.write(subject, out);
    Binary.write(cause == null ? "" : cause.name(), out);
    out.writeLong(since);
    Binary.writeCount(goodSteps, out);
  }

  static Condition read(DataInput in) throws IOException {
    Alert.Kind kind = Alert.Kind.valueOf(Binary.readText(in));
    String subject = Binary.readText(in);
    String cause = Binary.readText(in);
    return new Condition(
        kind,
        subject,
        cause.isEmpty() ? null : Alert.Cause.valueOf(cause),
        in.readLong(),
        Binary.readSize(in));
  }
}
