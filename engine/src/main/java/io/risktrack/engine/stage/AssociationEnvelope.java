package io.risktrack.engine.stage;

import io.risktrack.association.model.Detection;
import io.risktrack.association.offset.OffsetReport;
import io.risktrack.association.scan.Scan;
import io.risktrack.association.scan.StepTimes;
import io.risktrack.association.state.TileState;
import io.risktrack.association.state.TrackReport;
import io.risktrack.association.tile.Tile;
import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Tag;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What passes between the three stages of association. The key is always the area. */
public sealed interface AssociationEnvelope extends Envelope {
  /** Something for one tile. */
  sealed interface ToTile extends AssociationEnvelope {
    Tile tile();
  }

  /**
   * One tile's part of a step.
   *
   * @param first the state to start from, if the tile is new; otherwise null
   */
  record TileScans(
      String model,
      String key,
      Tile tile,
      long step,
      StepTimes times,
      @Nullable TileState<Reading> first,
      List<Scan<Reading>> scans)
      implements ToTile {}

  /** A tile's state is no longer needed. */
  record TileFreed(String model, String key, Tile tile) implements ToTile {}

  /**
   * A tile's answer to its part of a step, with the sensors that it found to be jammed, and their
   * offsets.
   *
   * @param settled see {@link TileState#settled}
   */
  record TileReports(
      String model,
      String key,
      Tile tile,
      long step,
      List<TrackReport<Reading>> reports,
      List<String> jammed,
      List<OffsetReport> offsets,
      long settled)
      implements AssociationEnvelope {}

  /**
   * Announces a step to the join.
   *
   * @param tiles how many will answer
   * @param lastSerial the serial number of the step's last detection
   * @param listed those detections, if the join is to say what became of each; otherwise none
   * @param notes the attributes that have come for labels, with no measurement
   * @param endsAll whether every track of the area ends
   * @param usedIds the ids that the area used in format 1, on its first step after that; else 0
   * @param adopted the confirmed tracks that it had then
   */
  record Manifest(
      String model,
      String key,
      long step,
      StepTimes times,
      int tiles,
      long lastSerial,
      int detections,
      List<Reading> listed,
      List<Tag> notes,
      boolean endsAll,
      long usedIds,
      List<TrackReport<Reading>> adopted)
      implements AssociationEnvelope {}

  /** Writes what follows the model and the key. */
  default void writeBody(DataOutput out) throws IOException {
    Codec.Writer<Detection<Reading>> codec = Detections::write;
    if (this instanceof TileScans part) {
      out.writeByte('S');
      part.tile.write(out);
      out.writeLong(part.step);
      part.times.write(out);
      out.writeBoolean(part.first != null);
      if (part.first != null) {
        part.first.write(out, codec);
      }
      Codec.writeAll(part.scans, (scan, to) -> scan.write(to, codec), out);
    } else if (this instanceof TileFreed freed) {
      out.writeByte('F');
      freed.tile.write(out);
    } else if (this instanceof TileReports answer) {
      out.writeByte('T');
      answer.tile.write(out);
      out.writeLong(answer.step);
      Codec.writeAll(answer.reports, (report, to) -> report.write(to, codec), out);
      Codec.writeAll(answer.jammed, Binary::write, out);
      Codec.writeAll(answer.offsets, OffsetReport::write, out);
      out.writeLong(answer.settled);
    } else if (this instanceof Manifest manifest) {
      out.writeByte('J');
      out.writeLong(manifest.step);
      manifest.times.write(out);
      out.writeInt(manifest.tiles);
      out.writeLong(manifest.lastSerial);
      out.writeInt(manifest.detections);
      Codec.writeAll(manifest.listed, Reading::write, out);
      Codec.writeAll(manifest.notes, Tag::write, out);
      out.writeBoolean(manifest.endsAll);
      out.writeLong(manifest.usedIds);
      Codec.writeAll(manifest.adopted, (report, to) -> report.write(to, codec), out);
    }
  }

  static AssociationEnvelope readBody(
      String model, String key, byte kind, DataInput in, NameCache names) throws IOException {
    Codec.Reader<Detection<Reading>> codec = Detections.reader(names, StateFormat.LATEST);
    Codec.Reader<TrackReport<Reading>> report = from -> TrackReport.read(from, codec);
    return switch (kind) {
      case 'S' ->
          new TileScans(
              model,
              key,
              Tile.read(in),
              in.readLong(),
              StepTimes.read(in),
              in.readBoolean() ? TileState.read(in, StateFormat.LATEST, codec) : null,
              Codec.readAll(from -> Scan.read(from, codec), in));
      case 'F' -> new TileFreed(model, key, Tile.read(in));
      case 'T' ->
          new TileReports(
              model,
              key,
              Tile.read(in),
              in.readLong(),
              Codec.readAll(report, in),
              Codec.readAll(Binary::readText, in),
              Codec.readAll(OffsetReport::read, in),
              in.readLong());
      default ->
          new Manifest(
              model,
              key,
              in.readLong(),
              StepTimes.read(in),
              in.readInt(),
              in.readLong(),
              in.readInt(),
              Codec.readAll(from -> Reading.read(from, names), in),
              Codec.readAll(Tag::read, in),
              in.readBoolean(),
              in.readLong(),
              Codec.readAll(report, in));
    };
  }
}
