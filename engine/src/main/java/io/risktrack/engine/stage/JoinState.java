package io.risktrack.engine.stage;

import io.risktrack.association.tile.TrackJoiner;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.NameCache;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;

/** What a {@link JoinStage} remembers of one area. */
public final class JoinState {
  private static final int MOST_LABELS = 100_000;

  final TrackJoiner joiner;
  final Ledger ledger = new Ledger();

  /** By label, with the one that was asked for last at the end. */
  private final Map<String, SortedMap<String, String>> attributes = new LinkedHashMap<>();

  /**
   * How far back a track that is yet to be confirmed may begin.
   *
   * @param since the time of the oldest detection that it may bring
   * @param until when that ceases to hold, if the area has had no more steps by then
   */
  public record Hold(long since, long until) {}

  public JoinState() {
    this(new TrackJoiner());
  }

  private JoinState(TrackJoiner joiner) {
    this.joiner = joiner;
  }

  /** Adds to what is known of a label, and returns all of that. It may come before any place. */
  SortedMap<String, String> describe(String label, SortedMap<String, String> latest) {
    SortedMap<String, String> known = attributes.remove(label);
    SortedMap<String, String> all = known == null ? latest : Attributes.merged(known, latest);
    if (!all.isEmpty()) {
      attributes.put(label, all);
    }
    if (attributes.size() > MOST_LABELS) {
      attributes.remove(attributes.keySet().iterator().next());
    }
    return all;
  }

  public Hold hold() {
    return ledger.hold();
  }

  void forgetLabels() {
    attributes.clear();
  }

  void write(DataOutput out) throws IOException {
    joiner.write(out);
    ledger.write(out);
    Codec.writeMap(attributes, Binary::write, Attributes::write, out);
  }

  static JoinState read(DataInput in, int format, NameCache names) throws IOException {
    JoinState state = new JoinState(TrackJoiner.read(in, format));
    if (format >= 3) {
      state.ledger.read(in, names);
      Codec.readMap(state.attributes, Binary::readText, Attributes::read, in);
    }
    return state;
  }
}
