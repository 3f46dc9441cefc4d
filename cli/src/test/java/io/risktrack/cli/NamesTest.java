package io.risktrack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Names and identities, from logs to every export. */
class NamesTest {
  @TempDir Path folder;

  @Test
  void aNameIsBoundedAndStaysTextInEveryExport() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("ais.csv"),
            """
            time,MMSI,lat,lon,VesselName,Call Sign
            0,235000001,,,=1+1,
            10,235000001,50.8,-1.1,,
            20,235000001,50.8009,-1.1,,%s
            """
                .formatted("X".repeat(5000)));
    Path out = folder.resolve("out");
    assertThat(Cli.replay(out, log, "--format", "csv,geojson").get("used").asInt()).isEqualTo(3);
    JsonNode last = Cli.records(out.resolve("estimates.jsonl")).get(1);
    assertThat(last.at("/attributes/name").asText()).isEqualTo("=1+1");
    assertThat(last.at("/attributes/callsign").asText()).hasSize(256);
    assertThat(last.get("speed").asDouble()).isBetween(5.0, 11.0);
    assertThat(Cli.table(out.resolve("estimates.csv")).get(1))
        .containsEntry("name", "'=1+1")
        .containsEntry("speed", last.get("speed").asText())
        .containsEntry("course", last.get("course").asText());
    for (String file : List.of("estimates.geojson", "tracks.geojson")) {
      assertThat(Cli.records(out.resolve(file)).get(0).at("/features/0/properties/name").asText())
          .isEqualTo("=1+1");
    }
  }

  /** A record on a topic is what convert writes. */
  @Test
  void anyColumnSurvivesConversionAsItWasWritten() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            "time,target,x,y,Ship type,squawk,destination,name\n1,a,0,0,70,0421,LE HAVRE,007\n");
    Path model =
        Files.writeString(
            folder.resolve("m.yaml"),
            "motion: {type: constant-velocity, noise: 1}\n"
                + "sensors: {s: {type: position, sigma: 5}}\n"
                + "attributes: [ship_type, squawk, destination, name, flag]");
    Path converted =
        Files.writeString(
            folder.resolve("log.jsonl"), Cli.ok("convert", log, "--attributes").out());
    for (Path input : List.of(log, converted)) {
      Path out = folder.resolve("out");
      assertThat(Cli.replay(out, input, "--model", model).get("warnings").toString())
          .contains("flag", "which no record has");
      assertThat(Cli.records(out.resolve("estimates.jsonl")).get(0).get("attributes"))
          .hasToString(
              "{\"destination\":\"LE"
                  + " HAVRE\",\"name\":\"007\",\"ship_type\":\"70\",\"squawk\":\"0421\"}");
    }
  }

  @Test
  void aCourseIsFromTrueNorthFarFromTheOrigin() throws IOException {
    Path log =
        Files.write(
            folder.resolve("log.csv"),
            Stream.concat(
                    Stream.of("time,target,lat,lon"),
                    IntStream.range(0, 20).mapToObj(k -> 10 * k + ",a," + (60 + k * 1e-3) + ",10"))
                .toList());
    Path model =
        Files.writeString(
            folder.resolve("m.yaml"),
            "motion: {type: constant-velocity, noise: 1}\n"
                + "sensors: {s: {type: position, sigma: 5}}\n"
                + "origin: {lat: 60, lon: 0}");
    Cli.replay(folder.resolve("out"), log, "--model", model);
    JsonNode last = Cli.records(folder.resolve("out/estimates.jsonl")).get(19);
    assertThat(last.at("/state/vx").asDouble()).isLessThan(-1);
    assertThat(Angles.wrap(last.get("course").asDouble(), 360)).isCloseTo(0, within(0.1));
  }

  @Test
  void eachDetectionSaysWhichTrackItJoined() throws IOException {
    Cli.ok("simulate", "--scenario", "harbour", "--steps", 60, "--out", folder);
    Path out = folder.resolve("out");
    JsonNode summary =
        Cli.replay(
            out, folder.resolve("measurements.csv"), "--model", folder.resolve("model.yaml"));
    Map<Boolean, List<JsonNode>> joined =
        Cli.records(out.resolve("measurements.jsonl")).stream()
            .collect(Collectors.partitioningBy(record -> record.has("track")));
    assertThat(joined.get(false)).hasSize(summary.get("clutter").asInt());
    assertThat(joined.get(true)).hasSize(summary.get("used").asInt());
    Set<String> steps =
        Cli.records(out.resolve("estimates.jsonl")).stream()
            .map(
                each ->
                    each.get("target").asText()
                        + " "
                        + Instant.parse(each.get("time").asText()).toEpochMilli())
            .collect(Collectors.toSet());
    assertThat(joined.get(true))
        .extracting(
            each ->
                each.get("track").asText() + " " + Math.round(1000 * each.get("time").asDouble()))
        .hasSameElementsAs(steps);
  }

  /** One plot in ten has lost its label, and every third aircraft loses it after a minute. */
  @Test
  void aRotatingRadarsPlotsMakeOnePictureWithNoModel() throws IOException {
    Frame site = new Frame(52, -1, Frame.DEFAULT_REACH);
    SortedMap<String, NavigableMap<Double, Place>> paths = new TreeMap<>();
    for (Map<String, String> row : Cli.table(Cli.data("opensky/states.csv"))) {
      if (!row.get("lat").isEmpty()) {
        paths
            .computeIfAbsent(row.get("icao24"), name -> new TreeMap<>())
            .put(
                Double.parseDouble(row.get("lastposupdate")),
                site.project(Double.parseDouble(row.get("lat")), Double.parseDouble(row.get("lon")))
                    .place());
      }
    }
    Random random = new Random(1);
    List<String> plots = new ArrayList<>(List.of("time,target,bearing,range"));
    int aircraft = 0;
    for (Map.Entry<String, NavigableMap<Double, Place>> path : paths.entrySet()) {
      NavigableMap<Double, Place> places = path.getValue();
      double silent = aircraft++ % 3 == 0 ? places.firstKey() + 60 : places.lastKey();
      for (double turn = Math.ceil(places.firstKey() / 5);
          5 * turn + 5 < places.lastKey();
          turn++) {
        Place before = between(places, 5 * turn);
        double time = 5 * (turn + Angles.compass(Angles.bearing(before.x(), before.y())) / 360);
        Place place = between(places, time);
        plots.add(
            Display.format(
                "%.3f,%s,%.3f,%.0f",
                time,
                time > silent || random.nextInt(10) == 0 ? "" : path.getKey(),
                Angles.compass(Angles.bearing(place.x(), place.y()) + 0.08 * random.nextGaussian()),
                place.distance(Place.ORIGIN) + 30 * random.nextGaussian()));
      }
    }
    Path out = folder.resolve("out");
    JsonNode summary = Cli.replay(out, Files.write(folder.resolve("plots.csv"), plots), "--fuse");
    List<JsonNode> estimates = Cli.records(out.resolve("estimates.jsonl"));
    assertThat(summary.get("targets").asDouble()).isLessThanOrEqualTo(1.15 * aircraft);
    assertThat(estimates).hasSizeGreaterThan(9 * plots.size() / 10);
    assertThat(estimates)
        .filteredOn(each -> each.has("identity"))
        .hasSizeGreaterThan(95 * estimates.size() / 100);
  }

  private static Place between(NavigableMap<Double, Place> places, double time) {
    Map.Entry<Double, Place> from = places.floorEntry(time);
    Map.Entry<Double, Place> to = places.higherEntry(time);
    return Vectors.plus(
        from.getValue(),
        (time - from.getKey()) / (to.getKey() - from.getKey()),
        Vectors.plus(to.getValue(), -1, from.getValue()));
  }

  @Test
  void realLogsGiveTheNamesThatOtherDecodersRead() throws IOException {
    Cli.replay(folder, Cli.data("ais/satellite.nm4"));
    assertThat(Cli.records(folder.resolve("estimates.jsonl")))
        .extracting(
            each -> each.get("target").asText() + " " + each.at("/attributes/name").asText())
        .contains("354820000 POAVOSA BRAVE");
    assertThat(Cli.ok("convert", Cli.data("asterix/cat_034_048.pcap")).out())
        .containsPattern("4CA1FE.*\"callsign\":\"RYR17JU\"");
    assertThat(Cli.ok("convert", Cli.data("asterix/cat_062_065.pcap")).out())
        .containsPattern("4CA7A8.*\"callsign\":\"RYR174C\"");
  }

  @Test
  void twoLogsThatNameNoSensorAreFusedAndTheRadarIsAligned() throws IOException {
    Cli.ok("simulate", "--scenario", "harbour", "--steps", 100, "--out", folder);
    List<String> radar = new ArrayList<>(List.of("time,bearing,range"));
    List<String> ais = new ArrayList<>(List.of("time,mmsi,x,y"));
    for (Map<String, String> row : Cli.table(folder.resolve("measurements.csv"))) {
      boolean plot = row.get("sensor").equals("radar");
      (plot ? radar : ais)
          .add(
              (plot ? Stream.of("time", "bearing", "range") : Stream.of("time", "target", "x", "y"))
                  .map(row::get)
                  .collect(Collectors.joining(",")));
    }
    JsonNode summary =
        Cli.replay(
            folder.resolve("out"),
            Files.write(folder.resolve("radar.csv"), radar),
            Files.write(folder.resolve("ais.csv"), ais),
            "--fuse");
    assertThat(summary.get("rejected")).isEmpty();
    assertThat(summary.get("targets").asInt()).isEqualTo(12);
    assertThat(folder.resolve("out/sensors.jsonl")).isNotEmptyFile();
  }
}
