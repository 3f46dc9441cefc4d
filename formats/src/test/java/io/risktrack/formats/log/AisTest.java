package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AisTest {
  private static final long NOON = 1_660_046_400;
  private static final String REPORT = Nmea.vdm(Nmea.position(1, 235_000_111, 57.25, -3.5, 7));

  @TempDir Path folder;

  @Test
  void aPublishedSentenceGivesItsPublishedPlace() throws IOException {
    Row row =
        Read.of(folder, Nmea.tag(NOON) + "!AIVDM,1,1,,B,177KQJ5000G?tO`K>RA1wUbN0TKH,0*5C")
            .rows
            .get(0);
    assertThat(row.target()).isEqualTo("477553000");
    assertThat(row.get(Row.LAT)).isCloseTo(47.582833, within(1e-6));
    assertThat(row.get(Row.LON)).isCloseTo(-122.345833, within(1e-6));
    assertThat(row.get(Row.COURSE)).isEqualTo(51);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 18, 19, 27})
  void anyPlaceComesBackFromAnyCutIntoParts(int type) throws IOException {
    Random random = new Random(type);
    StringBuilder log = new StringBuilder();
    List<double[]> places = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      double[] place = {random.nextDouble(-90, 90), random.nextDouble(-180, 180)};
      places.add(place);
      String payload = Nmea.position(type, 1 + i, place[0], place[1], 0);
      int cut = random.nextInt(payload.length());
      log.append(Nmea.tag(NOON + i))
          .append(
              cut == 0
                  ? Nmea.vdm(payload) + "\n"
                  : Nmea.lines(
                      "!AIVDO,2,1,4,B," + payload.substring(0, cut) + ",0",
                      "$GPGSV,1,1,00",
                      "!AIVDO,2,2,4,B," + payload.substring(cut) + ",0"));
    }
    Read read = Read.of(folder, log.toString());
    assertThat(read.rejects).isEmpty();
    assertThat(read.rows).hasSize(200);
    for (int i = 0; i < 200; i++) {
      Row row = read.rows.get(i);
      assertThat(row.time()).isEqualTo((NOON + i) * Times.SECOND);
      assertThat(row.target()).isEqualTo("" + (1 + i));
      assertThat(new double[] {row.get(Row.LAT), row.get(Row.LON)})
          .containsExactly(places.get(i), within(type == 27 ? 1e-3 : 1e-6));
      assertThat(row.get(Row.SPEED)).isCloseTo(6.173, within(1e-3));
      assertThat(row.get(Row.COURSE)).isEqualTo(45);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\\c:1660046400000\\@",
        "@,s22,d-090,r003669945,1660046400",
        "@;2022-08-09 12:00:00",
        "1660046400,@",
        "[2022-08-09T14:00:00+02:00] @",
        "2022-08-09,12:00:00,@",
        "2022-08-09 12:00:00\n@",
        "$PGHP,1,2022,8,9,12,0,0,0,219,,2190047,1,\n@",
        "$GPZDA,120000.00,09,08,2022,,\n@",
        "@\n$GPRMC,120000,A,5700.0,N,00300.0,W,0,0,090822,,"
      })
  void theTimeMayStandAnywhere(String layout) throws IOException {
    Read read = Read.of(folder, layout.replace("@", REPORT));
    assertThat(read.times()).containsExactly("2022-08-09T12:00:00Z");
    assertThat(read.rejects).isEmpty();
  }

  @Test
  void withNoStampsABaseStationOrTheDateStartsTheClock() throws IOException {
    String reports =
        IntStream.range(0, 9)
            .mapToObj(
                i -> Nmea.vdm(Nmea.position(1, 7, 57, 1 + i * 1e-3, (50 + 10 * i) % 60)) + "\n")
            .collect(Collectors.joining());
    String station =
        Nmea.vdm(
                Nmea.payload(
                    168, 6, 4, 2, 0, 30, 2_320_001, 14, 2022, 4, 8, 5, 9, 5, 12, 6, 0, 6, 45))
            + "\n";
    assertThat(Read.of(folder, station + reports).times())
        .startsWith("2022-08-09T12:00:50Z")
        .endsWith("2022-08-09T12:02:10Z");
    assertThat(Read.of(folder, Read.dated(Map.of(), Double.NaN), reports.getBytes(UTF_8)).times())
        .endsWith("2022-08-09T00:02:10Z");
    assertThatThrownBy(() -> Read.of(folder, reports))
        .hasMessageContaining("raw AIS with no times")
        .hasMessageContaining("--date");
  }

  @Test
  void eachDamagedLineIsOneRejectAndNoValueIsNoRow() throws IOException {
    String payload = Nmea.position(19, 5, 10, 10, 0);
    Read read =
        Read.of(
            folder,
            Stream.of(
                        REPORT.replace(",A,1", ",A,2"),
                        Nmea.vdm(payload.substring(0, 20)),
                        Nmea.checked("!AIVDM,2,1,3,A," + payload.substring(0, 30) + ",0"),
                        Nmea.vdm(Nmea.position(1, 5, 91, 181, 0)),
                        Nmea.vdm(Nmea.position(18, 5, 0, 0, 0)),
                        Nmea.vdm(Nmea.position(3, 5, 100, 0, 0)),
                        REPORT.toLowerCase(Locale.ROOT),
                        REPORT)
                    .map(line -> Nmea.tag(NOON) + line)
                    .collect(Collectors.joining("\n"))
                + "\n"
                + REPORT);
    assertThat(read.rejectedLines()).containsExactlyInAnyOrder(1L, 2L, 3L, 6L, 7L, 9L);
    assertThat(read.account.skipped()).containsEntry("AIS reports with no position", 2L);
    assertThat(read.targets()).containsExactly("235000111");
  }

  /** The fields of some text, as pairs of a width and a value. */
  private static LongStream text(String text) {
    return text.chars().mapToObj(c -> LongStream.of(6, c & 63)).flatMapToLong(pair -> pair);
  }

  private static String named(int length, int type, int part, int from, String text) {
    LongStream head = LongStream.of(6, type, 2, 0, 30, 235_000_111, 2, part, from - 40, 0);
    return Nmea.vdm(Nmea.payload(length, LongStream.concat(head, text(text)).toArray())) + "\n";
  }

  @Test
  void aShipsLaterPositionsHaveTheNamesOfItsStaticMessages() throws IOException {
    String report = Nmea.tag(NOON) + REPORT + "\n";
    Read read =
        Read.of(
            folder,
            report
                + named(168, 24, 0, 40, "SEA-KITE 2  ")
                + report
                + named(168, 24, 1, 90, "MXYZ7")
                + report
                + named(426, 5, 0, 70, "2ABC@@@ST CLARE@JUNK")
                + report);
    assertThat(read.rows)
        .extracting(Row::texts)
        .containsExactly(
            Map.of(),
            Map.of("name", "SEA-KITE 2"),
            Map.of("name", "SEA-KITE 2", "callsign", "MXYZ7"),
            Map.of("name", "ST CLARE", "callsign", "2ABC"));
  }

  @Test
  void baseStationsOutvoteOneThatIsWrong() throws IOException {
    String stations =
        IntStream.range(0, 3)
            .mapToObj(
                i ->
                    Nmea.vdm(
                            Nmea.payload(
                                168,
                                6,
                                4,
                                2,
                                0,
                                30,
                                2_320_001 + i,
                                14,
                                i == 0 ? 2002 : 2022,
                                4,
                                8,
                                5,
                                9,
                                5,
                                12,
                                6,
                                0,
                                6,
                                45))
                        + "\n")
            .collect(Collectors.joining());
    assertThat(Read.of(folder, stations + Nmea.vdm(Nmea.position(1, 7, 57, 1, 50))).times())
        .containsExactly("2022-08-09T12:00:50Z");
  }
}
