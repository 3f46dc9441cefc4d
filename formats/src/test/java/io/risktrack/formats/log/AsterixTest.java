package io.risktrack.formats.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AsterixTest {
  private static final ReadOptions DATED = Read.dated(Map.of(), Double.NaN);

  /**
   * From 5/6 at noon: ABC123 with the code 7012, 20 miles away on 270 degrees, at flight level 300.
   */
  private static final String PLOT =
      "dd80" + "0506" + "546000" + "1400c000" + "0e0a" + "04b0" + "abc123";

  @TempDir Path folder;

  private static String block(int category, String records) {
    return "%02x%04x%s".formatted(category, 3 + records.length() / 2, records);
  }

  private Read read(ReadOptions options, String hex) throws IOException {
    return Read.of(folder, options, HexFormat.of().parseHex(hex));
  }

  /**
   * The record before its place, and after it; and the bits and the power of two of each half of
   * the place.
   */
  @ParameterizedTest
  @CsvSource({
    "10, 99200506546000, 0007, 32, 31",
    "20, b40506546000, 0007, 32, 25",
    "21, ac05060007546000, '', 24, 23",
    "21, aa05060007546000, '', 32, 30",
    "62, 99080506546000, 0007, 32, 25"
  })
  void anyPlaceComesBack(int category, String before, String after, int bits, int power)
      throws IOException {
    Random random = new Random(category);
    for (int i = 0; i < 30; i++) {
      double[] place = {random.nextDouble(-90, 90), random.nextDouble(-180, 180)};
      String degrees =
          Arrays.stream(place)
              .mapToObj(
                  angle ->
                      HexFormat.of()
                          .toHexDigits(Math.round(Math.scalb(angle / 180, power)), bits / 4))
              .collect(Collectors.joining());
      Read read = read(DATED, block(category, (before + degrees + after).repeat(2)));
      assertThat(read.targets()).containsExactly("5/6/7", "5/6/7");
      assertThat(read.times()).containsOnly("2022-08-09T12:00:00Z");
      assertThat(new double[] {read.rows.get(1).get(Row.LAT), read.rows.get(1).get(Row.LON)})
          .containsExactly(place, within(3e-5));
    }
  }

  @Test
  void category001TakesItsTimeAndTheAntennasPeriodFrom002() throws IOException {
    Read read =
        read(
            DATED,
            block(2, "d0050601546000")
                + block(
                    1,
                    "e2050620" + "0a004000" + "6080" + "7140" + "a0" + "0009" + "05002000" + "6100")
                + block(2, "d0050601546300"));
    assertThat(read.times()).containsExactly("2022-08-09T12:00:01Z", "2022-08-09T12:00:02Z");
    assertThat(read.targets()).containsExactly(null, "5/6/9");
    assertThat(read.values(Row.RANGE)).containsExactly(37_040.0, 18_520.0);
    assertThat(read.periods).containsExactly(Map.entry("5/6", 6.0));
  }

  @Test
  void theRadarsHeightComesFromTheFlagOrFrom034() throws IOException {
    double atSea = read(DATED, block(48, PLOT)).rows.get(0).get(Row.RANGE);
    double onHill = read(Read.dated(Map.of(), 3000), block(48, PLOT)).rows.get(0).get(Row.RANGE);
    assertThat(atSea)
        .isCloseTo(Math.sqrt(37_040.0 * 37_040 - 9144.0 * 9144), withinPercentage(0.1));
    assertThat(onHill)
        .isCloseTo(Math.sqrt(37_040.0 * 37_040 - 6144.0 * 6144), withinPercentage(0.1));
    assertThat(
            read(DATED, block(34, "c110050601" + "0bb8200000100000") + block(48, PLOT))
                .values(Row.RANGE))
        .containsExactly(onHill);
  }

  @Test
  void aGarbledReplyIsNoValueAndACodeCanNameTheTarget() throws IOException {
    Read read =
        read(
            Read.dated(Map.of("target", "mode_3a"), Double.NaN),
            block(48, PLOT + PLOT.replace("0e0a04b0", "4e0a47a8")));
    assertThat(read.targets()).containsExactly("7012", null);
    assertThat(read.values(Row.FLIGHT_LEVEL)).containsExactly(300.0, Double.NaN);
  }

  @Test
  void theLastReportOfANumberedTrackEndsIt() throws IOException {
    assertThat(read(DATED, block(62, "910c0506546000" + "0007" + "0140")).json())
        .containsExactly(
            "{\"time\":\"2022-08-09T12:00:00Z\",\"target\":\"5/6/7\",\"sensor\":\"5/6\",\"end\":true}");
  }

  @ParameterizedTest
  @CsvSource({"'', ''", "002100000001, ''", "002700000000ffff, a5a5a5a5"})
  void aDamagedLengthCostsOneRejectInEveryFraming(String header, String trailer)
      throws IOException {
    String frame = header + block(48, PLOT) + block(8, "800506") + trailer;
    byte[] sound = HexFormat.of().parseHex(frame.repeat(9));
    assertThat(Read.of(folder, DATED, sound).account.skipped())
        .containsExactly(Map.entry("ASTERIX category 008", 9L));
    for (int length : new int[] {0, 9, 17, 35, 60, 255}) {
      byte[] damaged = sound.clone();
      damaged[2 * frame.length() + (header.isEmpty() ? 2 : 1)] = (byte) length;
      Read read = Read.of(folder, DATED, damaged);
      assertThat(read.rejectedLines()).as("length " + length).containsExactly(2L * frame.length());
      assertThat(read.targets()).hasSize(8).containsOnly("ABC123");
    }
  }

  @Test
  void aBlockThatNoEditionFitsGivesNoPlace() throws IOException {
    Read read = read(DATED, block(62, "99080506546000" + "7fffffff00000000" + "0007"));
    assertThat(read.rows).isEmpty();
    assertThat(read.rejects)
        .singleElement()
        .extracting(Reject::message)
        .asString()
        .contains("edition of category 062");
  }

  /** Item 020 stands between the time and the place. */
  @ParameterizedTest
  @CsvSource({"00, extrapolated", "50, simulated", "4180, test targets"})
  void aPlotThatIsNoRealDetectionIsCountedByItsKind(String descriptor, String kind)
      throws IOException {
    Read read = read(DATED, block(48, "f00506546000" + descriptor + "1400c000").repeat(2));
    assertThat(read.rows).isEmpty();
    assertThat(read.account.skipped().keySet()).singleElement().asString().contains(kind);
  }

  /** An extended range after a mode 4 report, a 3D radar's height, and a calculated place. */
  @ParameterizedTest
  @CsvSource({
    "f101010205065460004140ffffc000062800019000, 740800",
    "f10108050654600040140000000320, 36520",
    "e1080506546000400180fe00, 9260"
  })
  void aRangeIsOverTheGroundWhereverTheReportKeepsIt(String record, double metres)
      throws IOException {
    assertThat(read(DATED, block(48, record)).values(Row.RANGE).get(0))
        .isCloseTo(metres, within(20.0));
  }

  @Test
  void anAddressThatIsNotItsOwnNamesAnotherTarget() throws IOException {
    String flagged =
        Stream.of("00", "20", "60", "010102")
            .map(flags -> "cd100506" + flags + "546000" + "200000100000" + "abc123")
            .collect(Collectors.joining());
    assertThat(read(DATED, block(21, flagged)).targets())
        .containsExactly("ABC123", "ABC123/duplicate", "~ABC123");
    String shared =
        Stream.of("0003", "0004")
            .map(track -> "d19140" + "0506546000" + "1400c000" + "abc123" + track + "20")
            .collect(Collectors.joining());
    assertThat(read(DATED, block(48, shared)).targets()).containsExactly("5/6/3", "5/6/4");
  }

  @Test
  void theSecondByteOfASurfaceCapabilityHasNoExtension() throws IOException {
    String record = "8d1101010140" + "0506" + "546000" + "200000100000" + "abc123" + "0107";
    assertThat(read(DATED, block(21, record.repeat(3))).rows).hasSize(3);
  }

  @Test
  void aCookedCaptureMayHaveAVlanTag() throws IOException {
    String udp = "00010001%04x0000".formatted(11 + PLOT.length() / 2) + block(48, PLOT);
    String frame =
        "00".repeat(14) + "8100" + "00050800" + "4500000000000000401100007f0000017f000001" + udp;
    String capture =
        "a1b2c3d4000200040000000000000000"
            + "0000ffff00000071"
            + "62f24c4000000000"
            + "%08x".formatted(frame.length() / 2).repeat(2)
            + frame;
    assertThat(read(ReadOptions.NONE, capture).targets()).containsExactly("ABC123");
  }
}
