package io.risktrack.track.recovery;

import io.risktrack.filter.start.Initiator;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Keeps a target's recent readings while its track is missing or in doubt. They start a track that
 * no one step fixes, and they show when a track has settled on a wrong place, such as a mirror
 * image.
 *
 * @param <R> a reading, in whatever form the caller stores it
 */
public final class RecentSteps<R> {
  /** How many readings are kept. The newest step is kept whole, however many it has. */
  private static final int MOST = 48;

  /** A track is in doubt while over this share of its recent measurements are outliers. */
  private static final double DOUBTFUL = 0.2;

  /** About how many measurements that share remembers. */
  private static final double MEMORY = 12;

  /**
   * A search is costly. The first comes after this many readings, and each that fails doubles the
   * wait.
   */
  private static final int PATIENCE = 12;

  private static final int MOST_DOUBLINGS = 5;

  /** A step's readings, and the share of its measurements that the track took for outliers. */
  record Past<R>(List<R> readings, double outlierShare) {}

  private final Deque<Past<R>> steps = new ArrayDeque<>(0);
  private final UnaryOperator<R> lighten;
  private double doubt;
  private int sinceSearch;
  private int searches;

  /** The usual seconds between steps, or 0 before the first two. */
  private double gap;

  /** The function drops whatever of a reading is not worth keeping. */
  public RecentSteps(UnaryOperator<R> lighten) {
    this.lighten = lighten;
  }

  public boolean isEmpty() {
    return steps.isEmpty();
  }

  /** The readings of each step, oldest first. */
  Stream<List<R>> readings() {
    return steps.stream().map(Past::readings);
  }

  /** Takes the seconds since the last step, and says whether they are far more than is usual. */
  boolean isSilence(double seconds) {
    boolean silence = gap > 0 && seconds > 5 * gap;
    gap += (seconds - gap) / (gap == 0 ? 1 : MEMORY);
    return silence;
  }

  /** Forgets the target altogether. */
  public void reset() {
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
  void keep(List<R> readings) {
    keep(readings, 1);
  }

  /** Takes a step of a track, with the share of its measurements that were outliers. */
  void note(List<R> readings, double outlierShare) {
    doubt += (outlierShare - doubt) * Math.min(1, readings.size() / MEMORY);
    if (doubt > (steps.isEmpty() ? DOUBTFUL : DOUBTFUL / 2)) {
      keep(readings, outlierShare);
    } else {
      steps.clear();
      sinceSearch = 0;
      searches = 0;
    }
  }

  private void keep(List<R> readings, double outlierShare) {
    steps.add(new Past<>(readings.stream().map(lighten).toList(), outlierShare));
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
    double outlierShare =
        steps.stream().mapToDouble(step -> step.outlierShare * step.readings.size()).sum() / size();
    return (double) fix.agreeing() / fix.values() >= Math.max(0.8, 1 - outlierShare + DOUBTFUL);
  }

  public boolean isIdle() {
    return steps.isEmpty() && doubt == 0 && gap == 0;
  }

  public void write(DataOutput out, Codec.Writer<R> writer) throws IOException {
    out.writeDouble(doubt);
    out.writeDouble(gap);
    Binary.writeCount(sinceSearch, out);
    out.writeByte(searches);
    Codec.writeAll(
        steps,
        (step, to) -> {
          Codec.writeAll(step.readings, writer, to);
          to.writeDouble(step.outlierShare);
        },
        out);
  }

  public void read(DataInput in, Codec.Reader<R> reader) throws IOException {
    doubt = in.readDouble();
    gap = in.readDouble();
    sinceSearch = Binary.readSize(in);
    searches = in.readByte();
    steps.addAll(
        Codec.readAll(step -> new Past<>(Codec.readAll(reader, step), step.readDouble()), in));
  }
}
