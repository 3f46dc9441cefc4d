package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs whose headings alone would mislead. */
class EvidenceTest {
  @TempDir Path folder;

  private static String table(String header, int rows, IntFunction<String> row) {
    return header + "\n" + IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n"));
  }

  private static String at(int seconds) {
    return Instant.parse("2022-03-04T05:00:00Z").plusSeconds(seconds).toString();
  }

  private Read read(
      String text, Map<String, String> columns, Map<String, String> units, ZoneId zone)
      throws IOException {
    return Read.of(
        folder,
        new ReadOptions(
            Columns.of(columns, units), zone, null, null, null, null, null, false, Double.NaN),
        text.getBytes(UTF_8));
  }

  @Test
  void aUnitInBracketsIsNoColumnAndANameWithASpaceIsRefused() throws IOException {
    assertThat(Read.of(folder, "t (s)  east (km)  north (km)\n1  2  3\n").json())
        .singleElement()
        .asString()
        .contains("\"x\":2000.0,\"y\":3000.0");
    assertThatThrownBy(() -> Read.of(folder, "time  lap no  x  y\n1 7 2 3\n"))
        .hasMessageContaining("5 names");
  }

  @ParameterizedTest
  @ValueSource(strings = {"exportDate", "date", "time"})
  void theTimeIsTheDateThatVaries(String constant) throws IOException {
    String log =
        table(
            "target," + constant + ",fixTime,x,y",
            8,
            i -> "a,2023-01-01," + at(60 * i) + "," + 90 * i + ",500");
    assertThat(Read.of(folder, log).times()).startsWith(at(0), at(60));
  }

  @Test
  void timesThatAgreeAreOneAndTimesThatAreDaysApartAreRefused() throws IOException {
    assertThat(
            Read.of(
                    folder,
                    table("epoch,datetime,x,y", 3, i -> (1646370000 + i) + "," + at(i) + ",1,2"))
                .times())
        .containsExactly(at(0), at(1), at(2));
    String log = table("uploadTime,fixTime,x,y", 8, i -> at(900_000 + i) + "," + at(i) + ",1,2");
    assertThatThrownBy(() -> Read.of(folder, log)).hasMessageContaining("--column time=");
    assertThat(read(log, Map.of("time", "fixTime"), Map.of(), null).times()).startsWith(at(0));
  }

  @Test
  void anyColumnThatGroupsTheRowsIntoPathsNamesTheTargets() throws IOException {
    String log =
        table(
            "time,battery,ring,x,y",
            60,
            i -> at(10 * i) + "," + i % 4 + ",R" + i % 3 + "," + (5000 * (i % 3) + 7 * i) + ",900");
    assertThat(Read.of(folder, log).targets()).startsWith("R0", "R1", "R2", "R0");
    assertThat(read(log, Map.of("target", "none"), Map.of(), null).targets()).containsOnlyNulls();
    assertThat(Read.of(folder, log.replace("ring", "true_id")).targets()).containsOnlyNulls();
  }

  @Test
  void aPlaceholderThatIsInSeveralPlacesAtOnceNamesNothing() throws IOException {
    assertThat(
            Read.of(
                    folder,
                    table(
                        "time,id,x,y",
                        30,
                        i ->
                            i / 3
                                + ","
                                + (i % 3 == 0 ? 4 : -1)
                                + ","
                                + (400 * (i % 3) + i)
                                + ",300"))
                .targets())
        .startsWith("4", null, null);
    assertThat(
            Read.of(folder, table("time,id,x,y", 30, i -> i + ",0," + 400 * i + ",300")).targets())
        .containsOnly("0");
  }

  @Test
  void bearingsThatNeverPassTwoPiAreRefusedUntilTheirUnitIsGiven() throws IOException {
    IntFunction<String> row = i -> i + ",a," + (300 + 7 * i) / 100.0 + "1,900";
    String log = table("time,target,brg,range", 20, row);
    assertThatThrownBy(() -> Read.of(folder, log)).hasMessageContaining("--unit bearing=rad");
    assertThat(read(log, Map.of(), Map.of("bearing", "rad"), null).values(Row.BEARING).get(0))
        .isCloseTo(172.5, within(0.1));
    assertThat(read(log, Map.of(), Map.of("bearing", "deg"), null).rows).hasSize(20);
    assertThat(Read.of(folder, table("time,target,brg,range", 60, row)).rows).hasSize(60);
  }

  /** A degree of latitude in 480 s is 450 knots. */
  @ParameterizedTest
  @CsvSource({
    "alt, 480, 33000, 10058.4",
    "Altitude (ft AMSL), 48000, 1000, 304.8",
    "alt, 48000, 33000, 33000",
    "alt, 480, 10000, 10000"
  })
  void anAirlinerFliesInFeetAndABalloonDoesNot(
      String heading, double seconds, int height, double metres) throws IOException {
    Read read =
        Read.of(
            folder,
            table(
                "time,target,lat,lon," + heading,
                12,
                i -> at(10 * i) + ",a," + (40 + 10 * i / seconds) + ",8," + height));
    assertThat(read.values(Row.ALTITUDE).get(0)).isCloseTo(metres, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(doubles = {10, 19.4, 36})
  void aSpeedIsInTheUnitThatMatchesThePath(double stated) throws IOException {
    Read read =
        Read.of(
            folder,
            table("time,target,x,y,speed", 12, i -> 10 * i + ",a," + 100 * i + ",700," + stated));
    assertThat(read.values(Row.SPEED).get(0)).isCloseTo(10, within(0.1));
  }

  @Test
  void rowsWithNoFixAreNotTracked() throws IOException {
    assertThat(Read.of(folder, table("time,target,lat,lon", 4, i -> at(i) + ",a,0.0,0.0")).rejects)
        .hasSize(4);
    Read read =
        Read.of(
            folder,
            table(
                "time,target,gps_valid,lat,lon",
                9,
                i -> at(i) + ",a," + (i % 3 == 0 ? 0 : 1) + ",40,8"));
    assertThat(read.rows).hasSize(6);
    assertThat(read.skipped).isEqualTo(3);
  }

  @Test
  void theOrderOfRowsSettlesAnHourThatHappensTwice() throws IOException {
    ZoneId zone = ZoneId.of("America/New_York");
    List<Instant> times =
        IntStream.range(0, 40)
            .mapToObj(i -> Instant.parse("2023-11-05T04:30:00Z").plusSeconds(300L * i))
            .toList();
    Read read =
        read(
            table(
                "time,target,x,y",
                40,
                i -> LocalDateTime.ofInstant(times.get(i), zone) + ",a," + i + ",900"),
            Map.of(),
            Map.of(),
            zone);
    assertThat(read.times()).isEqualTo(times.stream().map(Instant::toString).toList());
    assertThat(read("time,x,y\n2023-11-05 01:30,1,2", Map.of(), Map.of(), zone).rejects).hasSize(1);
  }

  @Test
  void timesThatAreTooCoarseAreSaidToBe() throws IOException {
    assertThat(
            Read.of(
                    folder,
                    table("time,target,x,y", 40, i -> at(i / 4 * 60) + ",a," + 70 * i + ",900"))
                .notes)
        .singleElement()
        .asString()
        .contains("too coarse");
    assertThat(
            Read.of(
                    folder,
                    table(
                        "time,target,x,y",
                        40,
                        i -> at(i / 4 * 60) + ",a," + (280 * (i / 4) + i % 2) + ",900"))
                .notes)
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"-33.5, 151.25", "POINT (151.25 -33.5)", "[151.25,-33.5]", "151.25;-33.5"})
  void aPlaceMayBeInOneCell(String cell) throws IOException {
    assertThat(Read.of(folder, "time,where\n1,\"" + cell + "\"").json())
        .singleElement()
        .asString()
        .contains("\"lat\":-33.5,\"lon\":151.25");
  }

  @Test
  void nestedKeysAreReadByTheirLastParts() throws IOException {
    String log =
        "{\"head\":{\"timestamp\":5,\"mmsi\":\"7\"},\"fix\":{\"latitude\":40.5,\"lng\":8.5,\"sog\":3600}}\n";
    assertThat(Read.of(folder, log).json())
        .singleElement()
        .asString()
        .contains("\"target\":\"7\"", "\"lat\":40.5,\"lon\":8.5,\"speed\":1852");
    String two = "{\"time\":5,\"from\":{\"lat\":1.5,\"lon\":2},\"to\":{\"lat\":3.5,\"lon\":4}}\n";
    assertThatThrownBy(() -> Read.of(folder, two)).hasMessageContaining("--column lat=");
    assertThat(read(two, Map.of("lat", "to.lat", "lon", "to.lon"), Map.of(), null).values(Row.LAT))
        .containsExactly(3.5);
    assertThat(Read.of(folder, "{\"time\":5,\"x\":1,\"y\":2,\"meta\":{\"lat\":3}}\n").json())
        .singleElement()
        .asString()
        .doesNotContain("lat");
  }

  @Test
  void ordinaryLogsThatResembleFaultyOnesAreReadAsTheyStand() throws IOException {
    String polls =
        table(
            "timestamp,mmsi,lat,lon,departure_time",
            900,
            i -> at(i / 300 * 60) + "," + i % 300 + ",40,8," + at(-i % 300 * 99));
    assertThat(Read.of(folder, polls).times()).startsWith(at(0), at(0)).endsWith(at(120));
    assertThat(Read.of(folder, table("time,fix,lat,lon", 9, i -> at(i) + ",0,40,8")).rows)
        .hasSize(9);
    assertThat(
            Read.of(folder, "{\"time\":1,\"x\":1,\"y\":2,\"features\":[{\"rcs\":3}]}\n".repeat(2))
                .values(Row.Y))
        .containsExactly(2.0, 2.0);
    Read plot =
        Read.of(
            folder,
            "{\"time\":1,\"radar_info\":{\"id\":\"r\"},\"at\":{\"x\":1,\"y\":2},\"gyro\":{\"x\":7}}\n");
    assertThat(plot.values(Row.X)).containsExactly(1.0);
    assertThat(plot.targets()).containsOnlyNulls();
  }
}
