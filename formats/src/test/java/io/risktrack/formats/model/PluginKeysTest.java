package io.risktrack.formats.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.math.Matrices;
import io.risktrack.sensor.LinearSensor;
import io.risktrack.sensor.Place;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginKeysTest {
  /** A gauge whose `scale` is its own gain. */
  public static final class Gauge implements Plugin {
    @Override
    public void register(Types types) {
      types.sensor(
          "gauge",
          List.of("scale"),
          (sensor, dynamics) ->
              new LinearSensor(
                  List.of("v"),
                  Matrices.column(sensor.get("scale").number()),
                  Matrices.column(1),
                  0));
    }
  }

  @Test
  void aPluginKeepsAKeyOfItsOwnAndGainsTheOthers(@TempDir Path folder) throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve(Plugin.class.getName()), Gauge.class.getName());
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, usual)) {
      thread.setContextClassLoader(loader);
      String model =
          """
          state: [x]
          motion: {type: linear, transition: 1, noise: 1}
          sensors: {s: {type: gauge, scale: 4, offset: {v: 3}}}
          prior: {type: gaussian, mean: 0, covariance: 1}
          """;
      Station station = new ModelText("m.yaml", model).parse().stations().find("s");
      assertThat(station.instrument().observe(new double[] {2}, Place.ORIGIN)).containsExactly(8);
      assertThat(station.calibration().correct(0, 11)).isEqualTo(8);
    } finally {
      thread.setContextClassLoader(usual);
    }
  }
}
