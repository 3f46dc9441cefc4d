package io.risktrack.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.analysis.Recording;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.engine.EstimateRecord;
import io.risktrack.engine.MeasurementRecord;
import io.risktrack.engine.Replay;
import io.risktrack.engine.ReplayListener;
import io.risktrack.engine.ReplaySummary;
import io.risktrack.engine.export.ResultFolder;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.model.Plugin;
import io.risktrack.formats.model.Setting;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.text.Times;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import io.risktrack.support.Emissions;
import io.risktrack.support.Programs;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every kind of sensor must do. A case's sensors are named after it, so that one job can run
 * them all.
 */
class SensorContractIT {
  private static final String FLAT = "{type: constant-velocity, noise: 0.01}";
  private static final String TALL = "{type: constant-velocity, noise: 0.01, dimensions: 3}";
  private static final String GLOBE = "origin: {lat: 60, lon: 5}";

  @TempDir Path folder;

  /** A motion, a sensor, how many of it stand about the targets, and the rest of the model. */
  enum Case {
    POSITION(FLAT, "type: position, sigma: 10", 1, ""),
    HEIGHT(TALL, "type: position, sigma: {x: 10, y: 10, z: 30, speed: 0.2, course: 2}", 1, GLOBE),
    COURSE(FLAT, "type: position, sigma: {x: 10, y: 10, speed: 0.2, course: 2}", 1, ""),
    BEARING(FLAT, "type: bearing, sigma: 0.5", 3, ""),
    ELEVATION(
        TALL,
        "type: bearing, sigma: {bearing: 0.3, elevation: 0.5}, offset: {bearing: 2}",
        3,
        GLOBE),
    TONE(FLAT, "type: bearing, wave_speed: 1500, sigma: {bearing: 0.5, frequency: 0.05}", 3, ""),
    RADAR(FLAT, "type: range-bearing, sigma: {bearing: 0.3, range: 10}", 1, ""),
    DOPPLER(
        TALL,
        "type: range-bearing, sigma: {bearing: 0.3, range: 10, elevation: 0.5, range_rate: 0.3}",
        1,
        GLOBE),
    RANGE(FLAT, "type: range, sigma: 5, scale: {range: 1.05}", 4, ""),
    SLANT(TALL, "type: range, sigma: 5", 6, GLOBE),
    DIFFERENCE(TALL, "type: range-difference, sigma: 5", 6, ""),
    ARRIVAL(FLAT, "type: arrival, wave_speed: 1500, sigma: 0.003, window: 8", 5, ""),
    RADIO(TALL, "type: arrival, wave_speed: 299792458, sigma: 1e-8", 6, GLOBE),
    SOUND(
        FLAT,
        "type: bearing, sigma: 0.5, travel_time: true, wave_speed: 340, offset: {time: 4}",
        3,
        ""),
    PLUGIN(FLAT, "type: echo-sonar, wave_speed: 1500, sigma: {bearing: 0.3, delay: 0.01}", 1, "");

    private final String text;

    Case(String motion, String sensor, int count, String rest) {
      text =
          "motion: "
              + motion
              + "\nprior: {speed: 4, vertical_speed: 1}\n"
              + rest
              + "\nsensors:\n"
              + IntStream.range(0, count)
                  .mapToObj(
                      i -> {
                        Place at = Place.ORIGIN.toward(20 + 360.0 * i / count, 3500);
                        return "  %s%d: {%s, at: [%d, %d, %d]}\n"
                            .formatted(
                                name(),
                                i,
                                sensor,
                                Math.round(at.x()),
                                Math.round(at.y()),
                                i % 2 * 2000);
                      })
                  .collect(Collectors.joining());
    }

    Model model() {
      return new ModelText(name() + ".yaml", text).parse();
    }

    /** The model's text, with more keys for each sensor in place of any of the same names. */
    String with(String keys) {
      String without = text;
      for (String key : Setting.parse("keys", "{" + keys + "}").entries().keySet()) {
        without = without.replaceAll(", " + key + ": (\\{.*?}|[^,]*)", "");
      }
      return without.replace(", at:", ", " + keys + ", at:");
    }

    Station station() {
      return model().stations().all().iterator().next();
    }

    Path simulate(Path parent, int targets, int steps) throws IOException {
      new Simulator(model(), Scenario.calm(targets, steps, 10, 7)).write(parent.resolve(name()));
      return parent.resolve(name()).resolve("measurements.csv");
    }
  }

  @TempDir static Path plugin;
  private static ClassLoader usualLoader;

  @BeforeAll
  static void loadTheExamplePlugin() throws IOException {
    Path source = Programs.ROOT.resolve("examples/plugin/src/example/EchoSonar.java");
    Path classes = plugin.resolve("classes");
    String[] arguments = {
      "-proc:none",
      "-cp",
      Programs.ROOT.resolve("job/target/risktrack-job.jar").toString(),
      "-d",
      classes.toString(),
      source.toString()
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    Files.writeString(
        Files.createDirectories(classes.resolve("META-INF/services"))
            .resolve(Plugin.class.getName()),
        "example.EchoSonar$Registration");
    usualLoader = Thread.currentThread().getContextClassLoader();
    Thread.currentThread()
        .setContextClassLoader(
            new URLClassLoader(new URL[] {classes.toUri().toURL()}, usualLoader));
  }

  @AfterAll
  static void unloadIt() {
    Thread.currentThread().setContextClassLoader(usualLoader);
  }

  /** Simulated targets, what some sensors report of them, and the scores of replays of that. */
  private record Scene(
      List<MeasurementRecord> records, Map<List<Object>, Place> truth, boolean raw) {
    static final int TARGETS = 4;

    static Scene of(String model, boolean raw, double outliers) {
      Scenario scenario =
          new Scenario(TARGETS, 40, 10, 2000, 0, Scenario.Course.ANY, 1, 0, outliers, !raw, 0, 11);
      Scene scene = new Scene(new ArrayList<>(), new HashMap<>(), raw);
      new Simulator(new ModelText("m.yaml", model).parse(), scenario)
          .run(
              row ->
                  scene.truth.put(
                      List.of(row.target(), row.time() / 10_000_000),
                      new Place(row.get("x"), row.get("y"))),
              row ->
                  scene.records.add(
                      new MeasurementRecord(
                          Times.instant(row.time()),
                          row.target(),
                          row.sensor(),
                          null,
                          row.values())));
      return scene;
    }

    Scene withValues(Map<String, Double> more) {
      List<MeasurementRecord> changed = new ArrayList<>();
      for (MeasurementRecord record : records) {
        Map<String, Double> values = new HashMap<>(record.values());
        values.putAll(more);
        changed.add(
            new MeasurementRecord(record.time(), record.target(), record.sensor(), null, values));
      }
      return new Scene(changed, truth, raw);
    }

    Replay replay(String model) {
      return Replay.of(records).model("m", model + (raw ? "association: {suppress: false}" : ""));
    }

    List<EstimateRecord> estimates(String model) throws IOException {
      return replay(model).run().estimates();
    }

    /**
     * The median distance of estimates from the nearest target, which a few bad starts do not move.
     */
    double error(List<EstimateRecord> estimates) {
      double[] errors =
          estimates.stream()
              .mapToDouble(
                  estimate -> {
                    Place place = new Place(estimate.state().get("x"), estimate.state().get("y"));
                    return IntStream.rangeClosed(1, TARGETS)
                        .mapToDouble(
                            i ->
                                truth
                                    .get(List.of("t" + i, estimate.time().getEpochSecond() / 10))
                                    .distance(place))
                        .min()
                        .orElseThrow();
                  })
              .sorted()
              .toArray();
      return errors[errors.length / 2];
    }
  }

  /** Each case labelled, and as raw detections unless it measures only distances. */
  static Stream<Arguments> labelledAndRaw() {
    return Stream.of(Case.values())
        .flatMap(
            sensor ->
                (sensor.station().isRanging() ? Stream.of(false) : Stream.of(false, true))
                    .map(raw -> Arguments.of(sensor, raw)));
  }

  private static void assertSameTracks(List<EstimateRecord> actual, List<EstimateRecord> expected) {
    assertThat(expected.stream().map(EstimateRecord::target).distinct()).hasSize(Scene.TARGETS);
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.size(); i++) {
      assertThat(actual.get(i).time()).isEqualTo(expected.get(i).time());
      assertThat(actual.get(i).state().get("x"))
          .isCloseTo(expected.get(i).state().get("x"), within(0.01));
    }
  }

  @ParameterizedTest
  @MethodSource("labelledAndRaw")
  void offsetsScalesAndClocksAreTakenOut(Case sensor, boolean raw) throws IOException {
    List<String> fields =
        sensor.station().fields().stream().filter(field -> !field.equals("time")).toList();
    String offsets = fields.stream().map(field -> field + ": 3, ").collect(Collectors.joining());
    String scales =
        fields.stream()
            .filter(field -> !field.matches("bearing|course"))
            .map(field -> field + ": 1.02")
            .collect(Collectors.joining(", "));
    String flawed = sensor.with("offset: {%stime: 25.5}, scale: {%s}".formatted(offsets, scales));
    String ideal = sensor.with("offset: {}, scale: {}");
    assertSameTracks(
        Scene.of(flawed, raw, 0).estimates(flawed), Scene.of(ideal, raw, 0).estimates(ideal));
  }

  /** The model's own sigmas are ten times too small. */
  @ParameterizedTest
  @MethodSource("labelledAndRaw")
  void aRecordsSigmasReplaceTheModels(Case sensor, boolean raw) throws IOException {
    Station station = sensor.station();
    Map<String, Double> sigmas = new HashMap<>();
    StringJoiner tooSmall = new StringJoiner(", ", "record_sigma: true, sigma: {", "}");
    for (int i = 0; i < station.fields().size(); i++) {
      double sigma = Math.sqrt(station.instrument().sensor().covariance(i, i));
      sigma /= station.isArrival() ? Math.sqrt(2) * station.space().waveSpeed() : 1;
      sigmas.put(station.fields().get(i) + "_sigma", sigma);
      tooSmall.add(station.fields().get(i) + ": " + sigma / 10);
    }
    Scene scene = Scene.of(sensor.text, raw, 0);
    List<EstimateRecord> right = scene.estimates(sensor.text);
    List<EstimateRecord> stated =
        scene.withValues(sigmas).estimates(sensor.with(tooSmall.toString()));
    if (raw) {
      assertThat(stated.stream().map(EstimateRecord::target).distinct()).hasSize(Scene.TARGETS);
      assertThat(stated.size()).isGreaterThan(right.size() * 9 / 10);
      assertThat(scene.error(stated)).isLessThan(1.1 * scene.error(right));
    } else {
      assertSameTracks(stated, right);
    }
  }

  /** A tenth of the measurements are outliers, and the rest are the same in both scenes. */
  @ParameterizedTest
  @EnumSource
  void tailsDiscountOutliers(Case sensor) throws IOException {
    Scene scene = Scene.of(sensor.text, false, 0.1);
    Scene clean = Scene.of(sensor.text, false, 0);
    assertThat(scene.error(scene.estimates(sensor.with("tails: 3"))))
        .isLessThan(scene.error(scene.estimates(sensor.with("tails: 1e12"))))
        .isLessThan(1.5 * clean.error(clean.estimates(sensor.text)));
  }

  /**
   * The wave is so slow that a target moves about 70 m while it travels. An arrival always has
   * this.
   */
  @ParameterizedTest
  @MethodSource("labelledAndRaw")
  void travelTimeIsAllowedFor(Case sensor, boolean raw) throws IOException {
    if (sensor.station().isArrival()) {
      assertThatThrownBy(() -> new ModelText("m.yaml", sensor.with("travel_time: false")).parse())
          .hasMessageContaining("travel_time cannot be false");
      return;
    }
    String slow = sensor.with("travel_time: true, wave_speed: 200");
    Scene scene = Scene.of(slow, raw, 0);
    assertThat(scene.error(scene.estimates(slow)))
        .isLessThan(
            0.7
                * scene.error(
                    scene.estimates(slow.replace("travel_time: true", "travel_time: false"))));
  }

  @ParameterizedTest
  @MethodSource("labelledAndRaw")
  void smoothingLowersTheError(Case sensor, boolean raw) throws IOException {
    Scene scene = Scene.of(sensor.text, raw, 0);
    List<EstimateRecord> filtered = new ArrayList<>();
    List<EstimateRecord> smoothed = new ArrayList<>();
    scene
        .replay(sensor.text)
        .smooth()
        .run(
            new ReplayListener() {
              @Override
              public void estimate(EstimateRecord estimate) {
                filtered.add(estimate);
              }

              @Override
              public void smoothed(EstimateRecord estimate) {
                smoothed.add(estimate);
              }
            });
    assertThat(smoothed).hasSameSizeAs(filtered);
    assertThat(scene.error(smoothed)).isLessThan(scene.error(filtered));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          type: range, sigma: 5 | association | a range or a difference
          type: range-difference, sigma: 5 | association | a range or a difference
          type: arrival, sigma: 1, wave_speed: 9 | association | an arrival without calls
          type: range-bearing, sigma: {bearing: 1, range: 1}, range_optional: true | sensors.s.range_optional | not supported by association
          type: linear, fields: [v], matrix: [[1, 0, 0, 0]], noise: 1 | sensors.s | does not say where a target is
          """)
  void associationRefusesOtherSensorsByName(String sensor, String key, String cause) {
    String text =
        "motion: %s\n"
            + "prior: {type: gaussian, mean: [0, 0, 0, 0], covariance: [[1, 0, 0, 0], [0, 1, 0, 0],"
            + " [0, 0, 1, 0], [0, 0, 0, 1]]}\n"
            + "sensors: {s: {%s}}\n"
            + "association: {}";
    assertThatThrownBy(() -> new ModelText("m.yaml", text.formatted(FLAT, sensor)).parse())
        .hasMessageContainingAll(key, cause);
  }

  /**
   * A model of a level, with a motion, a sensor and the rest. The sensor has room for more keys.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          type: linear, transition: 0.9, noise: 1 | type: linear, matrix: 1 | gaussian | false
          type: linear, transition: 0.9, noise: 1 | type: polynomial, coefficients: [0, 1, 0.01] | gaussian | false
          type: diffusion, drift: -0.1, diffusion: 1 | type: integrated, matrix: 1 | gaussian | true
          type: gaussian-process, kernel: {type: matern32, length: 50} | type: linear, matrix: 1 | none | true
          """)
  void sensorsOfNoPlaceTakeTheSameKeys(
      String motion, String sensor, String prior, boolean refusesSigmas) throws IOException {
    String model =
        "state: [x]\nmotion: {%s}\nsensors: {s: {%s, fields: [v], noise: 1, KEYS}}\n"
                .formatted(motion, sensor)
            + (prior.equals("none") ? "" : "prior: {type: gaussian, mean: 0, covariance: 1}");
    String ideal = model.replace("KEYS", "offset: {}");
    String flawed = model.replace("KEYS", "offset: {v: 3, time: 25.5}, scale: {v: 2}");
    Scene scene = Scene.of(ideal, false, 0);
    assertSameTracks(Scene.of(flawed, false, 0).estimates(flawed), scene.estimates(ideal));
    String stating = model.replace("noise: 1, KEYS", "noise: 0.01, record_sigma: true");
    if (refusesSigmas) {
      assertThatThrownBy(() -> scene.estimates(stating))
          .hasMessageContaining("record_sigma is not supported");
    } else {
      assertSameTracks(
          scene.withValues(Map.of("v_sigma", 1.0)).estimates(stating), scene.estimates(ideal));
    }
    assertThatThrownBy(
            () -> scene.estimates(model.replace("KEYS", "travel_time: true, wave_speed: 9")))
        .hasMessageContaining("travel_time needs x, y, vx and vy");
  }

  @ParameterizedTest
  @EnumSource
  void theJacobianIsTheDerivative(Case sensor) {
    Model model = sensor.model();
    Recording recording =
        Recording.simulate(
            model, rows -> new Simulator(model, Scenario.calm(1, 1, 10, 1)).run(truth -> {}, rows));
    List<Measurement> measurements = recording.targets().get("t1").get(0).measurements(model);
    assertThat(measurements).isNotEmpty();
    Random random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      double reach = trial % 2 == 0 ? 3000 : 200_000;
      double[] state =
          model.state().stream()
              .mapToDouble(
                  name ->
                      random.nextDouble(-1, 1)
                          * (name.equals("z") ? 3000 : name.length() == 1 ? reach : 20))
              .toArray();
      for (Measurement measurement : measurements) {
        Sensor own = measurement.instrument().sensor();
        double[] here = own.observe(state, measurement.at());
        // Steps of a millimetre, since smaller ones would drown in the rounding of a range of 200
        // km.
        SimpleMatrix differences =
            Matrices.differentiate(
                    step ->
                        own.difference(
                            own.observe(
                                Matrices.elements(
                                    Matrices.column(state).plus(1000, Matrices.column(step))),
                                measurement.at()),
                            here),
                    new double[state.length])
                .divide(1000);
        SimpleMatrix jacobian = own.jacobian(state, measurement.at());
        for (int row = 0; row < here.length; row++) {
          assertThat(jacobian.getRow(row).minus(differences.getRow(row)).normF())
              .isLessThan(1e-4 * differences.getRow(row).normF());
        }
      }
    }
  }

  static Stream<Arguments> filters() {
    return Stream.of(Case.values())
        .flatMap(
            sensor ->
                Stream.of(
                        "{type: kalman}",
                        "{type: central-difference}\nconstraint: {}",
                        "{type: imm}\nrisk: {theta: 0.02}",
                        "{type: particle}")
                    .map(filter -> Arguments.of(sensor, filter)));
  }

  @ParameterizedTest
  @MethodSource("filters")
  void theEllipsesAreHonest(Case sensor, String filter) throws IOException {
    Path log = sensor.simulate(folder, 16, 20);
    String text =
        sensor == Case.BEARING || sensor == Case.SOUND
            ? sensor.text.replace("speed: 4", "range: [300, 9000], speed: 4")
            : sensor.text;
    ReplaySummary summary =
        Replay.ofLogs(log)
            .model("m", text + "filter: " + filter)
            .truth(log.resolveSibling("truth.csv"))
            .run()
            .summary();
    assertThat(summary.used()).isGreaterThan(summary.read() * 95 / 100);
    assertThat(summary.score().get("inside_95"))
        .isBetween(filter.contains("particle") ? 0.85 : 0.9, 0.995);
  }

  @Test
  void theJobGivesTheDigitsOfReplay() throws Exception {
    List<Object> logs = new ArrayList<>();
    List<Object> models = new ArrayList<>();
    Set<Case> builtIn = EnumSet.complementOf(EnumSet.of(Case.PLUGIN));
    for (Case sensor : builtIn) {
      logs.add(sensor.simulate(folder, 2, 12));
      models.addAll(
          List.of(
              "--model",
              Files.writeString(
                  folder.resolve(sensor + ".yaml"),
                  sensor.text + "constraint: {}\nsmoothing: {lag: 25}")));
    }
    Path log =
        Files.write(
            folder.resolve("log.jsonl"),
            Programs.cli(Stream.concat(Stream.of("convert"), logs.stream()).toArray())
                .lines()
                .filter(line -> line.startsWith("{"))
                .sorted(Comparator.comparing(line -> Instant.parse(line.split("\"", -1)[3])))
                .toList());
    Programs.cli(
        Stream.concat(Stream.of("replay", log, "--out", folder.resolve("out")), models.stream())
            .toArray());
    Path config =
        Files.writeString(
            folder.resolve("job.yaml"),
            "bootstrap: '%s'\nparallelism: 2\nmodels: %s"
                .formatted(
                    Addresses.free(), builtIn.stream().map(sensor -> sensor + ".yaml").toList()));
    try (Programs.Running job =
        Programs.start(
                Programs.risktrack(
                    "run", "--embedded", "--config", config, "--state", folder.resolve("state")))
            .awaitOutput("Running")) {
      Programs.cli("publish", log, "--config", config);
      Emissions.read(folder.resolve("out")).assertCommittedBy(new ConfigFile(config));
      // The last three steps of each track still wait for later ones.
      List<String> smoothed = new ArrayList<>();
      List<String> due =
          Files.readAllLines(folder.resolve("out").resolve(ResultFolder.SMOOTHED)).stream()
              .filter(line -> !line.matches(".*T00:01:[345].*"))
              .toList();
      try (Subscriber subscriber =
          new Subscriber(new ConfigFile(config).broker(null), List.of("smoothed"), true)) {
        Programs.await(
            "the smoothed estimates",
            () ->
                subscriber.poll((topic, value) -> smoothed.add(new String(value, UTF_8))) == 0
                    && smoothed.size() >= due.size());
      }
      assertThat(smoothed).containsExactlyInAnyOrderElementsOf(due);
      job.stopCleanly();
    }
  }
}
