package io.risktrack.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.EmbeddedBroker;
import io.risktrack.cli.live.Publisher;
import io.risktrack.formats.text.Display;
import io.risktrack.job.config.Broker;
import io.risktrack.job.kafka.Preflight;
import io.risktrack.support.Browser;
import io.risktrack.support.Programs;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;

/**
 * The live view under 1,000 targets and under 100,000, each of which has an estimate every two
 * seconds.
 */
class LiveMapIT {
  private static final long PERIOD = 2000;

  /**
   * Drags the map to and fro for eight seconds. Gives the frames a second, and the most seconds
   * that the page was behind.
   */
  private static final String PAN =
      """
      const done = arguments[0], map = document.querySelector('.map'), start = performance.now();
      const send = (kind, node, x) => node.dispatchEvent(new MouseEvent(kind, {bubbles: true, clientX: x + 100, clientY: 400, buttons: 1}));
      let frames = 0, behind = 0;
      send('mousedown', map, 500);
      requestAnimationFrame(function frame(now) {
        send('mousemove', map, 500 + 150 * Math.sin((now - start) / 400));
        const shown = document.getElementById('now').textContent.match(/(\\S+) (\\S+) UTC/);
        behind = Math.max(behind, (Date.now() - Date.parse(`${shown[1]}T${shown[2]}Z`)) / 1000);
        frames++;
        if (now - start < 8000) return requestAnimationFrame(frame);
        send('mouseup', map, 500);
        done([frames / 8, behind]);
      });
      """;

  @TempDir Path folder;

  @Test
  void aHundredThousandTargets() throws Exception {
    double[][] few = watch(1000);
    double[][] many = watch(100_000);
    Scoreboard.add(
        "Live view of 100,000 targets, while it is panned",
        "frames/s",
        Scoreboard.Figure.of(many[0]),
        "The same of 1,000",
        Scoreboard.Figure.of(few[0]),
        "Smooth");
    Scoreboard.add(
        "Live view of 100,000 targets, behind the topic",
        "s",
        Scoreboard.Figure.of(many[1]),
        "The same of 1,000",
        Scoreboard.Figure.of(few[1]),
        "At most 5 s");
  }

  private double[][] watch(int targets) throws Exception {
    Broker broker = new Broker(Addresses.free(), Map.of());
    String address = Addresses.free();
    ChromeDriver browser = Browser.launch();
    AtomicBoolean stop = new AtomicBoolean();
    try (EmbeddedBroker kafka =
        new EmbeddedBroker(folder.resolve("kafka" + targets), broker.bootstrap(), Map.of())) {
      Preflight.topics(broker, List.of("estimates", "alerts"), 4);
      CompletableFuture<Void> feed = CompletableFuture.runAsync(() -> feed(broker, targets, stop));
      try (Programs.Running view =
          Programs.start(
                  Programs.risktrack(
                      "view", "--bootstrap", broker.bootstrap(), "--listen", address))
              .awaitOutput(address)) {
        browser.get("http://" + address);
        Programs.await(
            "every target",
            () ->
                browser
                    .findElement(By.className("counts"))
                    .getText()
                    .startsWith(Display.format("%,d targets", targets)));
        Thread.sleep(15_000);
        double[][] figures = new double[2][Scoreboard.REPEATS];
        for (int i = 0; i < Scoreboard.REPEATS; i++) {
          List<?> result = (List<?>) browser.executeAsyncScript(PAN);
          figures[0][i] = ((Number) result.get(0)).doubleValue();
          figures[1][i] = ((Number) result.get(1)).doubleValue();
        }
        return figures;
      } finally {
        stop.set(true);
        feed.join();
      }
    } finally {
      browser.quit();
    }
  }

  /** Each estimate is dated when it is due, so a feed that falls behind counts against the view. */
  private static void feed(Broker broker, int targets, AtomicBoolean stop) {
    long start = System.currentTimeMillis();
    try (Publisher publisher = new Publisher(broker, "estimates")) {
      for (long sent = 0; !stop.get(); sent++) {
        long due = start + sent * PERIOD / targets;
        LockSupport.parkUntil(sent % 100 == 0 ? due : 0);
        long target = sent % targets;
        publisher.send(
            "t" + target,
            ("{\"target\":\"t"
                    + target
                    + "\",\"time\":\""
                    + Instant.ofEpochMilli(due)
                    + "\",\"model\":\"m\",\"state\":{\"x\":0.0,\"y\":0.0,\"vx\":1.2345678901234,\"vy\":4.3210987654321},\"lat\":"
                    + (40 + target * 0.6180339887 % 20 + 4e-8 * (double) (due - start))
                    + ",\"lon\":"
                    + (-30 + 40.0 * (double) target / targets)
                    + ",\"covariance\":[[91.23456789,0.23456789,1.3456789,0.0],[0.23456789,87.6543219,0.0,1.23456789],[1.3456789,0.0,0.54321987,0.0],[0.0,1.23456789,0.0,0.54321987]],\"theta\":0.0,\"log_risk\":0.0}")
                .getBytes(UTF_8));
      }
    }
  }
}
