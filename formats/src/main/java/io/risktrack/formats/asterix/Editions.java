package io.risktrack.formats.asterix;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tells which edition of a category a log holds. A block does not say, and one that is cut by the
 * wrong edition gives places that look real. So an edition is believed once it has fitted a block
 * exactly.
 */
public final class Editions {
  /** The categories whose early editions have other layouts. */
  private static final Map<Integer, String> READ =
      Map.of(21, "0.23, 0.26 and 1.0 onwards", 62, "1.0 onwards");

  private final Map<Integer, Profile> fitted = new HashMap<>();

  /** Cuts a whole block, of a category that is read. */
  public Block cut(ByteBuffer block) {
    int category = block.get(0) & 0xFF;
    List<Profile> editions = Profile.editions(category);
    Profile known = READ.containsKey(category) ? fitted.get(category) : editions.get(0);
    Block usual = known == null ? null : Block.cut(block, known);
    if (usual != null && (editions.size() == 1 || fits(usual))) {
      return usual;
    }
    for (Profile edition : editions) {
      Block cut = Block.cut(block, edition);
      if (fits(cut)) {
        fitted.put(category, edition);
        return cut;
      }
    }
    return usual != null
        ? usual
        : new Block(
            List.of(),
            "the block is damaged, or is of an edition of category %03d that is not read. Those read are %s"
                .formatted(category, READ.get(category)));
  }

  /** Whether a block is of a category that is read, and some edition fits it. */
  static boolean anyFits(ByteBuffer block) {
    return Profile.editions(block.get(0) & 0xFF).stream()
        .anyMatch(edition -> fits(Block.cut(block, edition)));
  }

  private static boolean fits(Block block) {
    return block.isWhole() && block.reports().stream().allMatch(Category::isPlausible);
  }
}
