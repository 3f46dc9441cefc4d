package io.risktrack.engine.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.SourceRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExternalSorterTest {
  private static List<String> sorted(Path folder, long budget) throws IOException {
    List<String> out = new ArrayList<>();
    Random random = new Random(1);
    try (ExternalSorter sorter = new ExternalSorter(folder, budget)) {
      for (int i = 0; i < 5000; i++) {
        Reading reading =
            new Reading(
                random.nextInt(50),
                "s",
                1,
                2,
                new double[] {i},
                Double.NaN,
                new SourceRecord("f", SourceRecord.LINE, i, new byte[i % 9]),
                0);
        sorter.add(
            new Envelope.Delivery(
                "m" + random.nextInt(2), "t" + random.nextInt(9), false, reading));
      }
      sorter.drain(
          envelope ->
              out.add(
                  envelope.model()
                      + envelope.key()
                      + ((Envelope.Delivery) envelope).reading().source().where()));
    }
    return out;
  }

  @Test
  void sortingOnDiskGivesTheSameOrderAndLeavesNoFile(@TempDir Path folder) throws IOException {
    assertThat(sorted(folder, 30_000)).hasSize(5000).isEqualTo(sorted(folder, Long.MAX_VALUE));
    assertThat(folder).isEmptyDirectory();
  }
}
