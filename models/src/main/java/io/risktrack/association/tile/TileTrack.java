package io.risktrack.association.tile;

import io.risktrack.association.model.Label;
import io.risktrack.association.state.Sighting;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One tile's confirmed track, as the {@link TrackJoiner} knows it. */
final class TileTrack {
  /** The weight of one detection in the running shares. */
  private static final double FADING = 0.1;

  record Key(Tile tile, long number) {}

  final Key key;
  Place place;
  long lastReport;

  /** The id whose detections it supplies, or 0 if another tile's track does that or none yet. */
  long id;

  /** When that id last ended, or 0 if it never has. */
  long since;

  /** Null until a track that an earlier release stored is next reported. */
  @Nullable Sighting sighting;

  @Nullable Label label;

  /** While it has no id: its labelled detections in a row that went to no one, and their start. */
  int claims;

  long firstClaim;

  /** The time of the last detection that was passed on under that id. */
  long lastPassed = Long.MIN_VALUE;

  /** The running share of its detections that were given to no other target. */
  double novelty = Double.NaN;

  /** The running share of its detections that were given to each other target. */
  final SortedMap<Long, Double> shared = new TreeMap<>();

  TileTrack(Key key, Place place, long lastReport) {
    this.key = key;
    this.place = place;
    this.lastReport = lastReport;
  }

  /** Counts one detection, which went to the target with this id, or with 0 to no other. */
  void count(long other) {
    double weight = Double.isNaN(novelty) ? 1 : FADING;
    novelty = weight * (other == 0 ? 1 : 0) + (weight == 1 ? 0 : (1 - weight) * novelty);
    if (!shared.isEmpty()) {
      shared.replaceAll((target, share) -> (1 - weight) * share);
      shared.values().removeIf(share -> share < FADING / 2);
    }
    if (other != 0) {
      shared.merge(other, weight, Double::sum);
    }
  }

  /** Takes note that it is surely of the target with this id, which another track owns. */
  void follow(long other) {
    claims = 0;
    novelty = 0;
    shared.clear();
    shared.put(other, 1.0);
  }

  /** Counts one labelled detection that has gone to no one yet. */
  void claim(long time) {
    firstClaim = claims == 0 ? time : firstClaim;
    claims = Math.min(claims + 1, Bearer.PROOF);
  }

  void write(DataOutput out) throws IOException {
    key.tile.write(out);
    Binary.writeCount(key.number, out);
    out.writeDouble(place.x());
    out.writeDouble(place.y());
    out.writeLong(lastReport);
    Binary.writeCount(id, out);
    out.writeLong(lastPassed);
    out.writeDouble(novelty);
    Codec.writeMap(shared, Binary::writeCount, (value, to) -> to.writeDouble(value), out);
    out.writeLong(since);
    Codec.writeAll(Stream.ofNullable(sighting).toList(), Sighting::write, out);
    Label.write(label, out);
    out.writeByte(claims);
    out.writeLong(firstClaim);
  }

  static TileTrack read(DataInput in, int format) throws IOException {
    TileTrack track =
        new TileTrack(
            new Key(Tile.read(in), Binary.readCount(in)),
            new Place(in.readDouble(), in.readDouble()),
            in.readLong());
    track.id = Binary.readCount(in);
    track.lastPassed = in.readLong();
    track.novelty = in.readDouble();
    Codec.readMap(track.shared, Binary::readCount, DataInput::readDouble, in);
    if (format >= 3) {
      track.since = in.readLong();
      track.sighting = Codec.readAll(Sighting::read, in).stream().findAny().orElse(null);
      track.label = Label.read(in);
      track.claims = in.readByte();
      track.firstClaim = in.readLong();
    }
    return track;
  }
}
