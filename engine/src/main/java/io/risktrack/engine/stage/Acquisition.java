package io.risktrack.engine.stage;

import io.risktrack.association.Codec;
import io.risktrack.filter.start.Initiator;
import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;

/**
 * Keeps a target's recent readings while its track is missing or in doubt. They start a track that
 * no one step fixes, and they show when a track has settled on a wrong place, such as a mirror
 * image.
 */
final class Acquisition {
  /** How many readings are kept. The newest step is kept whole, however many it has. */
  private static final int MOST = 48;

  /** A track is in doubt while over this share of its recent measurements are wild. */
  private static final double DOUBTFUL = 0.2;

  /** About how many measurements that share remembers. */
  private static final double MEMORY = 12;

  /**
   * A search is costly. The first comes after this many readings, and each that fails doubles the
   * wait.
   */
  private static final int PATIENCE = 12;

  private static final int MOST_DOUBLINGS = 5;

  /** A step's readings, and the share of its measurements that the track found wild. */
  record Past(List<Reading> readings, double wild) {}

  private final Deque<Past> steps = new ArrayDeque<>(0);
  private double doubt;
  private int sinceSearch;
  private int searches;

  /** The usual seconds between steps, or 0 before the first two. */
  private double gap;

  Collection<Past> steps() {
    return steps;
  }

  /** Takes the seconds since the last step, and says whether they are far more than is usual. */
  boolean isSilence(double seconds) {
    boolean silence = gap > 0 && seconds > 5 * gap;
    gap += (seconds - gap) / (gap == 0 ? 1 : MEMORY);
    return silence;
  }

  /** Forgets the target altogether. */
  void reset() {
    clear();
    gap = 0;
  }

  void clear() {
    steps.clear();
    doubt = 0;
    sinceSearch = 0;
    searches = 0;
  }

  /** Takes a step that started no track. */
  void keep(List<Reading> readings) {
    keep(readings, 1);
  }

  /** Takes a step of a track, with the share of its measurements that were wild. */
  void note(List<Reading> readings, double wild) {
    doubt += (wild - doubt) * Math.min(1, readings.size() / MEMORY);
    if (doubt > (steps.isEmpty() ? DOUBTFUL : DOUBTFUL / 2)) {
      keep(readings, wild);
    } else {
      steps.clear();
      sinceSearch = 0;
      searches = 0;
    }
  }

  private void keep(List<Reading> readings, double wild) {
    steps.add(new Past(readings.stream().map(Reading::withoutText).toList(), wild));
    sinceSearch += readings.size();
    while (steps.size() > 1 && size() > MOST) {
      steps.remove();
    }
  }

  private int size() {
    return steps.stream().mapToInt(step -> step.readings.size()).sum();
  }

  /**
   * Whether to search now. A target with no track is searched for at every step, until that has
   * failed for long.
   */
  boolean isDue(boolean tracked) {
    boolean due = sinceSearch >= PATIENCE << (tracked ? searches : 0);
    if (due) {
      sinceSearch = 0;
      searches = Math.min(searches + 1, MOST_DOUBLINGS);
    }
    return due || (!tracked && size() < MOST);
  }

  /** Whether a fresh fix explains clearly more of the recent readings than the track did. */
  boolean prefers(Initiator.Fix fix) {
    double wild =
        steps.stream().mapToDouble(step -> step.wild * step.readings.size()).sum() / size();
    return (double) fix.agreeing() / fix.values() >= Math.max(0.8, 1 - wild + DOUBTFUL);
  }

  boolean isIdle() {
    return steps.isEmpty() && doubt == 0 && gap == 0;
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(doubt);
    out.writeDouble(gap);
    Binary.writeCount(sinceSearch, out);
    out.writeByte(searches);
    Codec.writeAll(
        steps,
        (step, to) -> {
          Codec.writeAll(step.readings, Reading::write, to);
          to.writeDouble(step.wild);
        },
        out);
  }

  void read(DataInput in, NameCache names) throws IOException {
    doubt = in.readDouble();
    gap = in.readDouble();
    sinceSearch = Binary.readSize(in);
    searches = in.readByte();
    steps.addAll(
        Codec.readAll(
            step ->
                new Past(Codec.readAll(each -> Reading.read(each, names), step), step.readDouble()),
            in));
  }
}
