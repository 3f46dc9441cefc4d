package io.risktrack.formats.nmea;

import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.NoMeasurement;
import io.risktrack.track.Track;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Joins the sentences of AIS messages, which may be interleaved. */
final class AisParts {
  private static final int MOST_OPEN = 1000;
  private static final int LONGEST_PART = 256;

  private final Map<String, Whole> open = new LinkedHashMap<>();
  private final Consumer<SourceRecord> abandoned;

  /** A message so far, with the stamp and the line of its first part. */
  record Whole(AisMessage message, int parts, long stamp, SourceRecord source) {}

  /** The listener is told of the first line of each position report whose rest never came. */
  AisParts(Consumer<SourceRecord> abandoned) {
    this.abandoned = abandoned;
  }

  /** Gives the message that this sentence completes. Otherwise throws {@link Malformed}. */
  Whole add(Sentence sentence, String receiver, long stamp, SourceRecord source) {
    String payload = sentence.verbatim(5);
    if (!sentence.text(1).matches("[1-9]")
        || !sentence.text(2).matches("[1-9]")
        || payload.length() > LONGEST_PART) {
      throw new Malformed(
          "an AIS sentence needs a count of parts and its own number, from 1 to 9, and a payload"
              + " that fits a slot");
    }
    if (!sentence.verbatim(0).equals(sentence.text(0))
        && payload.equals(payload.toLowerCase(Locale.ROOT))) {
      throw new Malformed("the line was put into lower case, which destroys an AIS payload");
    }
    int count = Integer.parseInt(sentence.text(1));
    int number = Integer.parseInt(sentence.text(2));
    Whole part = new Whole(new AisMessage(payload), 1, stamp, source);
    if (count == 1) {
      return part;
    }
    String key =
        String.join(
            ",", sentence.text(0), sentence.text(1), sentence.text(3), sentence.text(4), ",");
    // A network may name the receiver in the first part only.
    key = number == 1 || open.containsKey(key + receiver) ? key + receiver : latestWith(key);
    Whole before = open.remove(key);
    if (before != null && before.parts + 1 == number) {
      part =
          new Whole(
              new AisMessage(before.message.payload() + payload),
              number,
              before.stamp == Track.NEVER ? stamp : before.stamp,
              before.source);
    } else {
      abandon(before);
    }
    if (part.parts == count) {
      return part;
    }
    if (part.parts != number) {
      throw new NoMeasurement("parts of AIS messages whose start is missing");
    }
    open.put(key, part);
    if (open.size() > MOST_OPEN) {
      abandon(open.remove(open.keySet().iterator().next()));
    }
    throw new NoMeasurement("leading parts of AIS messages");
  }

  private String latestWith(String prefix) {
    return open.keySet().stream()
        .filter(key -> key.startsWith(prefix))
        .reduce(prefix, (earlier, later) -> later);
  }

  /** The log has ended. */
  void finish() {
    open.values().forEach(this::abandon);
    open.clear();
  }

  private void abandon(@Nullable Whole start) {
    if (start != null && start.message.isPosition()) {
      abandoned.accept(start.source);
    }
  }
}
