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
import java.util.NavigableSet;
import java.util.TreeSet;

/** Supplies the empty scans of an area's sensors that were listening, and reported nothing. */
final class MissedScans {
  private final Map<String, Cadence> bySensor = new LinkedHashMap<>();

  /** Those that are listening, with the first to be overdue first. */
  private final NavigableSet<Cadence> listening =
      new TreeSet<>(
          Comparator.comparingLong((Cadence cadence) -> cadence.overdue(true))
              .thenComparing(cadence -> cadence.sensor));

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
      listening.remove(cadence);
      while (cadence.isListening() && cadence.overdue(punctual) < time) {
        missing.add(cadence.miss());
      }
      cadence.report(scan.at(), time);
      enrol(cadence);
    }
    List<Cadence> due = new ArrayList<>();
    while (!listening.isEmpty() && listening.first().overdue(true) <= times.end()) {
      due.add(listening.pollFirst());
    }
    for (Cadence cadence : due) {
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

  private void enrol(Cadence cadence) {
    if (cadence.isListening()) {
      listening.add(cadence);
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
