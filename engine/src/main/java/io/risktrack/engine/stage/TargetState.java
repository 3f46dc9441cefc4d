package io.risktrack.engine.stage;

import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.formats.record.NameCache;
import io.risktrack.track.Track;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of one target between steps: its track, and what the next step needs to know of
 * earlier ones.
 */
public final class TargetState {
  private static final int FRAMED = 1;
  private static final int JUMPED = 2;
  private static final int ACQUIRING = 4;
  private static final int TRAILED = 8;
  private static final int SMOOTHING = 16;
  private static final int SUSPICIOUS = 32;

  private final Track track;

  /** Null unless the model gives each track a frame of its own. */
  @Nullable MovingFrame frame;

  /** Whether the last step was beyond that frame's reach. */
  boolean jumped;

  final Acquisition acquisition = new Acquisition();
  final SensorTrails trails = new SensorTrails();
  final Suspects suspects = new Suspects();

  /** Null unless steps wait to be smoothed. */
  @Nullable SmoothingWindow window;

  public TargetState() {
    this(new Track());
  }

  TargetState(Track track) {
    this.track = track;
  }

  /** How many steps wait to be smoothed. */
  public int unsmoothed() {
    return window == null ? 0 : window.entries.size();
  }

  public Track track() {
    return track;
  }

  void write(DataOutput out) throws IOException {
    track.write(out);
    out.writeByte(
        (frame == null ? 0 : FRAMED)
            | (jumped ? JUMPED : 0)
            | (acquisition.isIdle() ? 0 : ACQUIRING)
            | (trails.isEmpty() ? 0 : TRAILED)
            | (window == null ? 0 : SMOOTHING)
            | (suspects.isEmpty() ? 0 : SUSPICIOUS));
    if (frame != null) {
      frame.write(out);
    }
    if (!acquisition.isIdle()) {
      acquisition.write(out);
    }
    if (!trails.isEmpty()) {
      trails.write(out);
    }
    if (window != null) {
      window.write(out);
    }
    if (!suspects.isEmpty()) {
      suspects.write(out);
    }
  }

  static TargetState read(DataInput in, NameCache names) throws IOException {
    TargetState state = new TargetState(Track.read(in));
    byte flags = in.readByte();
    state.frame = (flags & FRAMED) == 0 ? null : MovingFrame.read(in);
    state.jumped = (flags & JUMPED) != 0;
    if ((flags & ACQUIRING) != 0) {
      state.acquisition.read(in, names);
    }
    if ((flags & TRAILED) != 0) {
      state.trails.read(in);
    }
    state.window = (flags & SMOOTHING) == 0 ? null : SmoothingWindow.read(in, names);
    if ((flags & SUSPICIOUS) != 0) {
      state.suspects.read(in);
    }
    return state;
  }
}
