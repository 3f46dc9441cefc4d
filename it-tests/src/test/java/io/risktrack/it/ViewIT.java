package io.risktrack.it;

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
import io.risktrack.job.format.Formats;
import io.risktrack.job.format.OutputEncoder;
import io.risktrack.job.kafka.BrokerException;
import io.risktrack.job.kafka.Preflight;
import io.risktrack.support.Browser;
import io.risktrack.support.Emissions;
import io.risktrack.support.Programs;
import java.awt.image.BufferedImage;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The live view on a real broker, in headless Chromium. */
class ViewIT {
  private static final String HOSTILE = "<img src=x onerror=document.title='hacked'>";
  private static final String MODEL =
      """
      motion: {type: constant-velocity, noise: 0.001}
      sensors: {gps: {type: position, at: {lat: 50.76, lon: -1.3}, sigma: 5}}
      constraint: {mode: watch}
      """;

  @TempDir Path folder;
  private Broker broker;
  private String address;

  @BeforeEach
  void chooseAddresses() throws IOException {
    broker = new Broker(Addresses.free(), Map.of());
    address = Addresses.free();
  }

  private Path model() throws IOException {
    return Files.writeString(folder.resolve("m.yaml"), MODEL);
  }

  /** Two ships, of which the one with a hostile name turns hard after a minute. */
  private Path log() throws IOException {
    return Files.write(
        folder.resolve("log.jsonl"),
        IntStream.range(0, 200)
            .boxed()
            .flatMap(
                k ->
                    Stream.of(
                        "{\"time\":%d,\"target\":\"ferry\",\"x\":%d,\"y\":900}".formatted(k, 6 * k),
                        "{\"time\":%d,\"target\":\"%s\",\"x\":%d,\"y\":%d}"
                            .formatted(k, HOSTILE, 8 * Math.min(k, 60), 8 * Math.max(0, k - 60))))
            .toList());
  }

  private Programs.Running startBroker() throws IOException {
    return Programs.start(Programs.broker(folder.resolve("kafka"), broker.bootstrap()));
  }

  private Programs.Running startView(String... more) throws Exception {
    Programs.await("the broker", this::hasTopics);
    ProcessBuilder view =
        Programs.risktrack(
            "view", "--bootstrap", broker.bootstrap(), "--model", model(), "--listen", address);
    view.command(Stream.concat(view.command().stream(), Stream.of(more)).toList());
    return Programs.start(view).awaitOutput("http://" + address);
  }

  private void publish(String topic, Stream<String> records) {
    try (Publisher publisher = new Publisher(broker, topic)) {
      records.forEach(record -> publisher.send("key", record.getBytes(UTF_8)));
    }
  }

  @Test
  void tracksMoveAnAlertComesAndClearsAndTheBrokersLossIsReported() throws Exception {
    Programs.cli("replay", log(), "--model", model(), "--out", folder.resolve("out"));
    Emissions results = Emissions.read(folder.resolve("out"));
    ChromeDriver browser = Browser.launch();
    Function<String, String> text = id -> browser.findElement(By.id(id)).getText();
    Supplier<Object> picture =
        () -> browser.executeScript("return document.querySelector('#map canvas').toDataURL()");
    try (Programs.Running kafka = startBroker();
        Programs.Running view = startView()) {
      browser.get("http://" + address);
      Programs.await("an empty map", () -> text.apply("status").equals("No estimates yet"));
      publish(
          "estimates",
          Stream.concat(
              Stream.of("not JSON"),
              results.estimates().stream().filter(line -> line.contains("T00:00:"))));
      Programs.await(
          "two tracks",
          () ->
              text.apply("counts").startsWith("2 targets")
                  && text.apply("counts").contains("00:00:59")
                  && text.apply("status").equals("Live"));
      Thread.sleep(1000);
      Object before = picture.get();
      publish("estimates", results.estimates().stream().filter(line -> line.contains("T00:01:")));
      Programs.await(
          "the tracks to move",
          () -> text.apply("counts").contains("00:01:59") && !picture.get().equals(before));

      publish("alerts", results.alerts().stream().limit(1));
      Programs.await("the alert", () -> text.apply("alerts").contains(HOSTILE));
      browser.findElement(By.cssSelector("#alerts button")).click();
      Programs.await(
          "its target's cost",
          () ->
              text.apply("name").equals(HOSTILE)
                  && browser.findElement(By.id("cost")).isDisplayed());
      publish("alerts", results.alerts().stream().skip(1).limit(1));
      Programs.await("the alert to clear", () -> text.apply("open").equals("No open alerts"));

      browser.findElement(By.id("search")).sendKeys("FER");
      Programs.await("a match", () -> text.apply("matches").equals("ferry (m)"));
      assertThat(status(address, "GET /api/search?text=a", "elsewhere.example")).contains(" 403 ");
      assertThat(status(address, "POST /", address)).contains(" 405 ");
      assertThat(status(address, "GET /api/frame?box=1", address)).contains(" 400 ");

      kafka.process().destroyForcibly();
      Programs.await("the broker's loss", () -> text.apply("status").contains("does not answer"));
      assertThat(text.apply("status")).contains(broker.bootstrap());
      assertThat(browser.getTitle()).isEqualTo("risktrack live");
      assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
      assertThat(browser.manage().logs().get(LogType.PERFORMANCE).getAll())
          .extracting(LogEntry::getMessage)
          .filteredOn(
              event ->
                  event.contains("Network.requestWillBeSent\"") && event.contains("\"url\":\"http"))
          .isNotEmpty()
          .allMatch(event -> !event.replace("http://" + address, "").contains("\"url\":\"http"));
      view.stopCleanly();
    } finally {
      browser.quit();
    }
  }

  @Test
  void avroIsShownOverTheUsersOwnTiles() throws Exception {
    ChromeDriver browser = Browser.launch();
    HttpServer tiles = HttpServer.create(Addresses.parse(Addresses.free()), 0);
    tiles.createContext("/", ViewIT::sendTile);
    tiles.start();
    try (Programs.Running kafka = startBroker();
        Programs.Running view =
            startView(
                "--tiles",
                "http://127.0.0.1:" + tiles.getAddress().getPort() + "/{z}/{x}/{y}.png")) {
      publishInAvro();
      browser.get("http://" + address);
      Programs.await(
          "two tracks",
          () -> browser.findElement(By.id("counts")).getText().startsWith("2 targets"));
      Programs.await(
          "the alert", () -> browser.findElement(By.id("alerts")).getText().contains(HOSTILE));
      Programs.await(
          "a tile", () -> !browser.findElements(By.className("leaflet-tile-loaded")).isEmpty());
      assertThat(browser.manage().logs().get(LogType.BROWSER).getAll())
          .as(view.output() + kafka.output())
          .isEmpty();
    } finally {
      tiles.stop(0);
      browser.quit();
    }
  }

  /** Publishes every estimate, and the alert without its end. */
  private void publishInAvro() throws IOException {
    OutputEncoder avro = new OutputEncoder(Formats.AVRO, true);
    try (LogSet log = LogSet.of(List.of(log()), ReadOptions.NONE);
        Publisher estimates = new Publisher(broker, "estimates");
        Publisher alerts = new Publisher(broker, "alerts")) {
      List<byte[]> raised = new ArrayList<>();
      ResultSink sink =
          new ResultSink() {
            @Override
            public void estimate(TargetEstimate estimate) {
              estimates.send("key", avro.estimate(estimate));
            }

            @Override
            public void alert(TargetAlert alert) {
              raised.add(avro.alert(alert));
            }
          };
      new Pipeline(folder, 0, false, remark -> {})
          .run(log, List.of(ModelText.of(model()).parse()), List.of(sink));
      alerts.send("key", raised.get(0));
    }
  }

  private static void sendTile(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(200, 0);
      ImageIO.write(
          new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB), "png", exchange.getResponseBody());
    }
  }

  private boolean hasTopics() {
    try {
      Preflight.topics(broker, List.of("estimates", "alerts"), 2);
      return true;
    } catch (BrokerException notYet) {
      return false;
    }
  }

  private static String status(String address, String request, String host) throws IOException {
    try (Socket socket = new Socket()) {
      socket.connect(Addresses.parse(address));
      socket
          .getOutputStream()
          .write(
              (request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
    }
  }
}
