package io.risktrack.it;

import static io.risktrack.support.OpenPage.HOSTILE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.support.OpenPage;
import io.risktrack.support.OpenPage.Shape;
import io.risktrack.support.Programs;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.sf.geographiclib.Geodesic;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The report in headless Chromium, beside the replay's own files. Skipped with no Chromium. */
class ReportIT {
  private static final String POSITIONS =
      """
      motion: {type: constant-velocity, noise: 0.001}
      sensors: {gps: {type: position, sigma: 10}}
      """;

  private static OpenPage page;
  @TempDir Path folder;

  @BeforeAll
  static void launch() {
    page = OpenPage.launch();
  }

  @AfterAll
  static void quit() {
    if (page != null) {
      page.close();
    }
  }

  @AfterEach
  void thereWasNoErrorAndNoRequest() {
    assertThat(page.complaints()).isEmpty();
    assertThat(page.requests()).noneMatch(address -> address.matches("(http|ws).*"));
    assertThat(page.browser().getTitle()).isNotEqualTo("hacked");
  }

  private Path log(String name, String heading, int steps, IntFunction<String> rows)
      throws IOException {
    return Files.write(
        folder.resolve(name + ".csv"),
        Stream.concat(Stream.of(heading), IntStream.range(0, steps).mapToObj(rows)).toList());
  }

  private Path replay(String name, String model, Object... more) throws IOException {
    Path file = Files.writeString(folder.resolve(name + ".yaml"), model);
    Programs.cli(
        Stream.concat(
                Stream.of("replay", "--model", file, "--out", folder.resolve(name)),
                Stream.of(more))
            .toArray());
    return folder.resolve(name);
  }

  private Path simulate(String name, String more, Object... simulation) throws IOException {
    Path log = folder.resolve(name + "-log");
    Programs.cli(
        Stream.concat(Stream.of("simulate", "--out", log), Stream.of(simulation)).toArray());
    return replay(
        name,
        Files.readString(log.resolve("model.yaml")) + more,
        log.resolve("measurements.csv"),
        "--truth",
        log.resolve("truth.csv"));
  }

  private Path open(int width, Object... replays) {
    Path report = folder.resolve("report.html");
    Programs.cli(Stream.concat(Stream.of("report", "--out", report), Stream.of(replays)).toArray());
    page.open(report.toUri().toString(), width);
    return report;
  }

  /** The records of a file that hold some text. */
  private static List<JsonNode> records(Path replay, String file, String text) throws IOException {
    try (Stream<String> lines = Files.lines(replay.resolve(file + ".jsonl"))) {
      return new ObjectMapper()
          .readerFor(JsonNode.class)
          .<JsonNode>readValues(
              lines.filter(line -> line.contains(text)).collect(Collectors.joining("\n")))
          .readAll();
    }
  }

  private static JsonNode last(List<JsonNode> records) {
    return records.get(records.size() - 1);
  }

  private static Place place(JsonNode record) {
    JsonNode flat = record.has("state") ? record.get("state") : record;
    return record.has("lat")
        ? new Place(record.get("lon").asDouble(), record.get("lat").asDouble())
        : new Place(flat.get("x").asDouble(), flat.get("y").asDouble());
  }

  private static double geodesic(Place from, Place to) {
    return Geodesic.WGS84.Inverse(from.y(), from.x(), to.y(), to.x()).s12;
  }

  private static void assertErrors(
      List<JsonNode> estimates, List<JsonNode> truth, ToDoubleBiFunction<Place, Place> distance) {
    double[] errors =
        IntStream.range(0, estimates.size())
            .mapToDouble(i -> distance.applyAsDouble(place(estimates.get(i)), place(truth.get(i))))
            .toArray();
    assertThat(page.number("Error")).isCloseTo(errors[errors.length - 1], withinPercentage(0.6));
    assertThat(page.number("RMS error"))
        .isCloseTo(
            Math.sqrt(Arrays.stream(errors).map(error -> error * error).average().orElseThrow()),
            withinPercentage(0.6));
    assertThat(page.fact("RMS error")).endsWith("over " + errors.length + " estimates");
    assertThat(page.number("Speed"))
        .isCloseTo(last(estimates).get("speed").asDouble(), withinPercentage(0.6));
    assertThat(page.number("Course"))
        .isCloseTo(last(estimates).get("course").asDouble(), within(0.1));
  }

  @Test
  void aWorldwideLogHasTrueDistancesErrorsAndPlaces() throws Exception {
    Random noise = new Random(1);
    DoubleFunction<IntFunction<String>> voyages =
        sigma ->
            k ->
                "%d,north,%s,%s\n%1$d,pacific,%s,%s"
                    .formatted(
                        20 * k,
                        60 + sigma * noise.nextGaussian(),
                        5 + 0.0025 * k,
                        -17 + sigma * noise.nextGaussian(),
                        Angles.wrap(179.95 + 0.001 * k, 360));
    Path replay =
        replay(
            "world",
            POSITIONS + "origin: per-track",
            log("log", "time,target,lat,lon", 101, voyages.apply(1e-4)),
            "--truth",
            log("truth", "time,target,lat,lon", 101, voyages.apply(0)));
    open(1400, replay);
    for (String ship : List.of("pacific", "north")) {
      page.choose(ship);
      List<JsonNode> estimates = records(replay, "estimates", ship);
      Place end = place(last(estimates));
      assertErrors(estimates, records(replay, "truth", ship), ReportIT::geodesic);
      assertThat(page.fact("Place"))
          .isEqualTo(
              Display.format(
                  "%.5f° %s, %.5f° %s",
                  Math.abs(end.y()),
                  end.y() < 0 ? "S" : "N",
                  Math.abs(end.x()),
                  end.x() < 0 ? "W" : "E"));
      assertThat(page.number("Start to end"))
          .isCloseTo(geodesic(place(estimates.get(0)), end), withinPercentage(0.6));
      assertThat(page.map())
          .filteredOn(shape -> shape.points().size() == 101)
          .isNotEmpty()
          .allMatch(track -> track.longestLeg() < 20);
    }
    String[] bar = page.text(".leaflet-control-scale-line").split(" ", -1);
    double metresOfAPixel =
        1000
            * Double.parseDouble(bar[0])
            / page.find(".leaflet-control-scale-line").getSize().width;
    assertThat(metresOfAPixel * page.pixel(0, 5, 60).distance(page.pixel(0, 5.25, 60)))
        .isCloseTo(13_950, withinPercentage(2));
    assertThat(page.labels()).contains("60°N");
  }

  @Test
  void aThinnedReplayKeepsItsErrorsItsEndAndEveryAlert() throws Exception {
    Path replay = simulate("large", "", "--targets", 2000, "--steps", 80, "--manoeuvres", 0.5);
    assertThat(Files.size(open(1400, replay))).isLessThan(20_000_000);
    assertThat(page.text(".about .note")).contains("of 160,000 estimates");
    assertThat(page.text("h2.open"))
        .startsWith(Display.format("%,d alerts", records(replay, "alerts", "\"raised\"").size()));
    assertThat(page.text("#now")).startsWith("2024-01-01 00:01:19");
    for (String target : List.of("t0007", "t1999")) {
      page.choose(target);
      assertErrors(
          records(replay, "estimates", target), records(replay, "truth", target), Place::distance);
    }
    page.find("#back").click();
    page.find("#back").click();
    int step = Integer.parseInt(page.fact("Estimate of").substring(6, 8)) + 60;
    assertThat(step).isLessThan(77);
    assertThat(page.number("Error"))
        .isCloseTo(
            place(records(replay, "estimates", "t1999").get(step))
                .distance(place(records(replay, "truth", "t1999").get(step))),
            withinPercentage(0.6));
    page.find("#search").clear();
    page.find("#search").sendKeys("t19");
    page.await("#matches", "20 of 100 matches");
  }

  @Test
  void aRawTrackHasItsOwnBearingsAndShipAndABuoyItsOffsetsAndRecord() throws Exception {
    Path replay =
        simulate(
            "field", "", "--scenario", "field", "--stations", 25, "--steps", 60, "--compass", 2);
    open(1400, replay);
    assertThat(page.text(".scores")).contains("Time held within 25 m");
    assertThat(page.labels()).filteredOn(text -> text.startsWith("buoy")).hasSize(25);
    page.choose("T1");
    List<JsonNode> own = records(replay, "measurements", "\"T1\"");
    Set<Place> heard = new HashSet<>();
    own.forEach(
        detection ->
            heard.add(
                page.pixel(
                    0,
                    detection.get("sensor_x").asDouble(),
                    detection.get("sensor_y").asDouble())));
    List<Shape> rays =
        page.map().stream()
            .filter(shape -> shape.kind().equals("line") && shape.points().size() == 5)
            .toList();
    assertThat(rays).allMatch(ray -> heard.stream().anyMatch(ray::touches));
    assertThat(heard)
        .hasSizeBetween(3, 15)
        .filteredOn(buoy -> rays.stream().noneMatch(ray -> ray.touches(buoy)))
        .hasSizeLessThan(2);
    assertThat(page.labels())
        .anyMatch(text -> text.startsWith("start "))
        .anyMatch(text -> text.startsWith("end "));
    Place end = place(last(records(replay, "estimates", "\"T1\"")));
    assertThat(page.number("Error"))
        .isLessThan(300)
        .isCloseTo(
            end.distance(
                place(last(records(replay, "truth", '"' + page.fact("Nearest truth") + '"')))),
            withinPercentage(0.6));
    assertThat(page.text(".charts")).contains("Error, m");

    String buoy = last(own).get("sensor").asText();
    page.holding(".facts .link", buoy).click();
    assertThat(page.number("Offset: bearing"))
        .isCloseTo(
            last(records(replay, "sensors", buoy)).at("/offset/bearing").asDouble(),
            withinPercentage(0.6));
    assertThat(page.fact("Coverage")).isEqualTo("out to 6 km");
    assertThat(page.text(".charts")).contains("Learnt offset in bearing", "95% band");
    List<JsonNode> detections = records(replay, "measurements", buoy);
    Map<String, List<Shape>> dots =
        page.waterfall().stream()
            .filter(shape -> shape.kind().equals("dot"))
            .collect(Collectors.groupingBy(Shape::colour));
    assertThat(dots.get("#a9b4bf"))
        .hasSize((int) detections.stream().filter(each -> !each.has("track")).count());
    assertThat(dots.get("#8450c4"))
        .hasSize(
            (int)
                detections.stream()
                    .filter(each -> each.path("track").asText().equals("T1"))
                    .count())
        .isSortedAccordingTo(Comparator.comparingDouble(dot -> dot.points().get(0).y()));
  }

  @Test
  void everyShipOfTheSolentHasAMarkAndTheChosenOneIsInView() throws Exception {
    Path log = Programs.ROOT.resolveSibling("shared/data/solent/ais.csv");
    assumeTrue(Files.exists(log), "the recording is not here");
    Path replay = folder.resolve("solent");
    Programs.cli("replay", log, "--out", replay);
    open(1400, replay);
    Map<String, Place> ships = new HashMap<>();
    records(replay, "estimates", "")
        .forEach(estimate -> ships.put(estimate.get("target").asText(), place(estimate)));
    List<Shape> drawn = page.map();
    List<Shape> marks =
        drawn.stream()
            .filter(shape -> shape.points().size() == 1 && !shape.colour().equals("#a9b4bf"))
            .toList();
    assertThat(ships.values())
        .hasSize(91)
        .map(at -> page.pixel(0, at.x(), at.y()))
        .allMatch(pixel -> marks.stream().anyMatch(mark -> mark.touches(pixel)));
    List<Rectangle2D> names =
        drawn.stream().filter(shape -> ships.containsKey(shape.text())).map(ReportIT::box).toList();
    assertThat(names)
        .hasSizeGreaterThan(10)
        .allMatch(name -> names.stream().filter(name::intersects).count() == 1);
    page.choose("235003665");
    assertThat(page.marks(ships.get("235003665").x(), ships.get("235003665").y())).isTrue();
    assertThat(page.text(".leaflet-control-scale-line")).endsWith("0 m");
    assertThat(page.fact("Speed")).endsWith(" kn");
  }

  private static Rectangle2D box(Shape text) {
    Rectangle2D box = new Rectangle2D.Double();
    box.setFrameFromDiagonal(
        text.points().get(0).x(),
        text.points().get(0).y(),
        text.points().get(1).x(),
        text.points().get(1).y());
    return box;
  }

  @Test
  void theGuessFromAFirstBearingIsNoPartOfATracksLine() throws Exception {
    Path replay =
        replay(
            "staggered",
            """
            motion: {type: constant-velocity, noise: 0.001}
            prior: {type: first-measurement, speed: 1, range: [100, 9000]}
            filter: {type: range-bank}
            sensors:
              west: {type: bearing, at: [-1000, 0], sigma: 0.5}
              south: {type: bearing, at: [0, -1000], sigma: 0.5}
            """,
            log(
                "log",
                "time,target,sensor,bearing",
                20,
                k -> k + (k % 2 == 0 ? ",ship,west,90" : ",ship,south,0")));
    Place guess = place(records(replay, "estimates", "").get(0));
    assertThat(guess.distance(Place.ORIGIN)).isGreaterThan(500);
    open(1400, replay);
    assertThat(page.map())
        .filteredOn(shape -> shape.kind().equals("line") && shape.points().size() > 10)
        .isNotEmpty()
        .noneMatch(line -> line.touches(page.pixel(0, guess.x(), guess.y())));
  }

  @Test
  void aTrackThatTimesOutIsTwoPiecesAndItsChartsZoomTogether() throws Exception {
    open(
        1400,
        replay(
            "gap",
            POSITIONS,
            log(
                "log",
                "time,target,x,y",
                60,
                k ->
                    "%d,ship,%d,0"
                        .formatted(10 * k + (k < 30 ? 0 : 700), 50 * k + (k < 30 ? 0 : 20_000)))));
    assertThat(page.fact("Track")).endsWith("in 2 pieces");
    assertThat(page.map())
        .filteredOn(shape -> shape.kind().equals("line"))
        .allMatch(line -> line.longestLeg() < 100);
    assertThat(
            page.browser()
                .executeScript(
                    "return page.panes[0].charts.plots.every(({data}) => data.slice(1).every((line)"
                        + " => line[30] == null && line[31] != null))"))
        .isEqualTo(true);
    assertThat(page.texts(".chart output"))
        .contains("5 m/s at 00:21:30")
        .allMatch(text -> text.matches(".+(m|m/s|°).* at 00:21:30"));
    new Actions(page.browser()).dragAndDropBy(page.find(".u-over"), 100, 0).perform();
    assertThat(
            (List<?>)
                page.browser()
                    .executeScript(
                        "return [...new Set(page.panes[0].charts.plots.map(({scales}) =>"
                            + " scales.x.max - scales.x.min))]"))
        .singleElement()
        .matches(seconds -> ((Number) seconds).doubleValue() < 600);
  }

  @Test
  void replaysOfOtherModelsAndOriginsShowTheSameTarget() throws Exception {
    IntFunction<String> ships =
        k -> "%d,s%d,%s,%s".formatted(k / 6000, k % 6000, 50 + k % 6000 * 1e-4, -1 + k % 77 * 0.01);
    Path log = log("log", "time,target,lat,lon", 12_000, ships);
    Path longer =
        log(
            "longer",
            "time,target,lat,lon",
            18_000,
            k -> k < 12_000 || k % 6000 >= 5000 ? ships.apply(k) : "");
    open(
        1400,
        replay("one", POSITIONS + "origin: {lat: 50, lon: -1}", log),
        replay("two", POSITIONS + "origin: {lat: 51, lon: 1}", longer));
    for (int ship : new int[] {1234, 5998}) {
      page.choose("s" + ship);
      assertThat(page.texts(".name")).containsExactly("s" + ship, "s" + ship);
      assertThat(page.text(".facts")).contains("Model\none", "Model\ntwo");
      assertThat(List.of(0, 1))
          .allMatch(pane -> page.shows(pane, -1 + ship % 77 * 0.01, 50 + ship * 1e-4));
    }
  }

  @Test
  void aFusedPictureShowsWhoIsWhoAndWhyAZoneWarnedByKeyboardOnAPhone() throws Exception {
    Path log =
        log(
            "log",
            "time,target,sensor,x,y,name",
            120,
            k ->
                "%d,123,ais,%d,0,%s\n%1$d,,radar,%2$d,0,\n%1$d,,radar,%2$d,3000,"
                        .formatted(k, 8 * k, HOSTILE)
                    + (k == 9 ? "\n<b>bad</b>" : ""));
    Path replay =
        replay(
            "harbour",
            """
            motion: {type: constant-velocity, noise: 0.001}
            sensors: {ais: {type: position, sigma: 5}, radar: {type: position, sigma: 10}}
            association: {fuse: true}
            attributes: [name]
            zones: [{name: "<i>reef</i>", circle: {at: [945, 0], radius: 100}, within: 30}]
            """,
            log);
    open(360, replay);
    assertThat(
            page.browser()
                .executeScript(
                    "return [...document.querySelectorAll('html, header, .panels')].every((node) =>"
                        + " node.scrollWidth <= 360)"))
        .isEqualTo(true);
    assertThat(page.texts(".targets li")).hasSize(3).element(1).asString().endsWith("no identity");
    assertThat(page.map())
        .anyMatch(shape -> shape.text().matches("T\\d") && shape.colour().equals("#c2700a"));

    Actions keys = new Actions(page.browser());
    for (int tabs = 0; !page.text(":focus").contains("could enter"); tabs++) {
      assertThat(tabs).isLessThan(30);
      keys.sendKeys(Keys.TAB).perform();
    }
    keys.sendKeys(Keys.ENTER).perform();
    JsonNode alert = records(replay, "alerts", "could enter").get(0);
    assertThat(page.text(".story"))
        .contains(alert.get("message").asText(), "<i>reef</i>", "None of its estimates");
    assertThat(page.text("#now")).contains(alert.get("time").asText().substring(11, 19));
    assertThat(page.text(".name")).startsWith(HOSTILE);
    assertThat(List.of(page.fact("Identity"), page.fact("name"), page.fact("Fed by")))
        .containsExactly("123", HOSTILE, "ais\nradar");
    Place crossing = place(alert.get("path").get(alert.get("path").size() - 1));
    Place pixel = page.pixel(0, crossing.x(), crossing.y());
    assertThat(page.map())
        .anyMatch(
            line ->
                line.colour().equals(OpenPage.RED)
                    && line.points().size() > 1
                    && line.touches(pixel));
    assertThat(page.labels()).contains("<i>reef</i>");
    keys.sendKeys(Keys.TAB, Keys.ENTER).perform();
    assertThat(page.text(".story")).contains("It was inside at 00:01:46");
    keys.sendKeys(Keys.ESCAPE).perform();
    assertThat(page.texts(".detail")).isEmpty();
    page.find(".rejects summary").sendKeys(Keys.ENTER);
    assertThat(page.text(".rejects")).contains("<b>bad</b>");
    page.find("#search").sendKeys("onerror");
    page.await("#matches", HOSTILE);
    keys.sendKeys(Keys.ARROW_DOWN, Keys.ENTER).perform();
    assertThat(page.fact("Identity")).isEqualTo("123");
  }

  @Test
  void aRawTrackIsComparedWithItsOwnShipAndASettledErrorIsTheReplays() throws Exception {
    Path truth =
        log(
            "truth",
            "time,target,x,y",
            60,
            k -> "%d,near,%d,0\n%1$d,far,%2$d,50000".formatted(k, 5 * k));
    Path raw =
        replay(
            "raw",
            POSITIONS + "association: {}",
            log("raw", "time,x,y", 60, k -> "%d,%d,0\n%1$d,%2$d,50000".formatted(k, 5 * k)));
    Path named =
        replay(
            "named",
            POSITIONS,
            log(
                "named",
                "time,target,x,y",
                60,
                k -> "%d,far,%d,%d".formatted(k, 5 * k, 50_000 + k % 7)),
            "--truth",
            truth,
            "--settle",
            20);
    open(1400, named, raw);
    String twin = page.texts(".name").get(1);
    assertThat(place(last(records(raw, "estimates", twin))).y()).isCloseTo(50_000, within(1.0));
    assertThat(page.number("RMS error"))
        .isCloseTo(
            new ObjectMapper()
                .readTree(named.resolve("summary.json").toFile())
                .at("/score/rms")
                .asDouble(),
            withinPercentage(0.6));
    page.holding(".targets button", twin.equals("T1") ? "T2" : "T1").click();
    assertThat(page.text(".detail .note")).startsWith("Nothing in this replay stands for it");
  }

  @Test
  void oneObserverHasBothSidesAndItsSolutionBesideAChain() throws Exception {
    Path towed =
        replay(
            "towed",
            """
            motion: {type: constant-velocity, noise: 0.0001}
            prior: {type: first-measurement, speed: 5, range: [500, 20000]}
            sensors: {array: {type: bearing, sigma: 1, line_array: true}}
            observer: array
            """,
            log(
                "log",
                "time,target,sensor_x,sensor_y,sensor_heading,bearing",
                20,
                k -> "%d,sub,0,%d,0,%s".formatted(10 * k, 50 * k, 60 + 0.3 * k)));
    open(
        1400,
        towed,
        simulate(
            "ring",
            "",
            "--model",
            Programs.ROOT.resolve("examples/bearing-cells.yaml"),
            "--targets",
            1,
            "--steps",
            40));
    JsonNode estimate = last(records(towed, "estimates", ""));
    assertThat(page.labels()).filteredOn("this side: 50.0%"::equals).hasSize(2);
    assertThat(page.text(".solution"))
        .contains(
            "not known yet",
            "Closest approach",
            estimate
                .at("/observer/range")
                .valueStream()
                .map(range -> Display.round(range.asDouble() / 1000, 3) + " km")
                .skip(1)
                .collect(Collectors.joining("\t")));
    page.choose("t1");
    assertThat(page.text(".charts")).contains("Probability", "Truth, dashed", "Measured");
  }
}
