package io.risktrack.association.tile;

import io.risktrack.association.offset.OffsetReport;
import io.risktrack.association.scan.StepTimes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;

/** What an area keeps of its sensors, from all of its tiles. */
public final class SensorBoard {
  private final JamWatch jams = new JamWatch();
  private final OffsetBoard offsets = new OffsetBoard();

  /** Takes the sensors that any tile found to be jammed in one step, and each tile's offsets. */
  public void step(
      Collection<String> jammed,
      SortedMap<Tile, List<OffsetReport>> reports,
      StepTimes times,
      SensorNews news) {
    jams.step(jammed, times, news);
    offsets.step(reports, times, news);
  }

  /** Publishes what is known at the end of a log. */
  public void flush(SensorNews news) {
    offsets.flush(news);
  }

  /** Clears every alert, and forgets every sensor. */
  public void clear(SensorNews news) {
    jams.clearBefore(Long.MAX_VALUE, news);
    offsets.forgetBefore(Long.MAX_VALUE, news);
  }

  void write(DataOutput out) throws IOException {
    jams.write(out);
    offsets.write(out);
  }

  void read(DataInput in) throws IOException {
    jams.read(in);
    offsets.read(in);
  }
}
