package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.risktrack.formats.InputException;
import io.risktrack.formats.record.Row;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One voyage in each form that holds logs. */
class ArchivesTest {
  private static final String TABLE =
      "time,target,lat,lon\n"
          + "2022-03-04T05:00:00Z,ivy,40.5,8.25\n"
          + "2022-03-04T05:00:30.5Z,ivy,40.6,8.25\n";

  @TempDir Path folder;

  private static byte[] zip(Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> entry : new TreeMap<>(entries).entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] bytes(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }

  private Read assertIsTheVoyage(byte[] file) throws IOException {
    Read read = Read.of(folder, ReadOptions.NONE, file);
    assertThat(read.rejects).isEmpty();
    assertThat(read.times()).containsExactly("2022-03-04T05:00:00Z", "2022-03-04T05:00:30.500Z");
    assertThat(read.targets()).containsOnly("ivy");
    assertThat(read.values(Row.LAT)).containsExactly(40.5, 40.6);
    assertThat(read.values(Row.LON)).containsOnly(8.25);
    return read;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        {'type':'FeatureCollection','features':[
         {'type':'Feature','properties':{'time':'2022-03-04T05:00:00Z','target':'ivy'},'geometry':{'type':'Point','coordinates':[8.25,40.5]}},
         {'geometry':{'coordinates':[8.25,40.6],'type':'Point'},'properties':{'time':'2022-03-04T05:00:30.5Z','target':'ivy'},'type':'Feature'},
         {'type':'Feature','properties':null,'geometry':{'type':'Polygon','coordinates':[[[0,0],[1,1],[1,0],[0,0]]]}}]}\
        """,
        """
        {'type':'Feature','properties':{'name':'ivy','coordTimes':['2022-03-04T05:00:00Z','2022-03-04T05:00:30.5Z']},
         'geometry':{'type':'LineString','coordinates':[[8.25,40.5,3],[8.25,40.6,3]]}}\
        """,
        """
         {'ships':[{'target':'ivy','fixes':[{'time':1646370000,'at':[8.25,40.5]},
        {'time':1646370030.5,'at':[8.25,40.6],'heard':[{'by':'a'},{'by':'b'}]}]}]}\
        """,
        """
          <?xml version='1.0'?><kml xmlns:gx='g'><Document><name>day</name><Placemark><name>ivy</name>
        <TimeSpan><begin>2022-03-04T04:00:00Z</begin></TimeSpan><gx:Track>
          <when>2022-03-04T05:00:00Z</when><when>2022-03-04T05:00:30.5Z</when>
          <gx:coord>8.25 40.5 0</gx:coord><gx:coord>8.25 40.6 0</gx:coord></gx:Track></Placemark></Document></kml>\
        """,
        """
        <kml><Folder><name>ivy</name>
        <Placemark><name>1</name><TimeStamp><when>2022-03-04T05:00:00Z</when></TimeStamp><Point><coordinates>8.25,40.5</coordinates></Point></Placemark>
        <Placemark><name>2</name><TimeSpan><begin>2022-03-04T05:00:30.5Z</begin></TimeSpan><Point><coordinates> 8.25,40.6 </coordinates></Point></Placemark>
        <Placemark><LineString><coordinates>8.25,40.5 8.25,40.6</coordinates></LineString></Placemark></Folder></kml>\
        """
      })
  void geoJsonKmlAndWrappedListsAreReadAloneAndZipped(String text) throws IOException {
    assertIsTheVoyage(bytes(text));
    assertIsTheVoyage(zip(Map.of("doc", bytes(text))));
  }

  @Test
  void aZipsOtherFilesAreNamedAndPassedOver() throws IOException {
    Read read =
        assertIsTheVoyage(
            zip(
                Map.of(
                    "a/log.csv",
                    bytes(TABLE),
                    "README.txt",
                    bytes("Our voyage."),
                    "__MACOSX/a/._log.csv",
                    new byte[9])));
    assertThat(read.notes).singleElement().asString().contains("README.txt");
  }

  @Test
  void aWorkbooksDatesAreToldByTheirFormat() throws IOException {
    String relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    Function<String, String> text = word -> "<c t='inlineStr'><is><t>" + word + "</t></is></c>";
    String header =
        Stream.of("time", "target", "lat", "lon").map(text).collect(Collectors.joining());
    BiFunction<Integer, String, String> row =
        (number, lat) ->
            "<row r='%d'><c s='1'><v>%s</v></c>%s<c><v>%s</v></c><c><v>8.25</v></c></row>"
                .formatted(
                    number,
                    44_624 + (5 * 3600 + 30.5 * (number - 3)) / 86_400,
                    text.apply("ivy"),
                    lat);
    String type = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    assertIsTheVoyage(
        zip(
            Map.of(
                "[Content_Types].xml",
                    bytes(
                        "<Types><Override PartName='/xl/workbook.xml' ContentType='%ssheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='%1$sstyles+xml'/></Types>"
                            .formatted(type)),
                "xl/workbook.xml",
                    bytes(
                        "<workbook xmlns:r='"
                            + relations
                            + "'><sheets><sheet name='Log' sheetId='1'"
                            + " r:id='r1'/></sheets></workbook>"),
                "xl/_rels/workbook.xml.rels",
                    bytes(
                        "<Relationships><Relationship Id='r1'"
                            + " Target='worksheets/sheet1.xml'/></Relationships>"),
                "xl/styles.xml",
                    bytes(
                        "<styleSheet><cellXfs><xf numFmtId='0'/><xf"
                            + " numFmtId='22'/></cellXfs></styleSheet>"),
                "xl/worksheets/sheet1.xml",
                    bytes(
                        "<worksheet><sheetData><row r='2'>"
                            + header
                            + "</row>"
                            + row.apply(3, "40.5")
                            + row.apply(4, "40.600000000000001")
                            + "</sheetData></worksheet>"))));
  }

  @Test
  void whatIsCutTooDeepOrTooLargeIsRefused() throws IOException {
    byte[] whole = zip(Map.of("log.csv", bytes(TABLE)));
    Map<String, byte[]> refusals =
        Map.of(
            "cut short", Arrays.copyOf(whole, whole.length / 2),
            "nested only 2 deep", zip(Map.of("a", zip(Map.of("b", whole)))),
            "200 times", zip(Map.of("zeros", new byte[65 << 20])),
            "1,000 deep",
                bytes("{'type':'FeatureCollection','features':[{'a':" + "[".repeat(20_000)));
    refusals.forEach(
        (why, file) ->
            assertThatThrownBy(() -> Read.of(folder, ReadOptions.NONE, file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(why));
  }
}
