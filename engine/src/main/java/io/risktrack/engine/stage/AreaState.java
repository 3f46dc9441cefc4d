package io.risktrack.engine.stage;

import io.risktrack.association.model.Detection;
import io.risktrack.association.scan.ScanBuilder;
import io.risktrack.association.state.TileState;
import io.risktrack.association.tile.Format1Area;
import io.risktrack.association.tile.Tile;
import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What an {@link AreaStage} remembers of one area. The tracks themselves are in its tiles. */
public final class AreaState {

  ScanBuilder scans = new ScanBuilder();

  /**
   * Of the sensors that measure a target's motion, since their own motion is part of the values.
   */
  final SensorTrails trails = new SensorTrails(100_000);

  /** The tiles that hold state, and the time of each one's last detection. */
  final SortedMap<Tile, Long> tiles = new TreeMap<>();

  /** Says how the tiles were cut and what their tracks are, so that a changed model is noticed. */
  String layout = "";

  long lastStep;
  long lastSerial;
  long lastCleaning = Long.MIN_VALUE;

  /** The tracks of format 1, until the next step hands them to the tiles. */
  @Nullable Format1Area<Reading> inherited;

  /** Forgets all but its counters. */
  void forget() {
    scans = new ScanBuilder();
    trails.clear();

    lastCleaning = Long.MIN_VALUE;
  }

  /** Whether it holds so much that it should be serialized only for a checkpoint. */
  public boolean isLarge() {
    return !tiles.isEmpty() || inherited != null;
  }

  void write(DataOutput out, Codec.Writer<Detection<Reading>> codec) throws IOException {
    scans.write(out);
    trails.write(out);

    Binary.write(layout, out);
    Binary.writeCount(lastStep, out);
    Binary.writeCount(lastSerial, out);
    out.writeLong(lastCleaning);
    Codec.writeMap(tiles, Tile::write, (last, to) -> to.writeLong(last), out);
    out.writeBoolean(inherited != null);
    if (inherited != null) {
      inherited.tracks().write(out, codec);
      out.writeBoolean(inherited.inBearingSpace());
    }
  }

  static AreaState read(DataInput in, int format, Codec.Reader<Detection<Reading>> codec)
      throws IOException {
    AreaState area = new AreaState();
    area.scans = ScanBuilder.read(in, format);
    if (format >= 3) {
      area.trails.read(in);
    }
    area.layout = Binary.readText(in);
    area.lastStep = Binary.readCount(in);
    area.lastSerial = Binary.readCount(in);
    area.lastCleaning = in.readLong();
    Codec.readMap(area.tiles, Tile::read, DataInput::readLong, in);
    if (in.readBoolean()) {
      area.inherited =
          new Format1Area<>(TileState.read(in, format, codec), area.lastSerial, in.readBoolean());
    }
    return area;
  }

  static AreaState readFormat1(DataInput in, NameCache names) throws IOException {
    AreaState area = new AreaState();
    Format1Area<Reading> old =
        Format1Area.read(in, (serial, from) -> Detections.of(serial, Reading.read(from, names)));
    area.inherited = old;
    area.lastSerial = old.lastSerial();
    return area;
  }
}
