package io.risktrack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A guessed model takes its scales from the log, and is held against sense. */
class GuessTest {
  @TempDir Path folder;

  private final Random random = new Random(3);

  private Path table(String name, String header, int rows, IntFunction<String> row)
      throws IOException {
    return Files.writeString(
        folder.resolve(name),
        header + "\n" + IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n")));
  }

  private static Place circling(int step) {
    return new Place(2500, 2500).toward(3.0 * step, 900);
  }

  private List<JsonNode> estimates(Object... arguments) throws IOException {
    Cli.replay(folder.resolve("out"), arguments);
    return Cli.records(folder.resolve("out/estimates.jsonl"));
  }

  private static double state(JsonNode estimate, String name) {
    return estimate.get("state").get(name).asDouble();
  }

  /** The raw error of a range and a bearing is 37 m, and that of a cut of two bearings is more. */
  @ParameterizedTest
  @CsvSource({"0.001, true", "1000, true", "0.001, false", "1000, false"})
  void aSceneOfAnySizeIsTrackedBetterThanItIsMeasured(double size, boolean ranged)
      throws IOException {
    Path log =
        table(
            "log.csv",
            "time,target,sensor,sensor_x,sensor_y,bearing,range",
            300,
            i -> {
              Place from = new Place(i % 2 == 0 ? 0 : 5000, 0);
              Place to = Vectors.plus(circling(i / 2), -1, from);
              return "%d,a,s%d,%s,0,%s,%s"
                  .formatted(
                      i / 2 * 4,
                      i % 2,
                      size * from.x(),
                      Angles.compass(Angles.bearing(to.x(), to.y()) + 0.5 * random.nextGaussian()),
                      ranged ? size * (Vectors.length(to) + 20 * random.nextGaussian()) : "");
            });
    Path truth =
        table(
            "truth.csv",
            "time,target,x,y",
            150,
            i -> 4 * i + ",a," + size * circling(i).x() + "," + size * circling(i).y());
    assertThat(
            Cli.replay(folder.resolve("out"), log, "--truth", truth).at("/score/rms").asDouble()
                / size)
        .isBetween(1.0, 37.0);
  }

  @Test
  void fixesThatAreHoursApartMakeOneTrack() throws IOException {
    Path log =
        table(
            "log.csv",
            "time,target,x,y",
            15,
            i -> 14_400 * i + ",a,0," + (7200 * i + 200 * random.nextGaussian()));
    assertThat(state(estimates(log).get(14), "vy")).isCloseTo(0.5, within(0.05));
  }

  @Test
  void oneWildFixIsARejectAndARealMoveIsFollowed() throws IOException {
    List<JsonNode> track =
        estimates(
            table(
                "log.csv",
                "time,target,x,y",
                60,
                i ->
                    20 * i
                        + ",a,"
                        + (100 * i + 4 * random.nextGaussian())
                        + ","
                        + (i == 20 || i >= 40 ? 2000 : 0)));
    assertThat(state(track.get(20), "y")).isCloseTo(0, within(10.0));
    assertThat(state(track.get(41), "y")).isCloseTo(2000, within(10.0));
    assertThat(Cli.records(folder.resolve("out/rejects.jsonl"))).hasSize(2);
  }

  @Test
  void oneFastTargetAmongManySlowOnesPassesTheGate() throws IOException {
    Path log =
        table(
            "log.csv",
            "time,target,x,y",
            600,
            i ->
                i / 30 * 10
                    + ",t"
                    + i % 30
                    + ","
                    + i / 30 * (i % 30 == 0 ? 1500 : 20)
                    + ","
                    + 500 * (i % 30));
    assertThat(Cli.replay(folder.resolve("out"), log).get("used").asInt()).isEqualTo(600);
  }

  @Test
  void aSharedNameIsRefusedWithAdviceThatWorks() throws IOException {
    Path log =
        table(
            "log.csv",
            "time,mmsi,unit,x,y",
            80,
            i ->
                2 * i
                    + ",1234,"
                    + i % 2
                    + ","
                    + (12 * i + random.nextGaussian())
                    + ","
                    + 4000 * (i % 2));
    assertThat(Cli.run("replay", log, "--out", folder.resolve("out")).err())
        .contains("share that name", "--column target=HEADING");
    assertThat(
            Cli.replay(folder.resolve("out"), log, "--column", "target=unit")
                .get("targets")
                .asInt())
        .isEqualTo(2);
  }

  @Test
  void twoRadarsAreAlignedToEachOther() throws IOException {
    Path log =
        table(
            "log.csv",
            "time,sensor,sensor_x,sensor_y,bearing,range",
            240,
            i -> {
              int radar = i / 2 % 2;
              Place to =
                  new Place(
                      1000 + 1500 * (i % 2) + 5 * (i / 2) - 3000 * radar, 2500 + 900 * (i % 2));
              return "%d,r%d,%d,0,%s,%s"
                  .formatted(
                      i / 2,
                      radar,
                      3000 * radar,
                      Angles.compass(
                          Angles.bearing(to.x(), to.y())
                              + 2.5 * radar
                              + 0.2 * random.nextGaussian()),
                      Vectors.length(to) + 8 * random.nextGaussian());
            });
    assertThat(Cli.replay(folder.resolve("out"), log).get("targets").asInt()).isEqualTo(2);
  }

  @Test
  void degreesWinOverAGridThatStandsBesideThem() throws IOException {
    Path log =
        table(
            "log.csv",
            "time,target,easting,northing,lat,lon",
            5,
            i -> i + ",a,436000,4483000,40.5,8.25");
    assertThat(estimates(log).get(0).get("lat").asDouble()).isCloseTo(40.5, within(1e-6));
  }

  @Test
  void senselessResultsFailAGuessAndWarnOfAGivenModel() throws IOException {
    Path log =
        table("log.csv", "time,mmsi,lat,lon", 40, i -> i + ",244000001," + (40 + i * 0.005) + ",8");
    Cli guessed = Cli.run("replay", log, "--out", folder.resolve("out"));
    assertThat(guessed.status()).isNotZero();
    assertThat(guessed.err()).contains("faster than is likely").doesNotContain("risktrack tune");
    assertThat(
            Cli.ok(
                    "replay",
                    log,
                    "--model",
                    folder.resolve("out/model.yaml"),
                    "--out",
                    folder.resolve("again"))
                .err())
        .contains("faster than is likely");
  }

  @Test
  void anAircraftDoesNotGoToItsMirrorImageAfterAGap() throws IOException {
    Path log =
        table(
            "log.csv",
            "time,target,sensor,sensor_x,sensor_y,sensor_z,range",
            5 * 40,
            i -> {
              int step = i / 5;
              Place receiver = Place.ORIGIN.toward(72.0 * (i % 5), 40_000);
              // It dives, and levels off while it is unheard.
              Place aircraft = new Place(150.0 * step, 3000, 6000 - 150 * Math.min(step, 20));
              return "%d,a,r%d,%s,%s,0,%s"
                  .formatted(
                      5 * step + (step > 20 ? 250 : 0),
                      i % 5,
                      receiver.x(),
                      receiver.y(),
                      Vectors.length(Vectors.plus(aircraft, -1, receiver))
                          + 5 * random.nextGaussian());
            });
    Path model =
        Files.writeString(
            folder.resolve("m.yaml"),
            """
            motion: {type: constant-velocity, dimensions: 3, noise: 0.1}
            sensors: {"*": {type: range, sigma: 5}}
            prior: {speed: 100, height: [0, 12000]}
            """);
    assertThat(estimates(log, "--model", model))
        .hasSizeGreaterThan(35)
        .allMatch(estimate -> state(estimate, "z") > 2000);
  }

  @Test
  void exportsSuitOtherToolsAndNothingWritesOverThem() throws IOException {
    Path out = folder.resolve("out");
    Path log =
        table(
            "log.csv",
            "time,target,sensor_lat,sensor_lon,bearing,range",
            9,
            i -> 1e9 + i * 0.5 + ",a,40,8,30,9000");
    Cli.replay(out, log, "--smooth", "--format", "csv,geojson");
    assertThat(Files.readAllLines(out.resolve("smoothed.csv")).subList(1, 10))
        .allMatch(line -> line.indexOf(',') == 27);
    assertThat(Double.parseDouble(Cli.table(out.resolve("estimates.csv")).get(0).get("cov_x_y")))
        .isNegative();
    JsonNode point =
        Cli.JSON.readTree(out.resolve("smoothed.geojson").toFile()).at("/features/0/properties");
    assertThat(point.get("ellipse_bearing").asDouble()).isCloseTo(120, within(0.5));
    assertThat(point.get("ellipse_major").asDouble())
        .isGreaterThan(point.get("ellipse_minor").asDouble());
    assertThat(
            Cli.replay(folder.resolve("again"), out.resolve("estimates.geojson"))
                .get("used")
                .asInt())
        .isEqualTo(9);

    assertThat(
            Cli.run("replay", out.resolve("estimates.geojson"), "--format", "geojson", "--out", out)
                .err())
        .contains("overwritten");
    assertThat(Cli.run("report", out, "--out", out.resolve("alerts.jsonl")).err())
        .contains("overwrite");
    assertThat(
            Cli.run(
                    "tune",
                    log,
                    "--model",
                    out.resolve("model.yaml"),
                    "--out",
                    out.resolve("model.yaml"))
                .err())
        .contains("overwrite");
  }

  @Test
  void tuneDoesNotTakeRepeatedValuesForAPerfectSensor() throws IOException {
    Path log =
        table(
            "log.csv", "time,target,x,y", 300, i -> 10 * i + ",a," + (900 + i / 100 * 4) + ",700");
    Path model =
        Files.writeString(
            folder.resolve("m.yaml"),
            "motion: {type: constant-velocity, noise: 0.1}\n"
                + "sensors: {fix: {type: position, sigma: 10}}");
    assertThat(Cli.ok("tune", log, "--model", model, "--out", folder.resolve("t.yaml")).err())
        .contains("lower bound");
    assertThat(folder.resolve("t.yaml")).content().contains("sigma: 2}", "noise: 0.00001");
  }

  @Test
  void aModelThatIsNestedTooDeepIsRefused() throws IOException {
    assertThat(
            Cli.run(
                    "check",
                    Files.writeString(folder.resolve("m.yaml"), "motion: " + "[".repeat(20_000)))
                .err())
        .contains("m.yaml:1", "64 deep");
  }

  /** The job leaves the reader of workbooks out, and the commands must still have it. */
  @Test
  void aDamagedWorkbookIsRefusedAsOne() throws IOException {
    Path book = folder.resolve("log.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(book))) {
      zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
    }
    assertThat(Cli.run("convert", book).err()).contains("the workbook is damaged");
  }

  @Test
  void estimatesThatAreThinnedAreNotTakenForTracksThatEnd() throws IOException {
    Path log = table("log.csv", "time,target,x,y", 200, i -> 30 * i + ",a," + 90 * i + ",700");
    assertThat(estimates(log, "--interval", 1000)).hasSize(6);
  }
}
