package io.risktrack.engine.stage;

import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The steps of one track that wait for later ones before they are smoothed. */
final class SmoothingWindow {
  /**
   * One step.
   *
   * @param readings those that the filter used, in the track's frame
   * @param frame the track's own after the step, if it has one
   * @param wanted whether it is yet to be emitted
   */
  record Entry(
      long time,
      List<Reading> readings,
      double[] guess,
      @Nullable MovingFrame frame,
      boolean wanted) {}

  final List<Entry> entries = new ArrayList<>();

  /** The smoother's account of all that came before the second entry. */
  final double[] anchor;

  /** Of the filter's layout, so that a window is not taken up by another kind of model. */
  final int layout;

  final boolean relative;

  SmoothingWindow(double[] anchor, int layout, boolean relative) {
    this.anchor = anchor;
    this.layout = layout;
    this.relative = relative;
  }

  void write(DataOutput out) throws IOException {
    Binary.write(anchor, out);
    out.writeInt(layout);
    out.writeBoolean(relative);
    Codec.writeAll(
        entries,
        (entry, to) -> {
          to.writeLong(entry.time);
          Codec.writeAll(entry.readings, Reading::write, to);
          Binary.write(entry.guess, to);
          to.writeBoolean(entry.frame != null);
          if (entry.frame != null) {
            entry.frame.write(to);
          }
          to.writeBoolean(entry.wanted);
        },
        out);
  }

  static SmoothingWindow read(DataInput in, NameCache names) throws IOException {
    SmoothingWindow window =
        new SmoothingWindow(Binary.readDoubles(in), in.readInt(), in.readBoolean());
    window.entries.addAll(
        Codec.readAll(
            from ->
                new Entry(
                    from.readLong(),
                    Codec.readAll(each -> Reading.read(each, names), from),
                    Binary.readDoubles(from),
                    from.readBoolean() ? MovingFrame.read(from) : null,
                    from.readBoolean()),
            in));
    return window;
  }
}
