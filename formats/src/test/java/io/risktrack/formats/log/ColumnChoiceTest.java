package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.risktrack.formats.InputException;
import io.risktrack.formats.record.Row;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnChoiceTest {
  @TempDir Path folder;

  /**
   * A table of a boat that goes north at 5.6 m/s. A row is formatted with its number, its second,
   * its latitude and its longitude.
   */
  private Read table(String header, String row) throws IOException {
    return Read.of(
        folder,
        IntStream.range(0, 6)
            .mapToObj(i -> String.format(Locale.ROOT, row, 100 + i, 10 * i, 57 + 0.0005 * i, -3.25))
            .collect(Collectors.joining("\n", header.isEmpty() ? "" : header + "\n", "\n")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
              id,vehicle_id,timestamp,latitude,longitude,bearing | %d,B2,2022-08-09 12:00:%02d,%s,%s,1
              target,t,recorded_time,lat,lon | B2,%2$d,2022-08-09T12:00:%2$02dZ,%3$s,%4$s
              target,time,Y,X | B2,2022-08-09T12:00:%2$02dZ,%3$s,%4$s
              MMSI,BaseDateTime,LAT,LON,SOG,COG,Heading,VesselName,CallSign | B2,2022-08-09T12:00:%2$02d,%3$s,%4$s,10.8,0,511,X,Y
              `# Timestamp,Type of mobile,MMSI,Latitude,Longitude,SOG,COG` | 09/08/2022 12:00:%2$02d,Class A,B2,%3$s,%4$s,10.8,0
              mmsi;date_time_utc;lon;lat;sog;cog | B2;2022-08-09 12:00:%2$02d;%4$s;%3$s;10.8;0
              ssvid,seg_id,timestamp,lat,lon,speed,course | B2,s,2022-08-09 12:00:%2$02d UTC,%3$s,%4$s,10.8,0
              event-id,visible,timestamp,location-long,location-lat,tag-local-identifier,individual-local-identifier | %1$d,true,2022-08-09 12:00:%2$02d.000,%4$s,%3$s,9,B2
              `` | {"now":16600464%2$02d,"hex":"B2","track":0.5,"nav_modes":[],"lat":%3$s,"lon":%4$s}
          `` | {"mmsi":"B2","msgtime":"2022-08-09T12:00:%2$02d+00:00","latitude":%3$s,"longitude":%4$s}
          """)
  void peoplesExportsGiveTheBoat(String header, String row) throws IOException {
    Read read = table(header, row);
    assertThat(read.targets()).hasSize(6).containsOnly("B2");
    assertThat(read.times()).endsWith("2022-08-09T12:00:50Z");
    assertThat(read.rows.get(0).values())
        .containsEntry(Row.LAT, 57.0)
        .containsEntry(Row.LON, -3.25)
        .doesNotContainKey(Row.BEARING);
  }

  @Test
  void metresStayMetres() throws IOException {
    assertThat(table("target,time,x,y", "a,%2$d,%2$d,40").values(Row.X)).endsWith(50.0);
  }

  @Test
  void theAccountNamesWhatWasUsedAndIgnored() throws IOException {
    assertThat(table("MMSI,time,lat,lon,colour", "7,%2$d,%3$s,%4$s,red").account.lines())
        .singleElement()
        .asString()
        .endsWith(
            "read as a table, with target from \"MMSI\", time, lat, lon. Ignored: \"colour\"");
  }

  @Test
  void aPlaceWithABearingAcrossItsMotionIsQueried() throws IOException {
    assertThat(table("target,time,Easting,Northing,Azimuth", "a,%2$d,5000%1$d,5000000,200").notes)
        .singleElement()
        .asString()
        .contains("--column sensor_x=Easting");
  }

  @Test
  void valuesThatMeanNoFixAreRejects() throws IOException {
    Read read =
        Read.of(
            folder,
            "mmsi,time,lat,lon\n1,0,57,179\n1,1,57,181\n1,2,91,179\n1,3,0,0\n1,4,57,179.001\n");
    assertThat(read.rejectedLines()).containsExactly(3L, 4L, 5L);
  }

  @Test
  void aTableOfClockTimesCrossesMidnightForEachTarget() throws IOException {
    Read read =
        Read.of(
            folder,
            Read.dated(Map.of(), Double.NaN),
            "target,time,x,y\na,23:59:58,0,0\na,00:00:01,9,0\nb,23:59:59,0,0\nb,00:00:02,9,0\n"
                .getBytes(UTF_8));
    assertThat(read.times())
        .containsExactly(
            "2022-08-09T23:59:58Z",
            "2022-08-10T00:00:01Z",
            "2022-08-09T23:59:59Z",
            "2022-08-10T00:00:02Z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<?xml version='1.0'?><kml xmlns='x'></kml> | KML",
        "{\"type\":\"FeatureCollection\",\"features\":[]} | GeoJSON",
        "BZh91AY&SY | bzip2"
      })
  void aRefusalNamesTheFormat(String start, String name) {
    assertThatThrownBy(() -> Read.of(folder, start))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(name);
  }
}
