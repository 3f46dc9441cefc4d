package io.risktrack.association.state;

import io.risktrack.association.coverage.DetectionRates;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.index.Neighbourhood;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.Label;
import io.risktrack.association.offset.Offsets;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** All that association remembers of one tile. */
public final class TileState<T> {
  /** Tracks that have ended stay here, marked, until the next sweep. */
  public final Neighbourhood<BernoulliTrack<T>> tracks = new Neighbourhood<>();

  public final Neighbourhood<SensorState<T>> sensors = new Neighbourhood<>();
  public final Map<String, SensorState<T>> sensorsByName = new HashMap<>();

  /** The detection rates of all the sensors of bearings whose range is not stated. */
  public DetectionRates pooledRates = new DetectionRates();

  public final Offsets offsets = new Offsets();

  /** No witness sees farther than this. */
  public double longestReach;

  public long lastNumber;
  public long lastSweep = Long.MIN_VALUE;
  public long lastReview = Long.MIN_VALUE;

  /**
   * No detection from before this time can still join a track that has not passed it on. It is
   * renewed at each sweep.
   */
  public long settled = Long.MIN_VALUE;

  private final Map<String, List<BernoulliTrack<T>>> byLabel = new HashMap<>();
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
    index(track);
  }

  /** The tracks that have a label. There are several if targets share it. */
  public List<BernoulliTrack<T>> labelled(String name) {
    return byLabel.getOrDefault(name, List.of());
  }

  /** Gives a track the label of a detection, if that has one. */
  public void label(BernoulliTrack<T> track, Detection<T> detection) {
    if (detection.label() != null) {
      unindex(track);
      track.label = Label.after(track.label, detection.label(), detection.time());
      index(track);
    }
  }

  private void index(BernoulliTrack<T> track) {
    if (track.label != null) {
      byLabel.computeIfAbsent(track.label.name(), name -> new ArrayList<>(1)).add(track);
    }
  }

  private void unindex(BernoulliTrack<T> track) {
    if (track.label != null) {
      byLabel.computeIfPresent(
          track.label.name(), (name, all) -> all.remove(track) && all.isEmpty() ? null : all);
    }
  }

  /**
   * Takes over tracks that were stored under another model or release.
   *
   * @param observer where those that were only bearings were seen from
   */
  public void conform(TrackFilter filter, double[] bands, Place observer) {
    if (layout.equals(filter.layout)) {
      return;
    }
    boolean ranged = layout.dimensions() == 1 && filter.layout.dimensions() > 1;
    for (BernoulliTrack<T> track : tracks.all()) {
      double[] g = track.belief.merged();
      track.belief =
          filter.start(
              ranged
                  ? filter.along(observer, g[0], layout.variance(g, 0), bands)
                  : track.belief.branches.stream()
                      .map(branch -> filter.adopt(branch.merged, layout))
                      .toList(),
              track.belief.time);
      track.origin = track.origin == null || ranged ? null : filter.adopt(track.origin, layout);
    }
    layout = filter.layout;
  }

  public void end(BernoulliTrack<T> track) {
    size -= track.ended ? 0 : 1;
    track.ended = true;
    unindex(track);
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
    out.writeLong(lastReview);
    out.writeLong(settled);
    offsets.write(out);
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
    if (format < 3) {
      Codec.readAll(from -> Format2Track.read(from, codec), in)
          .forEach(track -> track.ifPresent(tile::add));
    } else {
      tile.lastReview = in.readLong();
      tile.settled = in.readLong();
      tile.offsets.read(in);
      StateLayout layout = StateLayout.read(in);
      tile.layout = layout;
      Codec.readAll(from -> BernoulliTrack.read(from, layout, codec), in).forEach(tile::add);
    }
    Codec.readAll(from -> SensorState.read(from, format, codec), in).forEach(tile::add);
    return tile;
  }
}
