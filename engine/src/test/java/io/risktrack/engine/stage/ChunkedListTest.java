package io.risktrack.engine.stage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChunkedListTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void itIsSearchedFilledAndCutAsAnArrayListIs(int seed) {
    Random random = new Random(seed);
    List<Integer> plain = new ArrayList<>(List.of(5, 7));
    ChunkedList<Integer> chunked = new ChunkedList<>(plain);
    for (int round = 0; round < 40; round++) {
      for (int left = random.nextInt(4 * ChunkedList.CHUNK); left >= 0; left--) {
        int value = random.nextInt(50_000);
        int found = Collections.binarySearch(plain, value);
        assertThat(chunked.search(value, Comparator.naturalOrder())).isEqualTo(found);
        if (found >= 0) {
          assertThat(chunked.remove(found)).isEqualTo(plain.remove(found));
        } else {
          plain.add(-found - 1, value);
          chunked.add(-found - 1, value);
        }
      }
      int to = random.nextBoolean() ? plain.size() : random.nextInt(plain.size() + 1);
      int from = random.nextInt(3) == 0 ? 0 : random.nextInt(to + 1);
      plain.subList(from, to).clear();
      chunked.subList(from, to).clear();
      assertThat(chunked).isEqualTo(plain);
    }
  }
}
