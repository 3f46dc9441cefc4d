package io.risktrack.association.tile;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** One square of a {@link Tiling}. Tile (0, 0) is centred on the origin. */
public record Tile(int column, int row) implements Comparable<Tile> {
  @Override
  public int compareTo(Tile other) {
    return column != other.column
        ? Integer.compare(column, other.column)
        : Integer.compare(row, other.row);
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(column);
    out.writeInt(row);
  }

  public static Tile read(DataInput in) throws IOException {
    return new Tile(in.readInt(), in.readInt());
  }
}
