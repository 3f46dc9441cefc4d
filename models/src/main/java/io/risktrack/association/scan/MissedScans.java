package io.risktrack.association.scan;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Supplies the empty scans of an area's sensors that were listening, and reported nothing. */
final class MissedScans {
  private final Map<String, Cadence> bySensor = new LinkedHashMap<>();

  /**
   * By when their next scans are due. A sensor that reports is not taken out, since a large field
   * would spend most of its ordering on that. Its entry just no longer holds when its time comes.
   */
  private final NavigableMap<Long, List<Cadence>> expected = new TreeMap<>();

  /**
   * Takes note of a step's scans, and returns those that are missing before and beside them.
   *
   * @param scans each sensor's in order of time
   */
  <T> List<Scan<T>> of(List<Scan<T>> scans, StepTimes times, AssociationOptions options) {
    long length = Math.round(options.scan() * 1e6);
    boolean punctual = length > 0;
    List<Scan<T>> missing = new ArrayList<>();
    for (Scan<T> scan : scans) {
      long time = scan.middle() - (punctual ? Math.floorMod(scan.middle(), length) : 0);
      Cadence cadence = bySensor.get(scan.sensor());
      if (cadence == null) {
        bySensor.put(scan.sensor(), new Cadence(scan.sensor(), scan.at(), time));
        continue;
      }
      while (cadence.overdue(punctual) < time && cadence.isListening()) {
        missing.add(cadence.miss());
      }
      cadence.report(scan.at(), time);
      enrol(cadence);
    }
    for (Cadence cadence : takeDue(times.end())) {
      while (cadence.isListening() && cadence.overdue(punctual) <= times.end()) {
        missing.add(cadence.miss());
      }
      enrol(cadence);
    }
    missing.removeIf(
        scan ->
            times.start() - scan.middle() > times.coast() || options.sensor(scan.sensor()) == null);
    return missing;
  }

  /** Those that are listening and due by a time, in order of that and of their names. */
  private List<Cadence> takeDue(long time) {
    List<Cadence> due = new ArrayList<>();
    while (!expected.isEmpty() && expected.firstKey() <= time) {
      Map.Entry<Long, List<Cadence>> next = expected.pollFirstEntry();
      next.getValue().stream()
          .filter(cadence -> cadence.overdue(true) == next.getKey() && cadence.isListening())
          .distinct()
          .sorted(Comparator.comparing(cadence -> cadence.sensor))
          .forEach(due::add);
    }
    return due;
  }

  private void enrol(Cadence cadence) {
    if (cadence.isListening()) {
      expected.computeIfAbsent(cadence.overdue(true), time -> new ArrayList<>()).add(cadence);
    }
  }

  void forgetBefore(long time) {
    bySensor.values().removeIf(cadence -> cadence.last() < time && !cadence.isListening());
  }

  void write(DataOutput out) throws IOException {
    Codec.writeAll(bySensor.values(), Cadence::write, out);
  }

  void read(DataInput in) throws IOException {
    for (Cadence cadence : Codec.readAll(Cadence::read, in)) {
      bySensor.put(cadence.sensor, cadence);
      enrol(cadence);
    }
  }
}
