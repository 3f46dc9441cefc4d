package io.risktrack.engine.stage;

import io.risktrack.association.tile.TrackJoiner;
import io.risktrack.formats.record.NameCache;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** What a {@link JoinStage} remembers of one area. */
public final class JoinState {
  final TrackJoiner joiner;
  final Ledger ledger = new Ledger();

  public JoinState() {
    this(new TrackJoiner());
  }

  private JoinState(TrackJoiner joiner) {
    this.joiner = joiner;
  }

  void write(DataOutput out) throws IOException {
    joiner.write(out);
    ledger.write(out);
  }

  static JoinState read(DataInput in, int format, NameCache names) throws IOException {
    JoinState state = new JoinState(TrackJoiner.read(in, format));
    if (format >= 3) {
      state.ledger.read(in, names);
    }
    return state;
  }
}
