package io.risktrack.engine.stage;

import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.sensor.Place;
import io.risktrack.track.Track;
import io.risktrack.track.recovery.OutlierScreen;
import io.risktrack.track.recovery.RecentSteps;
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
  private static final int SCREENED = 32;
  private static final int IDENTIFIED = 64;
  private static final int PLACED = 128;

  private final Track track;

  /** Null unless the model gives each track a frame of its own. */
  @Nullable MovingFrame frame;

  /** Whether the last step was beyond that frame's reach. */
  boolean jumped;

  final RecentSteps<Reading> recent = new RecentSteps<>(Reading::withoutText);
  final SensorTrails trails = new SensorTrails(64);
  final OutlierScreen screen = new OutlierScreen();

  /** Null unless steps wait to be smoothed. */
  @Nullable SmoothingWindow window;

  /** Null unless the model fuses labels or lists attributes. It outlasts a track that times out. */
  @Nullable Dossier dossier;

  /** Null unless the model has zones: where the last step was, in their coordinates. */
  @Nullable Place place;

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

  /** Forgets all that was kept for a track that has ended. */
  void forget() {
    recent.reset();
    trails.clear();
    screen.clear();
    frame = track.isStarted() ? frame : null;
  }

  public Track track() {
    return track;
  }

  void write(DataOutput out) throws IOException {
    track.write(out);
    out.writeByte(
        (frame == null ? 0 : FRAMED)
            | (jumped ? JUMPED : 0)
            | (recent.isIdle() ? 0 : ACQUIRING)
            | (trails.isEmpty() ? 0 : TRAILED)
            | (window == null ? 0 : SMOOTHING)
            | (screen.isEmpty() ? 0 : SCREENED)
            | (dossier == null ? 0 : IDENTIFIED)
            | (place == null ? 0 : PLACED));
    if (frame != null) {
      frame.write(out);
    }
    if (!recent.isIdle()) {
      recent.write(out, Reading::write);
    }
    if (!trails.isEmpty()) {
      trails.write(out);
    }
    if (window != null) {
      window.write(out);
    }
    if (!screen.isEmpty()) {
      screen.write(out);
    }
    if (dossier != null) {
      dossier.write(out);
    }
    if (place != null) {
      out.writeDouble(place.x());
      out.writeDouble(place.y());
    }
  }

  static TargetState read(DataInput in, NameCache names) throws IOException {
    TargetState state = new TargetState(Track.read(in));
    byte flags = in.readByte();
    state.frame = (flags & FRAMED) == 0 ? null : MovingFrame.read(in);
    state.jumped = (flags & JUMPED) != 0;
    if ((flags & ACQUIRING) != 0) {
      state.recent.read(in, from -> Reading.read(from, names));
    }
    if ((flags & TRAILED) != 0) {
      state.trails.read(in);
    }
    state.window = (flags & SMOOTHING) == 0 ? null : SmoothingWindow.read(in, names);
    if ((flags & SCREENED) != 0) {
      state.screen.read(in);
    }
    state.dossier = (flags & IDENTIFIED) == 0 ? null : Dossier.read(in, names);
    state.place = (flags & PLACED) == 0 ? null : new Place(in.readDouble(), in.readDouble());
    return state;
  }
}
