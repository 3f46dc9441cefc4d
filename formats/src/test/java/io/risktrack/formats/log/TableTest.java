package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.risktrack.formats.InputException;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.RecordSplitter;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  private static final String CLEAN =
      "time,target,bearing,range\n"
          + "2021-05-24T07:54:51.5Z,007,-9.5,1852\n"
          + "2021-05-24T19:00:00Z,Båt,360,926\n";
  private static final List<String> EXPECTED =
      List.of(
          "{\"time\":\"2021-05-24T07:54:51.500Z\",\"target\":\"007\",\"bearing\":-9.5,\"range\":1852.0}",
          "{\"time\":\"2021-05-24T19:00:00Z\",\"target\":\"Båt\",\"bearing\":360.0,\"range\":926.0}");

  @TempDir Path folder;

  private static String times(String first, String second) {
    return CLEAN.replace("2021-05-24T07:54:51.5Z", first).replace("2021-05-24T19:00:00Z", second);
  }

  private static ReadOptions options(Columns columns, String zone, String format) {
    return new ReadOptions(
        columns,
        zone == null ? null : ZoneId.of(zone),
        format,
        null,
        null,
        null,
        null,
        false,
        Double.NaN);
  }

  static Stream<String> spellings() {
    String lines = String.join("\n", EXPECTED);
    return Stream.of(
        CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.strip(),
        CLEAN.replace(',', ';').replace('.', ','),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(",", "  "),
        CLEAN.replace(",", " , "),
        CLEAN
            .replace(",", "\",\"")
            .replace("\n", "\"\n\"")
            .transform(text -> '"' + text.substring(0, text.length() - 1)),
        "Radar log, time in UTC\n\n" + CLEAN.replace("\n", "\n,,,\n\n"),
        "sep=,\n" + CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("1852", "\"1,852.0\"").replace("-9", "\u22129").replace("007", "=\"007\""),
        "RANGE (nm),Azimuth_deg,Track ID,Timestamp\n"
            + "1,-9.5,007,2021-05-24 07:54:51.500\n"
            + "0.5,360°,Båt,2021/05/24 19:00\n",
        "date,time,mmsi,bearing,range_km,note\n"
            + "24.05.2021,07:54:51.5,007,-9.5,1.852,\"two\n"
            + "lines\"\n"
            + "24.05.2021,19:00,Båt,360,0.926,\n",
        CLEAN.replace("range\n", "range\n,,[deg],nm\n").replace("1852", "1").replace("926", "0.5"),
        "date,time,callsign,bearing,range,track\n"
            + "20210524,075451.5,007,-9.5,1852,\n"
            + "20210524,190000,Båt,360,926,\n",
        times("1621842891.5", "1621882800"),
        times("1621842891500", "1621882800000"),
        times("2021-05-24T09:54:51.5+02:00", "2021-05-24 14:00:00 -0500"),
        times("24/05/2021 07:54:51.5", "24/05/21 19:00"),
        times("5/24/2021 7:54:51.5 AM", "5/24/2021 7:00 PM"),
        times("24-May-2021 07:54:51.5 UTC", "\"Mon, 24 May 2021 19:00:00 GMT\""),
        times("\"May 24, 2021 07:54:51.5\"", "20210524T190000Z"),
        lines,
        lines.replace("\n", "\n\ufeff\n"),
        "date,time,target,bearing,range\n"
            + "2021-05-24,075451.5,007,-9.5,1852\n"
            + "2021-05-24,190000,Båt,360,926\n",
        "[" + lines.replace("\n", ",") + "]",
        "[\n" + lines.replace("\n", ",\n").replace(",\"", ",\n  \"") + "\n]\n",
        lines.replace("{", "{\n  ").replace("1852.0", "\"1852\"").replace("target", "Target"));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void anyOrdinarySpellingGivesTheCleanFilesResult(String text) throws IOException {
    Read read = Read.of(folder, text);
    assertThat(read.rejects).isEmpty();
    assertThat(read.json()).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-32LE, true",
    "windows-1252, false"
  })
  void anyOrdinaryEncodingDoesToo(String charset, boolean marked) throws IOException {
    for (String text : List.of(CLEAN, String.join("\n", EXPECTED))) {
      byte[] bytes = ((marked ? "\ufeff" : "") + text).getBytes(Charset.forName(charset));
      assertThat(Read.of(folder, ReadOptions.NONE, Read.gzip(bytes)).json()).isEqualTo(EXPECTED);
      assertThat(Read.of(folder, ReadOptions.NONE, bytes).notes)
          .hasSize(charset.startsWith("windows") ? 1 : 0);
    }
  }

  @Test
  void flagsSayWhatTheFileDoesNot() throws IOException {
    Columns columns =
        Columns.of(
            Map.of("time", "When", "target", "Hull", "range", "How far"), Map.of("range", "nm"));
    byte[] log =
        "When,Hull,id,bearing,How far\n24 05 2021 08h54:51.5,007,1,-9.5,1\n".getBytes(UTF_8);
    assertThat(
            Read.of(folder, options(columns, "Europe/London", "dd MM yyyy HH'h'mm:ss"), log).json())
        .containsExactly(EXPECTED.get(0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time,x\\n03/04/2021 10:00,1 | --time-format dmy
          time,x\\n1,"1,234" | --decimal
          time (local),x\\n2021-01-01 10:00,1 | --time-zone
          Time (BST),x\\n2021-06-01 10:00,1 | --time-zone
          Time (UTC+2),x\\n2021-06-01 10:00,1 | --time-zone
          time,mmsi,icao,x\\n1,2,3,4 | --column target=NAME
          time,range (cubits)\\n1,2 | --unit range=UNIT
          when,x\\n1,2 | --column time=NAME
          time,x\\n45376.375,1\\n45376.37503,2 | --time-format excel
          """)
  void whatIsAmbiguousIsRefusedWithTheFlagThatSettlesIt(String text, String flag) {
    assertThatThrownBy(() -> Read.of(folder, text.replace("\\n", "\n")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("log0")
        .hasMessageContaining(flag);
  }

  @Test
  void aHemisphereCountsInItsOwnColumnAndMustSuitItsField() throws IOException {
    Read read = Read.of(folder, "time,lat,N/S,lon,E/W\n0,50.5,S,1.5,E\n0,1.5W,,50.5N,\n");
    assertThat(read.json()).singleElement().asString().endsWith("\"lat\":-50.5,\"lon\":1.5}");
    assertThat(read.rejects).hasSize(1);
  }

  @Test
  void aGivenDateServesSecondsOfTheDayAndWarnsOfMidnight() throws IOException {
    ReadOptions dated =
        new ReadOptions(
            Columns.STANDARD,
            null,
            null,
            LocalDate.of(2024, 3, 25),
            null,
            null,
            null,
            false,
            Double.NaN);
    Read read = Read.of(folder, dated, "time,x\n86399,1\n00:00:01,2\n235958,3\n".getBytes(UTF_8));
    assertThat(read.json().get(0)).contains("2024-03-25T23:59:59Z");
    assertThat(read.notes).singleElement().asString().contains("crosses midnight");
    assertThat(read.rejects)
        .singleElement()
        .extracting(Reject::message)
        .asString()
        .contains("HHmmss");
  }

  @Test
  void aBadRowIsARejectWithItsLineAndTheRestIsUsed() throws IOException {
    Read read =
        Read.of(
            folder,
            "time,target,x\n"
                + "1,a,1\n"
                + "2021-02-30 10:00,a,1\n"
                + "3,a,fast\n"
                + "4,\"a,1\n"
                + "5,a,1,1\n"
                + ",a,1\n"
                + "7,a,1e999\n"
                + "8,a,"
                + "9".repeat(RecordSplitter.LONGEST)
                + "\n9,a,1\n");
    assertThat(read.rejectedLines()).containsExactly(3L, 4L, 5L, 6L, 7L, 8L, 9L);
    assertThat(read.rejects.get(6).reason()).isEqualTo(Reject.Reason.TOO_LARGE);
    assertThat(read.rejects.get(6).source().text()).hasSize(SourceRecord.LONGEST);
    assertThat(read.rows).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"time_local\":\"2021-05-04 09:00\",\"x\":1}",
        "time,x\n21-05-04 07:54,1",
        "date,time,x\n2021-05-04,754,1"
      })
  void aTimeThatCouldBeMisreadIsAReject(String text) throws IOException {
    assertThat(Read.of(folder, text).rejects)
        .singleElement()
        .extracting(Reject::message)
        .asString()
        .contains("--time-");
  }

  @Test
  void aLocalTimeThatHappensTwiceIsARejectAndMicrosecondsAreKept() throws IOException {
    Read read =
        Read.of(
            folder,
            options(Columns.STANDARD, "Europe/London", null),
            "time,x\n2021-10-31 01:30,1\n1620114891.000001,1\n".getBytes(UTF_8));
    assertThat(read.rejects)
        .singleElement()
        .extracting(Reject::message)
        .asString()
        .contains("happens twice");
    assertThat(read.rows.get(0).time()).isEqualTo(1_620_114_891_000_001L);
  }
}
