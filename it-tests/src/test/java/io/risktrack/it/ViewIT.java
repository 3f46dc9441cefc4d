package io.risktrack.it;

import static io.risktrack.support.OpenPage.HOSTILE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.Publisher;
import io.risktrack.engine.replay.Pipeline;
import io.risktrack.engine.replay.ResultSink;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.log.ReadOptions;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.job.config.Broker;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.format.OutputEncoder;
import io.risktrack.job.kafka.BrokerException;
import io.risktrack.job.kafka.Preflight;
import io.risktrack.support.Emissions;
import io.risktrack.support.OpenPage;
import io.risktrack.support.Programs;
import java.awt.image.BufferedImage;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** One live view on a real broker, in headless Chromium. Each test adds to what the topics hold. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ViewIT {
  private static final String SEA =
      """
      motion: {type: constant-velocity, noise: 0.001}
      sensors: {gps: {type: position, sigma: 5}}
      origin: {lat: 50.76, lon: -1.3}
      constraint: {mode: mixed}
      track: {timeout: 3600}
      """;

  @TempDir static Path folder;
  private static OpenPage page;
  private static Broker broker;
  private static String address;
  private static HttpServer tiles;
  private static Programs.Running kafka;
  private static Programs.Running view;

  @BeforeAll
  static void start() throws Exception {
    page = OpenPage.launch();
    broker = new Broker(Addresses.free(), Map.of());
    address = Addresses.free();
    kafka = Programs.start(Programs.broker(folder.resolve("kafka"), broker.bootstrap()));
    tiles = HttpServer.create(Addresses.parse(Addresses.free()), 0);
    tiles.createContext("/", ViewIT::sendTile);
    tiles.start();
    Programs.cli(
        "simulate",
        "--scenario",
        "field",
        "--stations",
        25,
        "--steps",
        30,
        "--compass",
        2,
        "--out",
        folder.resolve("field"));
    Files.move(folder.resolve("field/model.yaml"), folder.resolve("field.yaml"));
    Programs.await("the broker", () -> hasTopics("estimates", "alerts"));
    Path config =
        Files.writeString(
            folder.resolve("job.yaml"),
            "{models: [field.yaml, sea.yaml], topics: {assignments: assigned}}");
    Files.writeString(folder.resolve("sea.yaml"), SEA);
    view =
        Programs.start(
                Programs.risktrack(
                    "view",
                    "--bootstrap",
                    broker.bootstrap(),
                    "--config",
                    config,
                    "--listen",
                    address,
                    "--tiles",
                    "http://127.0.0.1:" + tiles.getAddress().getPort() + "/{z}/{x}/{y}.png"))
            .awaitOutput("http://" + address);
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable each : new AutoCloseable[] {page, view, kafka}) {
      if (each != null) {
        each.close();
      }
    }
    if (tiles != null) {
      tiles.stop(0);
    }
  }

  @AfterEach
  void thereWasNoErrorAndNoRequestToAnyoneElse() {
    assertThat(page.complaints()).allMatch(text -> text.contains("Failed to load resource"));
    assertThat(page.requests())
        .allMatch(url -> url.startsWith("http://127.0.0.1:") || url.startsWith("data:"));
    assertThat(page.browser().getTitle()).isEqualTo("risktrack live");
  }

  private static void publish(String topic, Stream<String> records) {
    try (Publisher publisher = new Publisher(broker, topic)) {
      records.forEach(
          record ->
              publisher.send(
                  record.replaceFirst(".*?\"target\":(\"[^\"]*\").*|.*", "$1"),
                  record.getBytes(UTF_8)));
    }
  }

  private static String estimate(String target, int second) {
    return "{\"target\":\"%s\",\"time\":\"%s\",\"model\":\"sea\",\"state\":{\"x\":0,\"y\":0},\"lat\":50.7,\"lon\":-1.4}"
        .formatted(target, Instant.ofEpochSecond(second));
  }

  private static void block(String... urls) {
    page.browser().executeCdpCommand("Network.setBlockedURLs", Map.of("urls", List.of(urls)));
  }

  @Test
  @Order(1)
  void aFirstRequestThatFailsIsReportedAndTriedAgain() throws Exception {
    block("*/api/*");
    page.open("http://" + address, 1400);
    page.await("#status.lost", "does not answer");
    assertThat(page.text("h2.open")).isEqualTo("Alerts are not known");
    page.find("#search").sendKeys("ferry");
    page.await("#matches", "does not answer");
    block();
    page.await("#status", "No estimates yet");
    assertThat(page.text("h2.open")).isEqualTo("No open alerts");
  }

  @Test
  @Order(2)
  void aBadBuoyIsOneRowAndIsMarkedAndItsShipsAreNot() throws Exception {
    Path out = folder.resolve("out");
    Programs.cli(
        "replay",
        folder.resolve("field/measurements.csv"),
        "--model",
        folder.resolve("field.yaml"),
        "--out",
        out);
    Programs.await("topics that come later", () -> hasTopics("sensors", "assigned"));
    publish(
        "estimates",
        Stream.concat(Stream.of("not JSON"), Emissions.read(out).estimates().stream()));
    publish("sensors", Files.readAllLines(out.resolve("sensors.jsonl")).stream());
    publish("assigned", Files.readAllLines(out.resolve("measurements.jsonl")).stream());
    publish(
        "alerts",
        IntStream.rangeClosed(1, 5)
            .mapToObj(
                ("{\"id\":\"%1$d\",\"target\":\"T%1$d\",\"time\":\"2024-01-01T00:00:4%1$dZ\",\"model\":\"field\",\"kind\":\"sensor\",\"status\":\"raised\",\"sensor\":\"buoy13\",\"cause\":\"disagrees\",\"message\":\"it"
                     + " disagrees\"}")
                    ::formatted));
    page.await(".alerts", "buoy13 disagrees with the other sensors about 5 targets");
    assertThat(page.texts(".alerts li")).singleElement().asString().contains("model: field");
    page.await(".counts", "1 record not shown");
    assertThat(page.labels()).filteredOn(text -> text.startsWith("buoy")).hasSize(25);
    page.find(".alerts button").click();
    page.await(".facts", "Offset: bearing");
    page.await(".detail", "Bearing-time record");
    page.awaitMove();
    assertThat(page.marks(-1000, 0)).isTrue();
    assertThat(page.map())
        .filteredOn(shape -> shape.kind().equals("text") && shape.colour().equals(OpenPage.RED))
        .extracting(OpenPage.Shape::text)
        .containsExactly("buoy13");
    page.choose("buoy01");
    assertThat(page.marks(-9000, -8000)).isTrue();
  }

  @Test
  @Order(3)
  void aClearedAlertInAvroOnAnotherMapSaysWhatHappenedAndCanBeSteppedBackTo() throws Exception {
    publishSeaInAvro();
    page.await(".alerts", "to port");
    new Actions(page.browser()).doubleClick(page.holding(".alerts button", HOSTILE)).perform();
    page.await(".facts", "Speed");
    page.awaitMove();
    assertThat(page.text(".name")).isEqualTo(HOSTILE);
    assertThat(page.text(".story"))
        .containsPattern("Raised at 1970-01-01 00:01:0\\d")
        .containsPattern("turned \\d+° to port at")
        .containsPattern("expected by [\\d.]+ m/s and \\d+ m");
    assertThat(page.texts(".onset")).hasSameSizeAs(page.texts(".chart"));
    assertThat(
            page.browser()
                .executeScript(
                    "return page.panes[0].charts.plots.find(({chart}) =>"
                        + " chart.title.endsWith('cost')).data[1].some((cost) => cost > 0)"))
        .isEqualTo(true);
    assertThat(page.shows(0, -1.2932, 50.76) && !page.shows(0, -1.5, 50.76)).isTrue();
    assertThat(page.labels()).contains("alert began");
    Programs.await("a tile", () -> !page.texts(".leaflet-tile-loaded").isEmpty());

    assertThat(page.text("h2.open")).isEqualTo("1 open alert");
    page.holding(".story .link", "Go to its start").click();
    page.await("#status", "Looking back");
    page.await(".facts", "Estimate of\n00:01:0");
    page.await(".alerts .open", HOSTILE);
    page.find("#live").click();
    page.await(".facts", "Estimate of\n00:03:19");
  }

  /** Two ships, of which the one with a hostile name turns hard after a minute. */
  private static void publishSeaInAvro() throws IOException {
    Path file =
        Files.write(
            folder.resolve("log.jsonl"),
            IntStream.range(0, 200)
                .boxed()
                .flatMap(
                    k ->
                        Stream.of(
                            "{\"time\":%d,\"target\":\"ferry\",\"x\":%d,\"y\":900}"
                                .formatted(k, 6 * k),
                            "{\"time\":%d,\"target\":\"%s\",\"x\":%d,\"y\":%d}"
                                .formatted(
                                    k, HOSTILE, 8 * Math.min(k, 60), 8 * Math.max(0, k - 60))))
                .toList());
    OutputEncoder avro =
        new OutputEncoder(
            new ConfigFile(
                    Files.writeString(
                        folder.resolve("avro.yaml"), "{format: avro, avro: {version: 2}}"))
                .formats(),
            true);
    try (LogSet log = LogSet.of(List.of(file), ReadOptions.NONE);
        Publisher alerts = new Publisher(broker, "alerts");
        Publisher estimates = new Publisher(broker, "estimates")) {
      ResultSink sink =
          new ResultSink() {
            @Override
            public void estimate(TargetEstimate estimate) {
              estimates.send("key", avro.estimate(estimate));
            }

            @Override
            public void alert(TargetAlert alert) {
              alerts.send("key", avro.alert(alert));
            }
          };
      new Pipeline(folder, 0, false, remark -> {})
          .run(log, List.of(ModelText.of(folder.resolve("sea.yaml")).parse()), List.of(sink));
    }
  }

  @Test
  @Order(4)
  void partitionsThatAreAddedAreReadAndTheSearchIsNeverStale() throws Exception {
    try (Programs.Running tail =
            Programs.start(
                    Programs.risktrack(
                        "tail", "estimates", "--bootstrap", broker.bootstrap(), "--from-start"))
                .awaitOutput("ferry");
        Admin admin = Admin.create(broker.client(Map.of(), Map.of()))) {
      admin.createPartitions(Map.of("estimates", NewPartitions.increaseTo(8))).all().get();
      Programs.await(
          "the partitions",
          () ->
              admin
                      .describeTopics(List.of("estimates"))
                      .allTopicNames()
                      .get()
                      .get("estimates")
                      .partitions()
                      .size()
                  == 8);
      publish(
          "estimates", IntStream.range(0, 80).mapToObj(i -> estimate("new" + i, 199 + 17 * 60)));
      Programs.await(
          "all of them in tail",
          () -> tail.output().lines().filter(line -> line.contains("\"new")).count() == 80);
    }
    Programs.await(
        "all of them in the view",
        () -> {
          page.find("#search").clear();
          page.find("#search").sendKeys("new");
          return page.text("#matches").contains("20 of 80 matches");
        });
    page.find("#search").sendKeys("79" + Keys.ENTER);
    page.await(".name", "new79");
    page.choose("ferry");
    assertThat(page.fact("Estimate of")).endsWith("17 min ago. Not heard lately");
  }

  @Test
  @Order(5)
  void stalledClientsAndBadRequestsHarmNobodyElse() throws Exception {
    List<Socket> stalled = new ArrayList<>();
    try {
      for (int i = 0; i < 50; i++) {
        stalled.add(request("GET /api/frame", null));
      }
      assertThat(status("GET /api/land?box=-2,50,0,51", address)).contains(" 200 ");
      // The answer came before the server gave up on any of them.
      stalled
          .get(0)
          .getOutputStream()
          .write(("?box=0,0,1,1 HTTP/1.1\r\nHost: " + address + "\r\n\r\n").getBytes(UTF_8));
      assertThat(new String(stalled.get(0).getInputStream().readNBytes(12), UTF_8)).endsWith("200");
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
    assertThat(status("GET /api/search?text=a", "elsewhere.example")).contains(" 403 ");
    assertThat(status("POST /", address)).contains(" 405 ");
    assertThat(status("GET /api/frame?box=1", address)).contains(" 400 ");
    assertThat(status("GET /api/frame?box=0,0,1,1&time=NaN", address)).contains(" 400 ");
  }

  @Test
  @Order(6)
  void aBrokerThatHangsOrIsKilledIsReportedAndThePageRecovers() throws Exception {
    Programs.ok(Programs.command("kill", "-STOP", kafka.process().pid()));
    page.await("#status.lost", broker.bootstrap() + " does not answer");
    assertThat(page.text("h2.open")).endsWith("as last known");
    Programs.ok(Programs.command("kill", "-CONT", kafka.process().pid()));
    Programs.await("the broker's return", () -> page.texts("#status.lost").isEmpty());
    kafka.close();
    page.await("#status.lost", broker.bootstrap() + " does not answer");
    kafka = Programs.start(Programs.broker(folder.resolve("kafka"), broker.bootstrap()));
    Programs.await("the broker's restart", () -> page.texts("#status.lost").isEmpty());
    publish("estimates", Stream.of(estimate("ferry", 3600)));
    page.await(".facts", "Estimate of\n01:00:00");
    page.await("#status", "Live");
    view.stopCleanly();
  }

  private static void sendTile(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(200, 0);
      ImageIO.write(
          new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB), "png", exchange.getResponseBody());
    }
  }

  private static boolean hasTopics(String... topics) {
    try {
      Preflight.topics(broker, List.of(topics), 2);
      return true;
    } catch (BrokerException notYet) {
      return false;
    }
  }

  /** With no host, the request is left unfinished. */
  private static Socket request(String request, String host) throws IOException {
    Socket socket = new Socket();
    socket.connect(Addresses.parse(address));
    socket
        .getOutputStream()
        .write(
            (request
                    + (host == null
                        ? ""
                        : " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n"))
                .getBytes(UTF_8));
    return socket;
  }

  private static String status(String request, String host) throws IOException {
    try (Socket socket = request(request, host)) {
      return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
    }
  }
}
