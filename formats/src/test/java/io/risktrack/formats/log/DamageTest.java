package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.formats.InputException;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.record.Columns;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DamageTest {
  private static final ReadOptions DATED =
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

  @TempDir Path folder;

  static Stream<Arguments> logs() throws IOException {
    List<Arguments> logs = new ArrayList<>();
    for (String name : List.of("ais.csv", "patrol.rep", "radar.nmea", "radar.pcap")) {
      logs.add(Arguments.of(name, Files.readAllBytes(Read.SAMPLES.resolve(name))));
    }
    String line =
        "{\"time\":\"2021-05-04T07:54:51.6Z\",\"target\":\"a\",\"x\":1.5,\"more\":{\"b\":[1]}}";
    logs.add(Arguments.of("json lines", (line + "\n").repeat(30).getBytes(UTF_8)));
    logs.add(
        Arguments.of(
            "json array",
            ("[" + (line + ",\n").repeat(30) + line + "]").getBytes(StandardCharsets.UTF_16)));
    for (ReceiverLogsTest.Form form : ReceiverLogsTest.Form.values()) {
      logs.add(Arguments.of(form.name(), form.log(ReceiverLogsTest.places(3), -1).getBytes(UTF_8)));
    }
    logs.add(
        Arguments.of(
            "ais",
            IntStream.range(1, 40)
                .mapToObj(
                    i ->
                        Nmea.tag(1_660_046_400 + i) + Nmea.vdm(Nmea.position(1, i, i, i, i)) + "\n")
                .collect(Collectors.joining())
                .getBytes(UTF_8)));
    logs.add(Arguments.of("gzip", Read.gzip(Files.readAllBytes(Read.SAMPLES.resolve("ais.csv")))));
    logs.add(
        Arguments.of(
            "raw asterix", HexFormat.of().parseHex("30000dd0010200008001004000".repeat(40))));
    logs.add(
        Arguments.of(
            "debrief sensors",
            (Files.readString(Read.SAMPLES.resolve("patrol.dsf"))
                    + Files.readString(Read.SAMPLES.resolve("patrol.rep")))
                .getBytes(UTF_8)));
    return logs.stream();
  }

  /** A file may be refused whole, as when its header is hit. Nothing else may be thrown. */
  @ParameterizedTest(name = "{0}")
  @MethodSource("logs")
  @Timeout(60)
  void cutAndCorruptedLogsGiveRejectsAndNeverACrash(String name, byte[] sound) throws IOException {
    int whole = Read.of(folder, DATED, sound).rows.size();
    long rows = 0;
    long rejects = 0;
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      byte[] damaged =
          Arrays.copyOf(sound, seed % 2 == 0 ? random.nextInt(sound.length) + 1 : sound.length);
      for (int hits = random.nextInt(6); hits > 0; hits--) {
        damaged[random.nextInt(damaged.length)] =
            random.nextBoolean() ? (byte) random.nextInt() : sound[random.nextInt(sound.length)];
      }
      try {
        Read read = Read.of(folder, DATED, damaged);
        read.rejects.forEach(new RecordWriter(false)::reject);
        rows += read.json().size();
        rejects += read.rejects.size();
      } catch (InputException refused) {
        assertThat(refused).hasMessageContaining("log0");
      }
    }
    assertThat(rejects).as(name).isPositive();
    assertThat(rows).isGreaterThan(20L * whole);
  }
}
