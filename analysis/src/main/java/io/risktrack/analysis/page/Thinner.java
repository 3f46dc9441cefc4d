package io.risktrack.analysis.page;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one in each run of a series' records: the first that broke the constraint, or else the
 * first. It also keeps the last of all, and as many again on either side of events.
 */
final class Thinner {
  private final long stride;
  private final Consumer<PageRecord> keep;
  private long spare;
  private long seen;
  private @Nullable PageRecord best;
  private @Nullable PageRecord previous;
  private @Nullable PageRecord kept;

  /** It will be offered so many records, and is to keep about the most of them. */
  Thinner(long count, long most, Consumer<PageRecord> keep) {
    this.stride = (count - 1) / most + 1;
    this.spare = most;
    this.keep = keep;
  }

  /**
   * The most that each series may keep, for all to fit a budget. A short one is not thinned, and
   * leaves its share to the rest.
   */
  static long most(LongStream counts, long budget) {
    long[] sizes = counts.sorted().toArray();
    long left = budget;
    int small = 0;
    while (small < sizes.length && sizes[small] * (sizes.length - small) <= left) {
      left -= sizes[small++];
    }
    return small == sizes.length ? Long.MAX_VALUE : Math.max(1, left / (sizes.length - small));
  }

  /** The time of the record that was offered last. */
  long last(long otherwise) {
    return previous == null ? otherwise : previous.point().time();
  }

  /** An event lies after the record before this one, and not after this. */
  void offer(PageRecord record, boolean event) {
    if (seen == 0 || (event && spare-- > 0)) {
      flush(previous);
      flush(record);
    } else if (best == null
        ? seen % stride == 0 || record.troubled()
        : record.troubled() && !best.troubled()) {
      best = record;
    }
    previous = record;
    if (++seen % stride == 0) {
      flush(null);
    }
  }

  void finish() {
    flush(previous);
  }

  /** Keeps the best of the run so far, and then another. */
  @SuppressWarnings("ReferenceEquality")
  private void flush(@Nullable PageRecord also) {
    for (PageRecord record : Arrays.asList(best, also)) {
      if (record != null && record != kept) {
        kept = record;
        keep.accept(record);
      }
    }
    best = null;
  }
}
