package io.risktrack.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.formats.record.Original;
import io.risktrack.formats.record.Reading;
import io.risktrack.job.lane.Parcel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParcelSorterTest {
  private static List<String> sorted(Path folder, long budget) throws IOException {
    List<String> out = new ArrayList<>();
    Random random = new Random(1);
    try (ParcelSorter sorter = new ParcelSorter(folder, budget)) {
      for (int i = 0; i < 5000; i++) {
        Reading reading =
            new Reading(
                random.nextInt(50),
                "s",
                1,
                2,
                new double[] {i},
                Double.NaN,
                new Original("f", Original.LINE, i, new byte[i % 9]),
                0);
        sorter.add(
            new Parcel.Delivery("m" + random.nextInt(2), "t" + random.nextInt(9), false, reading));
      }
      sorter.drain(
          parcel ->
              out.add(
                  parcel.model()
                      + parcel.key()
                      + ((Parcel.Delivery) parcel).reading().original().where()));
    }
    return out;
  }

  @Test
  void sortingOnDiskGivesTheSameOrderAndLeavesNoFile(@TempDir Path folder) throws IOException {
    assertThat(sorted(folder, 30_000)).hasSize(5000).isEqualTo(sorted(folder, Long.MAX_VALUE));
    assertThat(folder).isEmptyDirectory();
  }
}
