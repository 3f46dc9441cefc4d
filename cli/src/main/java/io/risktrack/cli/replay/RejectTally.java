package io.risktrack.cli.replay;

import static java.util.Objects.requireNonNull;

import io.risktrack.cli.console.Terminal;
import io.risktrack.formats.record.JsonText;
import io.risktrack.formats.record.Reject;
import java.util.EnumMap;
import java.util.Map;

/** Counts rejects by reason, and keeps the first of each to show. */
public final class RejectTally {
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

  public void show(Terminal terminal) {
    firsts.forEach(
        (reason, first) ->
            terminal.say(
                Terminal.format(
                    "Rejected %,d as %s, first at %s: %s",
                    requireNonNull(counts.get(reason)),
                    JsonText.spelling(reason),
                    first.original().where(),
                    first.message())));
  }
}
