package io.risktrack.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.analysis.Recording;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.engine.Replay;
import io.risktrack.engine.ReplaySummary;
import io.risktrack.engine.export.ResultFolder;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import io.risktrack.support.Emissions;
import io.risktrack.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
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
    RADIO(TALL, "type: arrival, wave_speed: 299792458, sigma: 1e-8", 6, GLOBE);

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

    Path simulate(Path parent, int targets, int steps) throws IOException {
      new Simulator(model(), Scenario.calm(targets, steps, 10, 7)).write(parent.resolve(name()));
      return parent.resolve(name()).resolve("measurements.csv");
    }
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
        sensor == Case.BEARING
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
    for (Case sensor : Case.values()) {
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
                    Addresses.free(),
                    Stream.of(Case.values()).map(sensor -> sensor + ".yaml").toList()));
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
