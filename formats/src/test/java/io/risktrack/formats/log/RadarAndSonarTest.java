package io.risktrack.formats.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.routing.Routed;
import io.risktrack.formats.text.Times;
import io.risktrack.sensor.Place;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Collectors;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RadarAndSonarTest {
  @TempDir Path folder;

  private static String sentences(String... bodies) {
    return Arrays.stream(bodies)
        .map(body -> "$%s*%02X\r\n".formatted(body, body.chars().reduce(0, (a, b) -> a ^ b)))
        .collect(Collectors.joining());
  }

  @Test
  void nmeaGivesTheRightPlacesAcrossMidnight() throws IOException {
    Read read =
        Read.of(
            folder,
            sentences(
                    "GPGGA,235958,5000.000,N,00100.000,W,1,8,1,0,M,,,,",
                    "HCHDG,100,2,E,12,W",
                    "RATTM,07,1.0,10.0,R,,,T,,,N,,T,")
                + "\\c:1620172799*00\\"
                + sentences("GPRMC,235959,A,5000.000,N,00100.000,W,0,0,040521,,", "GPGSV,1,1,0")
                + sentences("RATTM,07,2.0,350.0,T,,,T,,,K,,T,,000001.50,A").replace("350", "351")
                + "2021-05-05 00:00:02 "
                + sentences(
                    "HEHDT,355,T",
                    "RATTM,07,2.0,5.0,R,,,T,,,K,,T,,000002.50,A",
                    "RATTM,08,1,1,T,,,T,,,N,,L,,000003,A"));
    assertThat(read.rejectedLines()).containsExactly(6L);
    assertThat(read.rejects.get(0).message()).contains("checksum");
    assertThat(read.skipped).isEqualTo(6);
    assertThat(read.rows)
        .extracting(row -> Times.format(row.time()))
        .containsExactly("2021-05-04T23:59:58Z", "2021-05-05T00:00:02.500Z");
    Model model =
        new ModelText(
                "m.yaml",
                "motion: {type: constant-velocity, noise: 1}\n"
                    + "sensors: {radar: {type: range-bearing, sigma: {bearing: 1, range: 1}}}\n"
                    + "origin: {lat: 50.3, lon: -2}")
            .parse();
    double[][] expected = {{100, 1852}, {0, 2000}};
    for (int i = 0; i < 2; i++) {
      Reading reading = Routed.of(model, read.rows.get(i)).readings.get(0);
      Place place = reading.place().toward(reading.values()[0], reading.values()[1]);
      Frame.LatLon found = model.frame().unproject(place.x(), place.y());
      GeodesicData truth = Geodesic.WGS84.Direct(50, -1, expected[i][0], expected[i][1]);
      assertThat(Geodesic.WGS84.Inverse(found.lat(), found.lon(), truth.lat2, truth.lon2).s12)
          .isLessThan(0.1);
    }
  }

  @Test
  void nmeaWithNoDateAsksForOne() {
    assertThatThrownBy(
            () ->
                Read.of(
                    folder,
                    sentences("GPGLL,5000.0,N,00100.0,W,120000,A", "RATTM,07,1,1,T,,,T,,,N,,T,")))
        .hasMessageContaining("--date");
  }

  @Test
  void aDebriefSensorLineTakesItsVesselsPlaceFromAnotherFile() throws IOException {
    Read read =
        Read.of(
            folder,
            ";SENSOR2: 100112 120030.5 \"HMS X\" @A NULL 252.85 106.83 50 1000 TA held on TA\n"
                + ";NARRATIVE: 100112 120000 X hello\n"
                + ";SENSOR: 100112 130000 \"HMS X\" @A NULL 10 NULL TA\n",
            "20100112 120000 \"HMS X\" @A 60 00 00 S 179 59 00 E 0 0 0\n"
                + "100112\t120101\t\"HMS X\"\t@A\t60 30 00 S 179 59 00 W NULL NULL NULL\n"
                + "700112 1201 X\n");
    assertThat(read.rejectedLines()).containsExactly(3L, 3L);
    assertThat(read.skipped).isEqualTo(1);
    Row contact = read.rows.get(0);
    assertThat(contact.target()).isEqualTo("HMS X/TA");
    assertThat(Times.format(contact.time())).isEqualTo("2010-01-12T12:00:30.500Z");
    assertThat(contact.get(Row.SENSOR_LAT)).isCloseTo(-60.25, within(1e-9));
    assertThat(Math.abs(contact.get(Row.SENSOR_LON))).isCloseTo(180, within(1e-9));
    assertThat(contact.values())
        .containsEntry(Row.RANGE, 914.4)
        .containsEntry(Row.AMBIGUOUS_BEARING, 106.83);
  }

  /**
   * A block of category 034, then one of 048 with every kind of variable item and a negative level.
   */
  private static final byte[] BLOCKS =
      HexFormat.of()
          .parseHex(
              "220004ff"
                  + "300000"
                  + "f7330504"
                  + "19c9"
                  + "000080"
                  + "4100"
                  + "01004000"
                  + "3ffc"
                  + "c00102"
                  + "01aabbccddeeff0011"
                  + "f00d"
                  + "0100"
                  + "800001"
                  + "030000");

  @Test
  void rawAsterixIsReadPastItsVariableItems() throws IOException {
    byte[] blocks = BLOCKS.clone();
    blocks[6] = (byte) (blocks.length - 4);
    assertThatThrownBy(() -> Read.of(folder, ReadOptions.NONE, blocks))
        .hasMessageContaining("--date");
    Read read =
        Read.of(
            folder,
            new ReadOptions(
                Columns.STANDARD,
                null,
                null,
                LocalDate.of(2021, 5, 4),
                null,
                null,
                null,
                false,
                Double.NaN),
            blocks);
    assertThat(read.rejects).isEmpty();
    assertThat(read.skipped).isEqualTo(1);
    assertThat(read.json().get(0))
        .startsWith(
            "{\"time\":\"2021-05-04T00:00:01Z\",\"target\":\"25/201/13\",\"sensor\":\"25/201\",\"bearing\":90.0,\"flight_level\":-1.0");
    assertThat(read.rows.get(0).get(Row.SLANT_RANGE)).isEqualTo(1852);
  }

  @Test
  void pcapngGivesWhatPcapDoes() throws IOException {
    byte[] pcap = Files.readAllBytes(Read.SAMPLES.resolve("radar.pcap"));
    ByteBuffer in = ByteBuffer.wrap(pcap).order(ByteOrder.LITTLE_ENDIAN).position(24);
    ByteBuffer out = ByteBuffer.allocate(2 * pcap.length);
    out.putInt(0x0a0d0d0a)
        .putInt(28)
        .putInt(0x1a2b3c4d)
        .putInt(0x10000)
        .putLong(-1)
        .putInt(28)
        .putInt(1)
        .putInt(20)
        .putInt(0x10000)
        .putInt(0)
        .putInt(20);
    while (in.hasRemaining()) {
      long micros = in.getInt() * Times.SECOND + in.getInt();
      byte[] packet = new byte[(int) in.getLong()];
      in.get(packet);
      int padded = (packet.length + 3) / 4 * 4;
      out.putInt(6)
          .putInt(32 + padded)
          .putInt(0)
          .putLong(micros)
          .putInt(packet.length)
          .putInt(packet.length)
          .put(Arrays.copyOf(packet, padded))
          .putInt(32 + padded);
    }
    assertThat(Read.of(folder, ReadOptions.NONE, Arrays.copyOf(out.array(), out.position())).json())
        .hasSize(24)
        .isEqualTo(Read.of(folder, ReadOptions.NONE, pcap).json());
  }

  @Test
  void debriefsDatesAndTimesMayLackTheirLeadingZeros() throws IOException {
    assertThat(Read.of(folder, "50102 705.5 IVY @C 40 30 0 N 8 15 0 E 90 6 0\n").times())
        .containsExactly("2005-01-02T00:07:05.500Z");
  }
}
