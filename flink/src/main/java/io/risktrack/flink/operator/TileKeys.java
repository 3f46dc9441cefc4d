package io.risktrack.flink.operator;

import io.risktrack.association.tile.Tile;
import io.risktrack.engine.stage.AssociationEnvelope;
import io.risktrack.engine.stage.Envelope;
import io.risktrack.math.Seeds;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.jspecify.annotations.Nullable;

/**
 * The Flink key of a tile. A field has too few tiles for hashing to spread them evenly, so each key
 * gets a suffix that puts it in a chosen key group. The groups follow a low-discrepancy sequence,
 * which gives every subtask its share of any block of tiles, at any parallelism. Savepoints hold
 * these keys, so the choice must not change.
 */
public final class TileKeys implements KeySelector<Envelope, String> {
  private static final long serialVersionUID = 1L;

  /** The maximum parallelism of the tiles' operator, whatever the job's. It has many divisors. */
  public static final int KEY_GROUPS = 720;

  /** The steps of the R2 sequence: the reciprocal of the plastic number, and its square. */
  private static final double ACROSS = 0.7548776662466927;

  private static final double UP = 0.5698402909980532;

  /** Key groups are chosen in runs of this many, which makes the search for a suffix shorter. */
  private static final int RUN = 3;

  private static final int CACHED = 100_000;

  private transient @Nullable Map<String, String> known;

  @Override
  public String getKey(Envelope envelope) {
    if (known == null || known.size() > CACHED) {
      known = new HashMap<>();
    }
    Tile tile = ((AssociationEnvelope.ToTile) envelope).tile();
    String area = SideOutputs.key(envelope);
    return known.computeIfAbsent(
        area + '@' + tile.column() + ',' + tile.row() + '#', name -> withSuffix(name, area, tile));
  }

  private static String withSuffix(String name, String area, Tile tile) {
    double place = (Seeds.of(0, area) >>> 11) * 0x1p-53 + ACROSS * tile.column() + UP * tile.row();
    int runs = KEY_GROUPS / RUN;
    int run = Math.floorMod((long) Math.floor(place * runs), runs);
    for (int suffix = 0; ; suffix++) {
      if (KeyGroupRangeAssignment.assignToKeyGroup(name + suffix, KEY_GROUPS) / RUN == run) {
        return name + suffix;
      }
    }
  }
}
