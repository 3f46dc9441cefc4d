package io.risktrack.engine.stage;

import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.track.Track;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What is kept of one target between steps: its track, and the frame that the track is in. */
public final class TargetState {
  private static final int FRAMED = 1;
  private static final int JUMPED = 2;

  private final Track track;

  /** Null unless the model gives each track a frame of its own. */
  @Nullable MovingFrame frame;

  /** Whether the last step was beyond that frame's reach. */
  boolean jumped;

  public TargetState() {
    this(new Track());
  }

  TargetState(Track track) {
    this.track = track;
  }

  public Track track() {
    return track;
  }

  void write(DataOutput out) throws IOException {
    track.write(out);
    out.writeByte((frame == null ? 0 : FRAMED) | (jumped ? JUMPED : 0));
    if (frame != null) {
      frame.write(out);
    }
  }

  static TargetState read(DataInput in) throws IOException {
    TargetState state = new TargetState(Track.read(in));
    byte flags = in.readByte();
    state.frame = (flags & FRAMED) == 0 ? null : MovingFrame.read(in);
    state.jumped = (flags & JUMPED) != 0;
    return state;
  }
}
