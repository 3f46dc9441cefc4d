package io.risktrack.formats.asterix;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** What a report's flags say against its being a real, single detection. Bits count from 0. */
final class Flags {
  private record Flag(int category, String item, int bit, String kind) {}

  private static final String SIMULATED = "simulated";
  private static final String TEST = "of test targets";
  private static final String UNSEEN = "extrapolated, with no detection";
  private static final String GHOST = "of ghosts or false replies";

  /** The early editions of category 021 stand under the number −21. */
  private static final List<Flag> UNREAL =
      List.of(
          new Flag(1, "020", 1, SIMULATED),
          new Flag(1, "020", 8, TEST),
          new Flag(1, "170", 6, GHOST),
          new Flag(10, "020", 8, SIMULATED),
          new Flag(10, "020", 9, TEST),
          new Flag(10, "170", 2, UNSEEN),
          new Flag(10, "170", 3, UNSEEN),
          new Flag(10, "170", 16, GHOST),
          new Flag(20, "020", 13, SIMULATED),
          new Flag(20, "020", 14, TEST),
          new Flag(20, "170", 2, UNSEEN),
          new Flag(20, "170", 8, GHOST),
          new Flag(-21, "040", 2, SIMULATED),
          new Flag(-21, "040", 3, TEST),
          new Flag(21, "040", 10, SIMULATED),
          new Flag(21, "040", 11, TEST),
          new Flag(21, "040", 20, "whose place failed its checks"),
          new Flag(21, "040", 22, "whose place failed its checks"),
          new Flag(48, "020", 3, SIMULATED),
          new Flag(48, "020", 8, TEST),
          new Flag(48, "170", 9, GHOST),
          new Flag(62, "080", 8, SIMULATED),
          new Flag(62, "080", 24, UNSEEN));

  /** The codes of item 030 for a reflection, a sidelobe, a second time around and a phantom. */
  private static final Set<Long> FALSE_REPLIES = Set.of(1L, 2L, 4L, 10L);

  private static final Set<Long> FALSE_REPLIES_001 = Set.of(2L, 3L, 5L);

  private static final long DUPLICATE_ADDRESS = 16;

  private Flags() {}

  /** What such reports are counted as, or null for a real detection. */
  static @Nullable String unreal(Report report) {
    int category = isEarly(report) ? -21 : report.category();
    for (Flag flag : UNREAL) {
      if (flag.category == category && report.isSet(flag.item, flag.bit)) {
        return flag.kind;
      }
    }
    boolean unseen =
        report.has("020")
            && ((category == 48 && report.unsigned("020", 0, 3) == 0)
                || (category == 1 && report.unsigned("020", 2, 2) == 0));
    Set<Long> falseReplies = category == 1 ? FALSE_REPLIES_001 : FALSE_REPLIES;
    return unseen ? UNSEEN : warnings(report).anyMatch(falseReplies::contains) ? GHOST : null;
  }

  /** Whether another aircraft has the same address. */
  static boolean isDuplicate(Report report) {
    return warnings(report).anyMatch(code -> code == DUPLICATE_ADDRESS)
        || addressType(report) == (isEarly(report) ? 0 : 1);
  }

  /** Whether the address was made up, and so may be some other aircraft's real one. */
  static boolean isAnonymous(Report report) {
    return addressType(report) == 3;
  }

  private static long addressType(Report report) {
    return report.category() == 21 && report.has("040")
        ? report.unsigned("040", isEarly(report) ? 8 : 0, 3)
        : -1;
  }

  private static boolean isEarly(Report report) {
    return report.category() == 21 && report.has("030");
  }

  private static LongStream warnings(Report report) {
    boolean warns = report.category() == 1 || report.category() == 20 || report.category() == 48;
    return IntStream.range(0, warns ? report.length("030") : 0)
        .mapToLong(i -> report.unsigned("030", 8 * i, 7));
  }
}
