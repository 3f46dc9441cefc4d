package io.risktrack.association;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** All that an {@link Associator} remembers of one tile. */
public final class TileState<T> {
  /** Tracks that have ended stay here, marked, until the next sweep. */
  final Neighbourhood<BernoulliTrack<T>> tracks = new Neighbourhood<>();

  final Neighbourhood<SensorState<T>> sensors = new Neighbourhood<>();
  final Map<String, SensorState<T>> sensorsByName = new HashMap<>();

  /** The detection rates of all the sensors of bearings whose range is not stated. */
  DetectionRates pooledRates = new DetectionRates();

  /** No sensor of bearings sees farther than this. */
  double longestReach;

  long lastNumber;
  long lastSweep = Long.MIN_VALUE;
  private int size;

  /** The number of tracks, tentative ones included. */
  public int size() {
    return size;
  }

  void add(BernoulliTrack<T> track) {
    tracks.add(track);
    size++;
  }

  void end(BernoulliTrack<T> track) {
    size -= track.ended ? 0 : 1;
    track.ended = true;
  }

  void add(SensorState<T> sensor) {
    sensors.add(sensor);
    sensorsByName.put(sensor.name, sensor);
  }

  public void write(DataOutput out, Codec<Detection<T>> codec) throws IOException {
    Binary.writeCount(lastNumber, out);
    out.writeLong(lastSweep);
    out.writeDouble(longestReach);
    pooledRates.write(out);
    Codec.writeAll(
        tracks.all().stream().filter(track -> !track.ended).toList(),
        (track, to) -> track.write(to, codec),
        out);
    Codec.writeAll(sensors.all(), (sensor, to) -> sensor.write(to, codec), out);
  }

  public static <T> TileState<T> read(DataInput in, Codec<Detection<T>> codec) throws IOException {
    TileState<T> tile = new TileState<>();
    tile.lastNumber = Binary.readCount(in);
    tile.lastSweep = in.readLong();
    tile.longestReach = in.readDouble();
    tile.pooledRates = DetectionRates.read(in);
    Codec.readAll(from -> BernoulliTrack.read(from, codec), in).forEach(tile::add);
    Codec.readAll(from -> SensorState.read(from, codec), in).forEach(tile::add);
    return tile;
  }
}
