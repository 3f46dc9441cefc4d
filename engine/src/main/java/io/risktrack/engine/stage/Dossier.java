package io.risktrack.engine.stage;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.Identification;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Tag;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.track.Alert;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Who one target is, by what its readings have said. */
final class Dossier {
  /** A sensor has fed a track lately if it did within a minute, or three of its own last gaps. */
  private static final long LATELY = 60 * Times.SECOND;

  private static final int GAPS = 3;
  private static final int MOST_SENSORS = 64;

  private record Feed(long last, long gap) {
    boolean isRecent(long time) {
      return time - last <= Math.max(LATELY, GAPS * gap);
    }
  }

  private @Nullable String identity;
  private SortedMap<String, String> attributes = Collections.emptySortedMap();
  private final SortedMap<String, Feed> sensors = new TreeMap<>();

  /** Takes a step's readings, and returns the tag that says how the target's label stands. */
  Tag take(List<Reading> readings, Model model) {
    Tag standing = Tag.NONE;
    for (Reading reading : readings) {
      // A raw detection may have been judged just before a label of the same time.
      if (reading.tag().label() != null
          && (standing.label() == null || standing.trouble() != null)) {
        standing = reading.tag();
      }
    }
    String label = standing.trouble() == Alert.Cause.SPLIT ? null : standing.label();
    if (identity != null && !identity.equals(label)) {
      attributes = Collections.emptySortedMap();
    }
    identity = label;
    for (Reading reading : readings) {
      attributes = Attributes.merged(attributes, reading.tag().attributes());
      if (model.fuses()) {
        feed(reading.sensor(), reading.time());
      }
    }
    if (!model.attributes().keySet().containsAll(attributes.keySet())) {
      attributes = new TreeMap<>(attributes);
      attributes.keySet().retainAll(model.attributes().keySet());
    }
    return standing;
  }

  private void feed(String sensor, long time) {
    Feed before = sensors.get(sensor);
    if (before == null || time > before.last) {
      sensors.put(sensor, new Feed(time, before == null ? 0 : time - before.last));
    }
    if (sensors.size() > MOST_SENSORS) {
      sensors.remove(
          Collections.min(
                  sensors.entrySet(), Comparator.comparingLong(each -> each.getValue().last))
              .getKey());
    }
  }

  Identification at(long time) {
    List<String> recent = new ArrayList<>(sensors.size());
    sensors.forEach(
        (sensor, feed) -> recent.addAll(feed.isRecent(time) ? List.of(sensor) : List.of()));
    return new Identification(identity, recent, attributes);
  }

  /** The same with no sensors, for a step of the past. */
  Identification inHindsight() {
    return new Identification(identity, List.of(), attributes);
  }

  void write(DataOutput out) throws IOException {
    Binary.write(identity == null ? "" : identity, out);
    Attributes.write(attributes, out);
    Codec.writeMap(
        sensors,
        Binary::write,
        (feed, to) -> {
          to.writeLong(feed.last);
          Binary.writeCount(feed.gap, to);
        },
        out);
  }

  static Dossier read(DataInput in, NameCache names) throws IOException {
    Dossier dossier = new Dossier();
    String identity = Binary.readText(in);
    dossier.identity = identity.isEmpty() ? null : identity;
    dossier.attributes = Attributes.read(in);
    Codec.readMap(
        dossier.sensors,
        names::read,
        from -> new Feed(from.readLong(), Binary.readCount(from)),
        in);
    return dossier;
  }
}
