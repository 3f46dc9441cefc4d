package io.risktrack.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.cli.live.Publisher;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.formats.text.Times;
import io.risktrack.job.config.Broker;
import io.risktrack.job.config.Topics;
import io.risktrack.support.LocalCluster;
import io.risktrack.support.Programs;
import io.risktrack.support.Traffic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * What `run` does with default settings, while each target reports once a second on the wall clock.
 *
 * @param latency the 99th percentile from send to committed alert, in seconds
 * @param jobMicros the job's CPU time for a record
 * @param brokerMicros the broker's
 * @param bytes of a target in the savepoint
 */
record LiveRun(double latency, double jobMicros, double brokerMicros, double bytes) {
  /** The estimate lags so far behind a jump that it breaks this constraint. */
  private static final String MODEL =
      """
      motion: {type: constant-velocity, noise: 0.05}
      sensors: {gps: {type: position, sigma: 10}}
      constraint: {mode: mixed, mu: 0.7}
      """;

  /** Targets join over this many seconds, so that a cold compiler leaves no backlog. */
  private static final int RAMP = 40;

  private static final int WARM_UP = 60;
  private static final int MEASURED = 40;

  /** After the warm-up, one target in this many jumps each second. */
  private static final int JUMPING = 500;

  static LiveRun measure(LocalCluster cluster, Path folder, int targets) throws Exception {
    Broker broker = new Broker(cluster.bootstrap(), Map.of());
    Path model = Files.writeString(folder.resolve("live.yaml"), MODEL);
    Path state = folder.resolve("live");
    List<Double> delays = new ArrayList<>();
    ProcessBuilder run =
        Programs.risktrack(
            "run", "--model", model, "--bootstrap", broker.bootstrap(), "--state", state);
    try (Programs.Running job = Programs.start(run).awaitOutput("Running");
        Subscriber alerts = new Subscriber(broker, List.of("alerts"), true)) {
      long start = System.currentTimeMillis();
      long warm = start + WARM_UP * 1000L;
      long end = warm + MEASURED * 1000L;
      CompletableFuture<Void> feed = CompletableFuture.runAsync(() -> feed(broker, targets, start));
      collect(alerts, warm, warm, delays);
      double jobCpu = -micros(job.process().toHandle());
      double brokerCpu = -micros(cluster.process("broker"));
      collect(alerts, warm, end, delays);
      jobCpu += micros(job.process().toHandle());
      brokerCpu += micros(cluster.process("broker"));
      feed.get();
      assertThat(System.currentTimeMillis()).as("the end of the feed").isLessThan(end + 2000);
      // If the job has fallen behind, its last alerts are the latest.
      while (collect(alerts, warm, System.currentTimeMillis() + 5000, delays) > 0) {}
      job.stopCleanly();
      assertThat(delays).hasSizeGreaterThan(targets / JUMPING * MEASURED / 2);
      Collections.sort(delays);
      double records = (double) targets * MEASURED;
      try (Stream<Path> files = Files.walk(state.resolve("savepoints"))) {
        return new LiveRun(
            delays.get(delays.size() * 99 / 100),
            jobCpu / records,
            brokerCpu / records,
            (double) files.mapToLong(file -> file.toFile().length()).sum() / targets);
      }
    }
  }

  /** Reads alerts until a moment, and keeps the delays of those whose cause was sent warm. */
  private static int collect(Subscriber alerts, long warm, long until, List<Double> delays) {
    int count = 0;
    while (System.currentTimeMillis() < until) {
      count +=
          alerts.poll(
              (topic, value) -> {
                String time =
                    new String(value, UTF_8).replaceFirst(".*\"time\":\"([^\"]*).*", "$1");
                long sent = Instant.parse(time).toEpochMilli();
                if (sent >= warm) {
                  delays.add((System.currentTimeMillis() - sent) / 1e3);
                }
              });
    }
    return count;
  }

  private static double micros(ProcessHandle process) {
    return process.info().totalCpuDuration().orElseThrow().toNanos() / 1e3;
  }

  private static void feed(Broker broker, int targets, long start) {
    try (Publisher publisher = new Publisher(broker, Topics.MEASUREMENTS)) {
      for (long second = 0; second < WARM_UP + MEASURED; second++) {
        for (long target = 0; target < targets * Math.min(second + 1, RAMP) / RAMP; target++) {
          while (System.currentTimeMillis() < start + second * 1000 + target * 1000 / targets) {
            LockSupport.parkNanos(5_000_000);
          }
          double[] place = Traffic.place(target, second * Times.SECOND);
          place[0] += second >= WARM_UP + target % JUMPING ? 300 : 0;
          long now = System.currentTimeMillis() * 1000;
          publisher.send(Traffic.name(target), Traffic.record(target, now, place));
        }
      }
    }
  }
}
