package io.risktrack.engine.replay;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.output.JsonText;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.text.Display;
import java.util.EnumMap;
import java.util.Map;

/** Counts rejects by reason, and keeps the first of each to show. */
public final class RejectCounts {
  private final Map<Reject.Reason, Long> counts = new EnumMap<>(Reject.Reason.class);
  private final Map<Reject.Reason, Reject> firsts = new EnumMap<>(Reject.Reason.class);

  public void add(Reject reject) {
    counts.merge(reject.reason(), 1L, Long::sum);
    firsts.putIfAbsent(reject.reason(), reject);
  }

  public Map<Reject.Reason, Long> counts() {
    return counts;
  }

  public long total() {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Says how many there are for each reason, and where the first was. */
  public void show(Progress progress) {
    firsts.forEach(
        (reason, first) ->
            progress.say(
                Display.format(
                    "Rejected %,d as %s, first at %s: %s",
                    requireNonNull(counts.get(reason)),
                    JsonText.spelling(reason),
                    first.source().where(),
                    first.message())));
  }
}
