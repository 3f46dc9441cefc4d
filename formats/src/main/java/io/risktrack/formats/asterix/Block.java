package io.risktrack.formats.asterix;

import io.risktrack.formats.text.Malformed;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A data block, cut into records.
 *
 * @param reports those before any damage
 * @param damage why the rest could not be cut, or null if there is no rest
 */
public record Block(List<Report> reports, @Nullable String damage) {
  /** A category and a length. */
  public static final int HEADER = 3;

  /** Whether records of this category are read. */
  public static boolean isRead(int category) {
    return !Profile.editions(category).isEmpty();
  }

  /** Whether this category tells of a radar itself, and holds no measurement. */
  public static boolean isService(int category) {
    return category == 2 || category == 34;
  }

  /** The length that the block at this index claims, or 0 if that is impossible. */
  public static int length(ByteBuffer bytes, int at) {
    int length = bytes.limit() - at < HEADER ? 0 : Short.toUnsignedInt(bytes.getShort(at + 1));
    return length < HEADER || length > bytes.limit() - at ? 0 : length;
  }

  /** Where the sound records end. */
  public int end() {
    return reports.isEmpty() ? HEADER : reports.get(reports.size() - 1).end();
  }

  static Block cut(ByteBuffer block, Profile profile) {
    ByteBuffer records = block.duplicate().position(HEADER);
    List<Report> reports = new ArrayList<>();
    try {
      while (records.hasRemaining()) {
        reports.add(profile.read(records));
      }
    } catch (Malformed e) {
      return new Block(reports, e.why());
    }
    return new Block(reports, null);
  }

  /** Whether its records fill it exactly, and say where they are from. */
  boolean isWhole() {
    // Category 001 names the radar in a block's first record only.
    return damage == null
        && !reports.isEmpty()
        && reports.get(0).has("010")
        && reports.stream()
            .allMatch(
                report -> report.has("010") || report.category() == 1 || report.items().isEmpty());
  }
}
