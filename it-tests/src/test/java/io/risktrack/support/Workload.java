package io.risktrack.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.analysis.simulate.BuiltInScenario;
import io.risktrack.analysis.simulate.BuoyField;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.record.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A log for a Kalman, a particle and a chain model, and three of raw detections, with bad records
 * among them; and what `replay` makes of any part of it.
 */
public final class Workload {
  private static final Map<String, String> MODELS =
      new TreeMap<>(
          Map.of(
              "kalman",
              "motion: {type: constant-velocity, noise: 0.01}\n"
                  + "sensors: {fix: {type: position, sigma: 10, gate: 6}}\n"
                  + "risk: {theta: 0.2}\n"
                  + "constraint: {mode: mixed, credit: 5}\n"
                  + "zones: [{name: bay, file: bay.json, within: 30}]\n",
              "particle",
              "motion: {type: constant-velocity, noise: 0.5}\n"
                  + "sensors: {radar: {type: range-bearing, at: [0, -3000], sigma: {bearing: 1,"
                  + " range: 20}}}\n"
                  + "filter: {type: particle, particles: 100}\n"
                  + "risk: {theta: 0.1}\n"
                  + "constraint: {mode: watch}\n",
              "chain",
              "state: [level]\n"
                  + "motion: {type: markov-chain, values: [0, 1, 3], transition: [[0.8, 0.2,"
                  + " 0], [0, 0.8, 0.2], [0.2, 0, 0.8]]}\n"
                  + "sensors: {meter: {type: linear, fields: [z], matrix: 1, noise: 1}}\n"
                  + "constraint: {mode: mixed, mu: 1.5, credit: 1}\n",
              // Small tiles, whose border runs through the ships.
              "field",
              BuoyField.model(6).text().replace("association:", "association:\n  tile: 5000"),
              "fused",
              BuiltInScenario.HARBOUR
                  .model(false)
                  .text()
                  .replace("radar", "shore")
                  .replace("fuse:", "tile: 3000\n  fuse:"),
              "raw",
              "motion: {type: constant-velocity, noise: 0.5}\n"
                  + "sensors: {scanner: {type: position, sigma: 10}}\n"
                  + "association: {history: 3}\n"));

  private final Path folder;
  private final List<String> lines;

  public Workload(Path folder, int targets, int steps) throws IOException {
    this.folder = folder;
    Files.writeString(
        folder.resolve("bay.json"),
        "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[1500,0],[0,1500],[0,0]]]}");
    List<Row> rows = new ArrayList<>();
    for (Map.Entry<String, String> model : MODELS.entrySet()) {
      Path file = Files.writeString(folder.resolve(model.getKey() + ".yaml"), model.getValue());
      Scenario calm = Scenario.calm(targets, steps, 1, 1).withManoeuvres(0.5);
      Scenario scenario =
          switch (model.getKey()) {
            case "raw" -> calm.raw(2000);
            case "fused" -> Scenario.confined(6, steps, 1, 2500, 1, 1);
            case "field" ->
                new Scenario(4, steps, 1, 1500, 0, Scenario.Course.ANY, 0.9, 1, 0, false, 0, 1);
            default -> calm;
          };
      new Simulator(ModelText.of(file).parse(), scenario).run(truth -> {}, rows::add);
    }
    rows.stream()
        .filter(row -> "235000002".equals(row.target()))
        .forEach(row -> row.target("235000001"));
    rows.sort(Comparator.comparingLong(Row::time));
    RecordWriter writer = new RecordWriter(false);
    lines = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      String line = new String(writer.measurement(rows.get(i)), UTF_8);
      lines.add(line);
      if (i % 401 == 0) {
        lines.add(
            List.of(
                    "garbage " + i,
                    line.replace("\"sensor\":\"", "\"sensor\":\"un"),
                    line.replace("1970", "2099"))
                .get(i / 401 % 3));
      }
      if (i % 307 == 0 && rows.get(i).target() != null) {
        lines.add(line);
      }
    }
  }

  /** Writes a configuration with every model, and topics whose names begin with a prefix. */
  public Path config(String bootstrap, String prefix, String more) throws IOException {
    return Files.writeString(
        folder.resolve(prefix + "job.yaml"),
        """
        bootstrap: "%s"
        models: %s
        topics: {measurements: %3$sin, estimates: %3$sestimates, alerts: %3$salerts, rejects: %3$srejects}
        %4$s
        """
            .formatted(
                bootstrap,
                MODELS.keySet().stream().map(name -> name + ".yaml").toList(),
                prefix,
                more));
  }

  /** Where the scan begins in which a share of the log ends. No step is cut there. */
  private int cut(double share) {
    int index = (int) (share * lines.size());
    while (index > 0
        && index < lines.size()
        && !(lines.get(index).contains("\"meter\"")
            && lines.get(index).contains("1970")
            && lines.get(index - 1).contains("\"scanner\"")
            && lines.get(index - 1).contains("1970"))) {
      index--;
    }
    return index;
  }

  /** Writes the part of the log between two shares of it. */
  public Path part(double from, double to) throws IOException {
    return Files.write(
        Files.createTempFile(folder, "part", ".jsonl"), lines.subList(cut(from), cut(to)));
  }

  /** What a replay of the log's first share gives. */
  public Emissions replayed(double share) throws IOException {
    Path out = Files.createTempDirectory(folder, "replay");
    Stream<Object> models =
        MODELS.keySet().stream()
            .flatMap(name -> Stream.of("--model", folder.resolve(name + ".yaml")));
    Programs.cli(
        Stream.concat(Stream.of("replay", part(0, share), "--out", out), models).toArray());
    return Emissions.read(out);
  }
}
