package io.risktrack.association.state;

import io.risktrack.association.model.Detection;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * What one step did for one of a tile's confirmed tracks.
 *
 * @param number tells the track from the tile's others
 * @param detections that it took, oldest first. A track's first report also has its history.
 */
public record TrackReport<T>(
    long number, Place place, boolean ended, List<Detection<T>> detections) {
  public void write(DataOutput out, Codec.Writer<Detection<T>> codec) throws IOException {
    Binary.writeCount(number, out);
    out.writeDouble(place.x());
    out.writeDouble(place.y());
    out.writeBoolean(ended);
    Codec.writeAll(detections, codec, out);
  }

  public static <T> TrackReport<T> read(DataInput in, Codec.Reader<Detection<T>> codec)
      throws IOException {
    return new TrackReport<>(
        Binary.readCount(in),
        new Place(in.readDouble(), in.readDouble()),
        in.readBoolean(),
        Codec.readAll(codec, in));
  }
}
