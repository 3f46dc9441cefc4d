package io.risktrack.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.EmbeddedBroker;
import io.risktrack.cli.live.Publisher;
import io.risktrack.job.config.Broker;
import io.risktrack.job.kafka.BrokerException;
import io.risktrack.job.kafka.Preflight;
import io.risktrack.support.Browser;
import io.risktrack.support.Emissions;
import io.risktrack.support.Programs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  /** Two ships, of which the one with a hostile name turns hard after a minute. */
  private Emissions replay(Path model) throws IOException {
    Path log =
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
    Programs.cli("replay", log, "--model", model, "--out", folder.resolve("out"));
    return Emissions.read(folder.resolve("out"));
  }

  private static void publish(Broker broker, String topic, Stream<String> records) {
    try (Publisher publisher = new Publisher(broker, topic)) {
      records.forEach(record -> publisher.send("key", record.getBytes(UTF_8)));
    }
  }

  @Test
  void tracksMoveAnAlertComesAndClearsAndTheBrokersLossIsReported() throws Exception {
    Path model = Files.writeString(folder.resolve("m.yaml"), MODEL);
    Emissions results = replay(model);
    Broker broker = new Broker(Addresses.free(), Map.of());
    String address = Addresses.free();
    ChromeDriver browser = Browser.launch();
    Function<String, String> text = id -> browser.findElement(By.id(id)).getText();
    Supplier<Object> picture =
        () -> browser.executeScript("return document.querySelector('#map canvas').toDataURL()");
    try (Programs.Running kafka =
        Programs.start(
            Programs.command(
                Programs.JAVA,
                "-cp",
                Programs.JAR,
                EmbeddedBroker.class.getName(),
                folder.resolve("kafka"),
                broker.bootstrap()))) {
      Programs.await("the broker", () -> hasTopics(broker));
      try (Programs.Running view =
          Programs.start(
                  Programs.risktrack(
                      "view",
                      "--bootstrap",
                      broker.bootstrap(),
                      "--model",
                      model,
                      "--listen",
                      address))
              .awaitOutput("http://" + address)) {
        browser.get("http://" + address);
        Programs.await("an empty map", () -> text.apply("status").equals("No estimates yet"));
        publish(
            broker,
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
        publish(
            broker,
            "estimates",
            results.estimates().stream().filter(line -> line.contains("T00:01:")));
        Programs.await(
            "the tracks to move",
            () -> text.apply("counts").contains("00:01:59") && !picture.get().equals(before));

        publish(broker, "alerts", results.alerts().stream().limit(1));
        Programs.await("the alert", () -> text.apply("alerts").contains(HOSTILE));
        browser.findElement(By.cssSelector("#alerts button")).click();
        Programs.await(
            "its target's cost",
            () ->
                text.apply("name").equals(HOSTILE)
                    && browser.findElement(By.id("cost")).isDisplayed());
        publish(broker, "alerts", results.alerts().stream().skip(1).limit(1));
        Programs.await("the alert to clear", () -> text.apply("open").equals("No open alerts"));

        browser.findElement(By.id("search")).sendKeys("FER");
        Programs.await("a match", () -> text.apply("matches").equals("ferry (m)"));
        assertThat(status(address, "GET /api/search?text=a", "elsewhere.example"))
            .contains(" 403 ");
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
                    event.contains("Network.requestWillBeSent\"")
                        && event.contains("\"url\":\"http"))
            .isNotEmpty()
            .allMatch(event -> !event.replace("http://" + address, "").contains("\"url\":\"http"));
        view.stopCleanly();
      }
    } finally {
      browser.quit();
    }
  }

  private static boolean hasTopics(Broker broker) {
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
