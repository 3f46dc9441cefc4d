package io.risktrack.flink.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.association.tile.Tile;
import io.risktrack.engine.stage.AssociationEnvelope;
import java.util.Arrays;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TileKeysTest {
  @ParameterizedTest
  @CsvSource({"9, 8", "9, 4", "5, 3", "30, 48"})
  void noSubtaskGetsTwiceItsShareOfASquareOfTiles(int side, int parallelism) {
    TileKeys keys = new TileKeys();
    int[] tiles = new int[parallelism];
    for (int i = 0; i < side * side; i++) {
      String key =
          keys.getKey(
              new AssociationEnvelope.TileFreed("m", "", new Tile(i % side - 3, i / side - 3)));
      tiles[
          KeyGroupRangeAssignment.assignKeyToParallelOperator(
              key, TileKeys.KEY_GROUPS, parallelism)]++;
    }
    assertThat(Arrays.stream(tiles).boxed())
        .allMatch(count -> count > 0 && count <= 1.5 * side * side / parallelism);
  }
}
