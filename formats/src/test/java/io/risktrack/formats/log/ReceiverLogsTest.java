package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReceiverLogsTest {
  private static final long NOON = 1_660_046_400;
  private static final int COUNT = 40;

  @TempDir Path folder;

  /**
   * A format: its start, its end, what parts its records, and a record from a time, a latitude and
   * a longitude.
   */
  enum Form {
    SBS(
        "",
        "",
        "\n",
        "MSG,3,1,1,ABC123,1,%1$tY/%1$tm/%1$td,%1$tT.000,,,,1000,,,%2$s,%3$s,,,0,0,0,0"),
    SNAPSHOTS(
        "",
        "",
        "\n",
        "{\"now\":%1$ts.5,\"aircraft\":[{\"hex\":\"abc123\",\"mlat\":[],\"alt_baro\":1000,\"lat\":%2$s,\"lon\":%3$s,\"seen_pos\":0.5},{\"hex\":\"a1\"}]}"),
    TIME_LAST(
        "",
        "",
        "\n",
        "{\"ac\":[{\"hex\":\"abc123\",\"alt_geom\":1000,\"lat\":%2$s,\"lon\":%3$s}],\"now\":%1$ts000}"),
    TRACE(
        "{\"icao\":\"abc123\",\"timestamp\":0,\"trace\":[",
        "]}",
        ",\n",
        "[%1$ts,%2$s,%3$s,1000,null,null,0,0,{\"a\":[1]}]"),
    OPENSKY(
        "{\"time\":1,\"states\":[",
        "]}",
        ",\n",
        "[\"abc123\",\"X\",\"Y\",%1$ts,0,%3$s,%2$s,304.8,false,null,null]"),
    GPX(
        "<?xml version=\"1.0\"?><gpx><metadata><name>no</name></metadata><trk><!-- <name>no</name>"
            + " --><name><![CDATA[ABC]]>&#49;23</name><trkseg>",
        "</trkseg></trk></gpx>",
        "\n",
        "<trkpt lat='%2$s'"
            + " lon=\"%3$s\"><ele>304.8</ele><time>%1$tFT%1$tTZ</time><name>no</name></trkpt>");

    private final String start;
    private final String end;
    private final String separator;
    private final String pattern;

    Form(String start, String end, String separator, String pattern) {
      this.start = start;
      this.end = end;
      this.separator = separator;
      this.pattern = pattern;
    }

    String log(double[][] places, int damaged) {
      return IntStream.range(0, places.length)
          .mapToObj(
              i ->
                  String.format(
                      Locale.ROOT,
                      pattern,
                      Instant.ofEpochSecond(NOON + i).atZone(ZoneOffset.UTC),
                      i == damaged ? "5x" : places[i][0],
                      places[i][1]))
          .collect(Collectors.joining(separator, start, end));
    }
  }

  static double[][] places(long seed) {
    Random random = new Random(seed);
    return Stream.generate(
            () -> new double[] {random.nextDouble(-90, 90), random.nextDouble(-180, 180)})
        .limit(COUNT)
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @EnumSource
  void anyPlaceComesBackHoweverTheFileWasSaved(Form form) throws IOException {
    double[][] places = places(form.name().length());
    String log = form.log(places, -1);
    Read read = Read.of(folder, log);
    assertThat(read.rejects).isEmpty();
    assertThat(read.targets()).hasSize(COUNT).containsOnly("ABC123");
    for (int i = 0; i < COUNT; i++) {
      Row row = read.rows.get(i);
      assertThat(row.time()).isEqualTo((NOON + i) * Times.SECOND);
      assertThat(new double[] {row.get(Row.LAT), row.get(Row.LON), row.get(Row.ALTITUDE)})
          .containsExactly(places[i][0], places[i][1], 304.8);
    }
    for (byte[] saved :
        List.of(
            log.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16),
            log.replace("\n", "\r").getBytes(UTF_8),
            log.toUpperCase(Locale.ROOT).getBytes(UTF_8),
            log.toLowerCase(Locale.ROOT).replace("[abc]", "[ABC]").getBytes(UTF_8),
            Read.gzip(log.getBytes(UTF_8)))) {
      assertThat(Read.of(folder, ReadOptions.NONE, saved).json()).isEqualTo(read.json());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aDamagedRecordIsOneRejectWithItsLine(Form form) throws IOException {
    Read read = Read.of(folder, form.log(places(1), 17));
    assertThat(read.rejectedLines()).containsExactly(18L);
    assertThat(read.rows).hasSize(COUNT - 1);
  }

  @ParameterizedTest
  @EnumSource(names = {"SBS", "SNAPSHOTS", "GPX"})
  void aLineThatBreaksOffCostsOnlyItself(Form form) throws IOException {
    List<String> lines = new ArrayList<>(form.log(places(2), -1).lines().toList());
    lines.set(9, lines.get(9).substring(0, 78));
    Read read = Read.of(folder, String.join("\n", lines));
    assertThat(read.rejectedLines()).containsExactly(10L);
    assertThat(read.rows).hasSize(COUNT - 1);
  }

  @Test
  void aSnapshotsRepeatedPositionIsSkipped() throws IOException {
    String snapshot =
        "{\"now\":%d,\"aircraft\":[{\"hex\":\"abc123\",\"lat\":5,\"lon\":6,\"seen_pos\":%s}]}";
    assertThat(
            Read.of(folder, snapshot.formatted(NOON, 0.3) + snapshot.formatted(NOON + 1, 1.4)).rows)
        .hasSize(1);
  }

  @Test
  void gpxTakesNoEntityFromOutside() throws IOException {
    Path secret = Files.writeString(folder.resolve("secret"), "hidden");
    Read read =
        Read.of(
            folder,
            "<!DOCTYPE gpx [<!ENTITY e SYSTEM \""
                + secret.toUri()
                + "\">]><gpx><wpt lat='1' lon='1'/><trk><name>&e;&amp;</name>"
                + "<trkpt lat='1' lon='2'><time>2022-08-09T12:00:00Z</time></trkpt></trk></gpx>");
    assertThat(read.targets()).containsExactly("&e;&");
    assertThat(read.account.skipped()).containsOnlyKeys("GPX waypoints");
  }

  @Test
  void debriefsZeroRangeIsNoneAndItsThirdKindHasAccuracies() throws IOException {
    Read read =
        Read.of(
            folder,
            """
            220809 120000 OWN @A 57 00 00 N 003 00 00 W 0 10 0
            220809 121000 OWN @A 57 01 00 N 003 00 00 W 0 10 0
            ;SENSOR: 220809 120100 OWN @A NULL 80 0000 TAIL a
            ;sensor3: 220809 120200 OWN @A NULL 81 2.5 150 0.1 1000 TAIL a
            ;NARRATIVE: 220809 120300 OWN all quiet
            """);
    assertThat(read.rows.get(2).values())
        .containsOnlyKeys(Row.BEARING, Row.SENSOR_LAT, Row.SENSOR_LON);
    assertThat(read.rows.get(3).values())
        .containsAllEntriesOf(
            Map.of(
                "bearing",
                81.0,
                "bearing_sigma",
                2.5,
                "frequency",
                150.0,
                "frequency_sigma",
                0.1,
                "range",
                914.4));
    assertThat(read.rows.get(3).get(Row.SENSOR_VY)).isCloseTo(1856.0 / 600, within(0.01));
    assertThat(read.account.skipped()).containsOnlyKeys("Debrief NARRATIVE");
  }

  @Test
  void aCallsignGoesWithItsAircraftsPositions() throws IOException {
    String when = "2022/08/09,12:00:00.000,2022/08/09,12:00:00.000";
    Read read =
        Read.of(
            folder,
            "MSG,1,1,1,4CA7A8,1,%s,RYR12AB ,,,,,,,,,,,0\nMSG,3,1,1,4CA7A8,1,%1$s,,35000,,,51.5,-0.5,,,0,,0,0\n"
                .formatted(when),
            """
            {"now":1660046400,"aircraft":[{"hex":"4ca7a9","flight":"EIN4C   ","lat":51.5,"lon":-0.5}]}
            """);
    assertThat(read.rows)
        .extracting(row -> row.texts().get("callsign"))
        .containsExactly("RYR12AB", "EIN4C");
  }

  @Test
  void readsbsPortNamesItsAircraftAndSaysHowTheyWerePlaced() throws IOException {
    String line =
        "{\"now\":1646370000,\"hex\":\"%s\",\"type\":\"%s\",\"track\":7,\"lat\":40,\"lon\":8}\n";
    Read read =
        Read.of(
            folder,
            line.formatted("aa01", "adsb_icao")
                + line.formatted("aa02", "mlat")
                + line.formatted("~aa03", "tisb_other"));
    assertThat(read.targets()).containsExactly("AA01", "AA02", "~AA03");
    assertThat(read.rows).extracting(Row::sensor).containsExactly("adsb", "mlat", "tisb");
  }

  @Test
  void aGeometricHeightIsTakenWhereThereIsOne() throws IOException {
    String trace =
        "{\"icao\":\"aa01\",\"timestamp\":1646370000,\"trace\":[[0,40,8,900,1,1,0,0,null,\"adsb_icao\",1000]]}";
    String sbs =
        "MSG,3,1,1,AA01,1,2022/03/04,05:00:00,2022/03/04,05:00:00,,1000H,,,40,8,,,0,,0,0\n";
    assertThat(Read.of(folder, trace, sbs).values(Row.ALTITUDE)).containsExactly(304.8, 304.8);
  }
}
