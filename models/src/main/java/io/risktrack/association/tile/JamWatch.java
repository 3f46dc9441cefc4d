package io.risktrack.association.tile;

import io.risktrack.association.scan.StepTimes;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.track.Alert;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collection;
import java.util.SortedMap;
import java.util.TreeMap;

/** Says when each of an area's sensors becomes jammed, in any tile, and when it no longer is. */
final class JamWatch {
  /** The times of a jam's first step and of its latest. */
  private record Jam(long since, long last) {}

  private final SortedMap<String, Jam> jams = new TreeMap<>();

  /** A jam is over once no tile has reported it for as long as a track may coast. */
  void step(Collection<String> jammed, StepTimes times, SensorNews news) {
    for (String sensor : jammed) {
      Jam known = jams.get(sensor);
      jams.put(sensor, new Jam(known == null ? times.end() : known.since, times.end()));
      if (known == null) {
        news.jammed(sensor, times.end());
      }
    }
    clearBefore(times.start() - times.coast(), news);
  }

  void clearBefore(long time, SensorNews news) {
    jams.forEach(
        (sensor, jam) -> {
          if (jam.last < time) {
            news.cleared(sensor, Alert.Cause.JAMMED, jam.since, "its scans are no longer flooded");
          }
        });
    jams.values().removeIf(jam -> jam.last < time);
  }

  void write(DataOutput out) throws IOException {
    Codec.writeMap(
        jams,
        Binary::write,
        (jam, to) -> {
          to.writeLong(jam.since);
          to.writeLong(jam.last);
        },
        out);
  }

  void read(DataInput in) throws IOException {
    Codec.readMap(jams, Binary::readText, from -> new Jam(from.readLong(), from.readLong()), in);
  }
}
