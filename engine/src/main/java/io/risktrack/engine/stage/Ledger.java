package io.risktrack.engine.stage;

import io.risktrack.association.scan.StepTimes;
import io.risktrack.association.tile.Tile;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.Measured;
import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An area's detections whose fate is still open. A tentative track may hold one for some scans, so
 * each waits until it has joined a track, or no tile can give it to one.
 */
final class Ledger {

  /** What a tile said at its last step, and when that was. */
  private record Mark(long settled, long heard) {}

  /** Of the last step. */
  private long coast;

  /** By serial number, from {@link #first} on. One whose fate is known leaves a null. */
  private final List<@Nullable Reading> bySerial = new ArrayList<>();

  private long first;

  /** So many at the start are null. They are cut off once they are half of all. */
  private int gone;

  private final SortedMap<Tile, Mark> marks = new TreeMap<>();

  void open(AssociationEnvelope.Manifest manifest, List<AssociationEnvelope.TileReports> tiles) {
    coast = manifest.times().coast();
    long serial = manifest.lastSerial() - manifest.listed().size();
    for (Reading reading : manifest.listed()) {
      add(++serial, reading);
    }
    tiles.forEach(tile -> marks.put(tile.tile(), new Mark(tile.settled(), manifest.times().end())));
  }

  private void add(long serial, Reading reading) {
    first = bySerial.isEmpty() ? serial : first;
    while (first + bySerial.size() < serial) {
      bySerial.add(null);
    }
    bySerial.add(reading);
  }

  JoinState.Hold hold() {
    return new JoinState.Hold(
        marks.values().stream().mapToLong(Mark::settled).min().orElse(Long.MAX_VALUE),
        marks.values().stream().mapToLong(mark -> mark.heard + coast).max().orElse(Long.MIN_VALUE));
  }

  void assign(long serial, String track, Model model, StageOutput out) {
    Reading reading =
        serial < first || serial >= first + bySerial.size()
            ? null
            : bySerial.set((int) (serial - first), null);
    if (reading != null) {
      out.assignment(new Measured(model, reading.tag().label(), reading, track));
    }
  }

  /** Passes on what a step has settled. A tile that has had no step for so long holds nothing. */
  void settle(StepTimes times, Model model, StageOutput out) {
    marks.values().removeIf(mark -> times.start() - mark.heard > times.coast());
    release(marks.values().stream().mapToLong(Mark::settled).min().orElse(times.end()), model, out);
  }

  /** Passes on all, since no step will follow. */
  void close(Model model, StageOutput out) {
    marks.clear();
    release(Long.MAX_VALUE, model, out);
  }

  private void release(long before, Model model, StageOutput out) {
    for (; gone < bySerial.size(); gone++) {
      Reading reading = bySerial.get(gone);
      if (reading != null && reading.time() >= before) {
        break;
      }
      if (reading != null) {
        bySerial.set(gone, null);
        out.assignment(new Measured(model, reading.tag().label(), reading, null));
      }
    }
    if (2 * gone > bySerial.size()) {
      bySerial.subList(0, gone).clear();
      first += gone;
      gone = 0;
    }
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(coast);
    Binary.writeCount(bySerial.stream().filter(Objects::nonNull).count(), out);
    for (int i = gone; i < bySerial.size(); i++) {
      Reading reading = bySerial.get(i);
      if (reading != null) {
        Binary.writeCount(first + i, out);
        reading.write(out);
      }
    }
    Codec.writeMap(
        marks,
        Tile::write,
        (mark, to) -> {
          to.writeLong(mark.settled);
          to.writeLong(mark.heard);
        },
        out);
  }

  void read(DataInput in, NameCache names) throws IOException {
    coast = in.readLong();
    for (int i = Binary.readSize(in); i > 0; i--) {
      add(Binary.readCount(in), Reading.read(in, names));
    }
    Codec.readMap(marks, Tile::read, from -> new Mark(from.readLong(), from.readLong()), in);
  }
}
