package io.risktrack.association.tile;

import io.risktrack.association.model.Detection;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TileState;
import io.risktrack.association.state.TrackBelief;
import io.risktrack.association.state.TrackReport;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * An area as format 1 stored it, when one operator held all of its tracks and their numbers were
 * their ids.
 *
 * @param tracks as one tile, until the area's next step deals them out to the real tiles
 * @param lastSerial the serial number of its last detection
 */
public record Format1Area<T>(TileState<T> tracks, long lastSerial, boolean inBearingSpace) {

  /** Reads a stored payload, and makes the detection with this serial number of it. */
  public interface DetectionReader<T> {
    Detection<T> read(long serial, DataInput in) throws IOException;
  }

  /** What its sensors had learnt is skipped. They learn it again in their next scans. */
  public static <T> Format1Area<T> read(DataInput in, DetectionReader<T> reader)
      throws IOException {
    TileState<T> tile = new TileState<>();
    tile.lastNumber = Binary.readCount(in);
    long lastSerial = Binary.readCount(in);
    boolean inBearingSpace = in.readBoolean();
    Codec.Reader<Detection<T>> detection = from -> reader.read(Binary.readCount(from), from);
    Codec.readAll(from -> readTrack(from, detection, inBearingSpace), in)
        .forEach(track -> track.ifPresent(tile::add));
    for (int sensors = Binary.readSize(in); sensors > 0; sensors--) {
      Binary.readText(in);
      Binary.readDoubles(in);
      in.readDouble();
      Codec.readAll(detection, in);
    }
    return new Format1Area<>(tile, lastSerial, inBearingSpace);
  }

  /** Empty for a tentative crossing. Most were ghosts, and the others are soon found again. */
  private static <T> Optional<BernoulliTrack<T>> readTrack(
      DataInput in, Codec.Reader<Detection<T>> detection, boolean inBearingSpace)
      throws IOException {
    long time = in.readLong();
    long number = Binary.readCount(in);
    double score = in.readDouble();
    TrackBelief belief = TrackBelief.ofFormat1(Binary.readDoubles(in), inBearingSpace, time);
    double[] origin = Binary.readDoubles(in);
    boolean crossing = Binary.readDoubles(in).length > 0;
    Binary.readDoubles(in);
    BernoulliTrack<T> track = new BernoulliTrack<>(belief, score, Codec.readAll(detection, in));
    track.number = number;
    track.origin = origin.length == 0 ? null : origin;
    return crossing && number == 0 ? Optional.empty() : Optional.of(track);
  }

  /** The ids that the area has used. */
  public long usedIds() {
    return tracks.lastNumber;
  }

  /** Its confirmed tracks, with no detections. */
  public List<TrackReport<T>> confirmed() {
    return tracks.tracks.all().stream()
        .filter(BernoulliTrack::isConfirmed)
        .map(track -> TrackReport.of(track, List.of()))
        .toList();
  }

  /** Each tile's first state, with a copy of every track in its square or its margin. */
  public SortedMap<Tile, TileState<T>> deal(Tiling tiling) {
    SortedMap<Tile, TileState<T>> tiles = new TreeMap<>();
    for (BernoulliTrack<T> track : tracks.tracks.all()) {
      for (Tile tile :
          tiling.isOneTile() ? List.of(new Tile(0, 0)) : tiling.tilesNear(track.place(), 0)) {
        BernoulliTrack<T> copy =
            new BernoulliTrack<>(
                TrackBelief.ofFormat1(track.belief.merged(), inBearingSpace, track.belief.time()),
                track.score,
                track.detections);
        copy.number = track.number;
        copy.origin = track.origin;
        TileState<T> state = tiles.computeIfAbsent(tile, key -> new TileState<>());
        state.lastNumber = tracks.lastNumber;
        state.add(copy);
      }
    }
    return tiles;
  }
}
