package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.formats.record.Row;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarineRadarTest {
  private static final String MOORED = "$GPRMC,093000,A,5700.000,N,00300.000,W,0.0,0.0,090822,,,A";
  private static final String NORTHBOUND = MOORED.replace("0.0,0.0", "19.44,0.0");

  @TempDir Path folder;

  private static String ttm(String bearing, String status, String time) {
    return "$RATTM,07,2.0," + bearing + ",0.0,0.0,T,1.0,5.0,N,," + status + ",," + time + ",A";
  }

  @ParameterizedTest
  @ValueSource(strings = {"$HETHS,300.0,A", "$RAOSD,300.0,A,10.0,W,5.0,W,,,N", "$HEHDT,300.0,T"})
  void aRelativeBearingTakesTheHeadingAndABlankUnitIsTrue(String heading) throws IOException {
    Read read =
        Read.of(
            folder,
            Nmea.lines(
                MOORED,
                heading,
                "$HCHDG,12.0,,,,",
                ttm("80,R", "T", "093000"),
                ttm("80,", "T", "093001")));
    assertThat(read.values(Row.BEARING)).containsExactly(20.0, 80.0);
  }

  @Test
  void ownPlaceIsCarriedForwardUntilTheFixIsTooOld() throws IOException {
    Read read =
        Read.of(
            folder,
            Nmea.lines(
                NORTHBOUND,
                ttm("0,T", "T", "093030"),
                ttm("0,T", "T", "093500"),
                NORTHBOUND.replace("093000", "093600"),
                "$GPRMC,093630,V,,,,,,,090822,,,N",
                ttm("0,T", "T", "")));
    assertThat((read.rows.get(0).get(Row.SENSOR_LAT) - 57) * 111_360).isCloseTo(300, within(0.5));
    assertThat(read.rejectedLines()).containsExactly(3L, 6L);
  }

  @Test
  void aLoggersStampsMoveTheGpsTimeOnAndAStoppedClockIsRefused() throws IOException {
    String report = Nmea.checked(ttm("0,T", "T", "")) + "\n";
    assertThat(
            Read.of(
                    folder,
                    "2022-08-09T10:30:00Z " + Nmea.lines(MOORED) + "2022-08-09T10:30:04Z " + report)
                .times())
        .containsExactly("2022-08-09T09:30:04Z");
    assertThat(Read.of(folder, Nmea.lines(MOORED) + report.repeat(5)).rejectedLines())
        .containsExactly(5L, 6L);
  }

  @Test
  void aLostTargetEndsOnceAndTllIsReadWhereTtmIsSilent() throws IOException {
    Read read =
        Read.of(
            folder,
            Nmea.lines(
                MOORED,
                ttm("0,T", "T", "093000"),
                "$RATLL,07,5702.0,N,00300.0,W,,093000,T,",
                "$RATLL,08,5730.0,N,00315.0,W,,093000,T,",
                ttm("0,T", "L", "093003"),
                ttm("0,T", "L", "093006")));
    assertThat(read.json().subList(1, read.rows.size()))
        .containsExactly(
            "{\"time\":\"2022-08-09T09:30:00Z\",\"target\":\"08\",\"sensor\":\"tll\",\"lat\":57.5,\"lon\":-3.25}",
            "{\"time\":\"2022-08-09T09:30:03Z\",\"target\":\"07\",\"sensor\":\"radar\",\"end\":true}");
  }

  @Test
  void aShoreRadarHasNoPlaceAndAGpsAloneIsItsOwnTarget() throws IOException {
    Read shore =
        Read.of(
            folder,
            Read.dated(Map.of(), Double.NaN),
            Nmea.lines(ttm("10,T", "T", "235959"), ttm("10,T", "T", "000002")).getBytes(UTF_8));
    assertThat(shore.times()).containsExactly("2022-08-09T23:59:59Z", "2022-08-10T00:00:02Z");
    assertThat(shore.rows).noneMatch(row -> row.mentions(Row.SENSOR_LAT));
    assertThat(
            Read.of(
                    folder,
                    Nmea.lines(
                        MOORED,
                        "$GPGGA,093000,5700.0,N,00300.0,W,1,08",
                        "$GPGGA,093001,0000.0,N,00000.0,E,1,00"))
                .targets())
        .containsExactly("own-ship");
  }

  @Test
  void aWeekRolloverIsMendedEvenBeforeTheRightDateComes() throws IOException {
    Read read =
        Read.of(
            folder,
            Nmea.lines(
                MOORED.replace("090822", "241202"),
                ttm("0,T", "T", "093000"),
                "$GPZDA,093001,09,08,2022,,",
                ttm("0,T", "T", "093002")));
    assertThat(read.times()).containsExactly("2022-08-09T09:30:00Z", "2022-08-09T09:30:02Z");
    assertThat(read.notes).singleElement().asString().contains("rolled over");
  }

  @Test
  void eachRadarNumbersItsOwnTargets() throws IOException {
    String fix = Nmea.lines("$GPRMC,080000,A,5700.0,N,00100.0,E,0.0,0.0,090822,,,A");
    String report = Nmea.lines("$RATTM,07,2.0,45.0,T,,,T,,,N,,T,,080001,A");
    String log =
        fix + Nmea.checked("\\s:bow") + "\\" + report + Nmea.checked("\\s:stern") + "\\" + report;
    assertThat(Read.of(folder, log).targets()).containsExactly("07", "stern/07");
  }

  @Test
  void aCompassTakesOverFromAGyroThatStops() throws IOException {
    String fix = "$GPRMC,0800%s,A,5700.0,N,00100.0,E,9.0,0.0,090822,2.0,E,A";
    String report = "$RATTM,07,2.0,10.0,R,,,T,,,N,,T,,,A";
    String log =
        Nmea.lines(
            fix.formatted("00"),
            "$HEHDT,100.0,T",
            "$HCHDG,90.0,,,,",
            report,
            fix.formatted("10"),
            "$HCHDG,130.0,,,,",
            report);
    assertThat(Read.of(folder, log).values(Row.BEARING)).containsExactly(110.0, 142.0);
  }
}
