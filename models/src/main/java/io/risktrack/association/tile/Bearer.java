package io.risktrack.association.tile;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.model.Detection;
import io.risktrack.association.model.Label;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.track.Alert;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An id that has carried a label, and what has been seen of it since. */
final class Bearer {
  /** It takes so many reports to show that a label is somewhere, since one may be a wild fix. */
  static final int PROOF = 3;

  private static final int MOST_SOURCES = 8;
  private static final long NEVER = Long.MIN_VALUE / 2;

  final long id;
  Label label;

  /** Whether it has never had the label itself, but began beside the target that had. */
  boolean inherited;

  /** The label's reports that have gone to other ids since its own last. */
  int elsewhere;

  /** The time of its latest raw detection, and of the latest by a sensor that gives no labels. */
  long seen = NEVER;

  long witnessed = NEVER;
  Alert.@Nullable Cause trouble;

  /** Since when it has had raw detections without a break, and no label. */
  private long watched = NEVER;

  /** How often the label has come back to it from elsewhere, and when it last did. */
  private int returns;

  private long lastReturn = NEVER;
  private final SortedSet<String> sources = new TreeSet<>();

  Bearer(long id, Label label) {
    this.id = id;
    this.label = label;
  }

  Identity identity() {
    return inherited && trouble == null ? Identity.UNKNOWN : new Identity(label.name(), trouble);
  }

  /** Whether the label is its own, for all that is known. */
  boolean holds() {
    return !inherited && trouble != Alert.Cause.SPLIT;
  }

  /** Takes a detection with its label. The patience is that of the label's slowest bearer. */
  void hear(Detection<?> detection, long patience) {
    long time = detection.time();
    if (elsewhere > 0 && !inherited) {
      returns = Math.min(returns + 1, PROOF);
      lastReturn = time;
    } else if (time - lastReturn > patience) {
      returns = 0;
    }
    label = Label.after(label, label.name(), time);
    trouble = returns == PROOF ? Alert.Cause.SHARED : null;
    inherited = false;
    elsewhere = 0;
    watched = NEVER;
    if (sources.size() < MOST_SOURCES) {
      sources.add(detection.report().sensor());
    }
  }

  /**
   * Takes a detection with no label. A label that is heard elsewhere needs only half the wait of
   * one that may just have been missed.
   */
  void see(Detection<?> detection, long coast) {
    long time = detection.time();
    watched = watched == NEVER || time - seen > coast ? time : watched;
    seen = time;
    witnessed = sources.contains(detection.report().sensor()) ? witnessed : time;
    long half = label.patience() / 2;
    // An heir must first give the holder time to be seen again.
    if (elsewhere >= PROOF && time - label.heard() > Math.max(half, inherited ? 2 * coast : 0)) {
      trouble = Alert.Cause.SPLIT;
    } else if (holds() && !Label.isLive(label, time) && time - watched > half) {
      trouble = Alert.Cause.SILENT;
    }
  }

  void write(DataOutput out) throws IOException {
    Binary.writeCount(id, out);
    Label.write(label, out);
    out.writeBoolean(inherited);
    out.writeByte(elsewhere);
    out.writeByte(returns);
    for (long time : new long[] {seen, witnessed, watched, lastReturn}) {
      out.writeLong(time);
    }
    Binary.write(trouble == null ? "" : trouble.name(), out);
    Codec.writeAll(sources, Binary::write, out);
  }

  static Bearer read(DataInput in) throws IOException {
    Bearer bearer = new Bearer(Binary.readCount(in), requireNonNull(Label.read(in)));
    bearer.inherited = in.readBoolean();
    bearer.elsewhere = in.readByte();
    bearer.returns = in.readByte();
    bearer.seen = in.readLong();
    bearer.witnessed = in.readLong();
    bearer.watched = in.readLong();
    bearer.lastReturn = in.readLong();
    String trouble = Binary.readText(in);
    bearer.trouble = trouble.isEmpty() ? null : Alert.Cause.valueOf(trouble);
    bearer.sources.addAll(Codec.readAll(Binary::readText, in));
    return bearer;
  }
}
