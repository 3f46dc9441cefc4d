package io.risktrack.association.state;

import io.risktrack.association.coverage.DetectionRates;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.index.Neighbourhood;
import io.risktrack.association.model.Detection;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** All that association remembers of one tile. */
public final class TileState<T> {
  /** Tracks that have ended stay here, marked, until the next sweep. */
  public final Neighbourhood<BernoulliTrack<T>> tracks = new Neighbourhood<>();

  public final Neighbourhood<SensorState<T>> sensors = new Neighbourhood<>();
  public final Map<String, SensorState<T>> sensorsByName = new HashMap<>();

  /** The detection rates of all the sensors of bearings whose range is not stated. */
  public DetectionRates pooledRates = new DetectionRates();

  /** No sensor of bearings sees farther than this. */
  public double longestReach;

  public long lastNumber;
  public long lastSweep = Long.MIN_VALUE;
  private int size;

  /** That of every track. */
  private StateLayout layout = StateLayout.kinematic(2, 1);

  /** The number of tracks, tentative ones included. */
  public int size() {
    return size;
  }

  public void add(BernoulliTrack<T> track) {
    tracks.add(track);
    layout = track.belief.layout;
    size++;
  }

  /** Takes over tracks that were stored under another model or release. */
  public void conform(TrackFilter filter) {
    if (layout.equals(filter.layout)) {
      return;
    }
    for (BernoulliTrack<T> track : tracks.all()) {
      track.belief = filter.start(filter.adopt(track.belief.merged, layout), track.belief.time);
      track.origin = track.origin == null ? null : filter.adopt(track.origin, layout);
    }
    layout = filter.layout;
  }

  public void end(BernoulliTrack<T> track) {
    size -= track.ended ? 0 : 1;
    track.ended = true;
  }

  public void add(SensorState<T> sensor) {
    sensors.add(sensor);
    sensorsByName.put(sensor.name, sensor);
  }

  public void write(DataOutput out, Codec.Writer<Detection<T>> codec) throws IOException {
    Binary.writeCount(lastNumber, out);
    out.writeLong(lastSweep);
    out.writeDouble(longestReach);
    pooledRates.write(out);
    layout.write(out);
    Codec.writeAll(
        tracks.all().stream().filter(track -> !track.ended).toList(),
        (track, to) -> track.write(to, codec),
        out);
    Codec.writeAll(sensors.all(), (sensor, to) -> sensor.write(to, codec), out);
  }

  public static <T> TileState<T> read(DataInput in, int format, Codec.Reader<Detection<T>> codec)
      throws IOException {
    TileState<T> tile = new TileState<>();
    tile.lastNumber = Binary.readCount(in);
    tile.lastSweep = in.readLong();
    tile.longestReach = in.readDouble();
    tile.pooledRates = DetectionRates.read(in);
    StateLayout layout = format < 3 ? null : StateLayout.read(in);
    tile.layout = layout != null ? layout : tile.layout;
    Codec.readAll(from -> BernoulliTrack.read(from, layout, codec), in).forEach(tile::add);
    Codec.readAll(from -> SensorState.read(from, format, codec), in).forEach(tile::add);
    return tile;
  }
}
