package io.risktrack.association.state;

import io.risktrack.association.model.Detection;
import io.risktrack.association.model.Label;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one step did for one of a tile's confirmed tracks.
 *
 * @param number tells the track from the tile's others
 * @param firstHit the time of the track's first detection
 * @param detections that it took, oldest first. A track's first report also has its history.
 */
public record TrackReport<T>(
    long number,
    Place place,
    boolean ended,
    long firstHit,
    Sighting sighting,
    @Nullable Label label,
    List<Detection<T>> detections) {
  public static <T> TrackReport<T> of(BernoulliTrack<T> track, List<Detection<T>> detections) {
    return new TrackReport<>(
        track.number,
        track.place(),
        track.ended,
        track.firstHit,
        track.belief.sighting(),
        track.label,
        List.copyOf(detections));
  }

  public void write(DataOutput out, Codec.Writer<Detection<T>> codec) throws IOException {
    Binary.writeCount(number, out);
    out.writeDouble(place.x());
    out.writeDouble(place.y());
    out.writeBoolean(ended);
    out.writeLong(firstHit);
    sighting.write(out);
    Label.write(label, out);
    Codec.writeAll(detections, codec, out);
  }

  public static <T> TrackReport<T> read(DataInput in, Codec.Reader<Detection<T>> codec)
      throws IOException {
    return new TrackReport<>(
        Binary.readCount(in),
        new Place(in.readDouble(), in.readDouble()),
        in.readBoolean(),
        in.readLong(),
        Sighting.read(in),
        Label.read(in),
        Codec.readAll(codec, in));
  }
}
