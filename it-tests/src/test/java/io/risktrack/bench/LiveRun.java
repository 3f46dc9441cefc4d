package io.risktrack.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.cli.live.Publisher;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.formats.text.Times;
import io.risktrack.job.config.Broker;
import io.risktrack.job.config.Topics;
import io.risktrack.job.kafka.Preflight;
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
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;

/**
 * What `run` does with default settings, while each target reports once a second on the wall clock.
 * The feed begins as the job is launched.
 *
 * @param startUp the seconds from the launch until the job says that it runs
 * @param catchUp the seconds from the launch until its estimates are within {@link #ABREAST}
 *     seconds of the feed
 * @param latency the 99th percentile from send to committed alert after that, in seconds
 * @param jobMicros the job's CPU time for a record
 * @param brokerMicros the broker's
 * @param bytes of a target in the savepoint
 */
record LiveRun(
    double startUp,
    double catchUp,
    double latency,
    double jobMicros,
    double brokerMicros,
    double bytes) {
  /** The estimate lags so far behind a jump that it breaks this constraint. */
  private static final String MODEL =
      """
      motion: {type: constant-velocity, noise: 0.05}
      sensors: {gps: {type: position, sigma: 10}}
      constraint: {mode: mixed, mu: 0.7}
      """;

  /** A measurement waits a second or two for later ones, even in a job that keeps up. */
  private static final int ABREAST = 3;

  private static final int SETTLING = 30;
  private static final int MEASURED = 40;

  /** In the measured time, one target in this many jumps each second. */
  private static final int JUMPING = 500;

  static LiveRun measure(LocalCluster cluster, Path folder, int targets) throws Exception {
    Broker broker = new Broker(cluster.bootstrap(), Map.of());
    Preflight.topics(broker, List.of(Topics.MEASUREMENTS), Topics.PARTITIONS);
    Path model = Files.writeString(folder.resolve("live.yaml"), MODEL);
    Path state = folder.resolve("live");
    List<Double> delays = new ArrayList<>();
    long start = System.currentTimeMillis();
    AtomicLong warm = new AtomicLong(start + TimeUnit.MINUTES.toMillis(5));
    CompletableFuture<Void> feed =
        CompletableFuture.runAsync(() -> feed(broker, targets, start, warm));
    try (Programs.Running job =
            Programs.start(
                    Programs.risktrack(
                        "run",
                        "--model",
                        model,
                        "--bootstrap",
                        broker.bootstrap(),
                        "--state",
                        state))
                .awaitOutput("Running");
        Subscriber alerts = new Subscriber(broker, List.of("alerts"), true);
        Admin admin = Admin.create(broker.client(Map.of(), Map.of()))) {
      double startUp = since(start);
      Programs.await(
          "the job to catch up",
          () ->
              Contender.written(admin, "estimates")
                  > Math.max(1, since(start) - ABREAST) * targets);
      double catchUp = since(start);
      warm.set(System.currentTimeMillis() + SETTLING * 1000L);
      collect(alerts, warm.get(), warm.get(), delays);
      double jobCpu = -micros(job.process().toHandle());
      double brokerCpu = -micros(cluster.process("broker"));
      collect(alerts, warm.get(), warm.get() + MEASURED * 1000L, delays);
      jobCpu += micros(job.process().toHandle());
      brokerCpu += micros(cluster.process("broker"));
      feed.join();
      // A job that has fallen behind must not hide its slowest alerts by still owing them.
      while (collect(alerts, warm.get(), System.currentTimeMillis() + 12_000, delays) > 0) {}
      job.stopCleanly();
      assertThat(delays).hasSizeGreaterThan(targets / JUMPING * MEASURED / 2);
      Collections.sort(delays);
      double records = (double) targets * MEASURED;
      try (Stream<Path> files = Files.walk(state.resolve("savepoints"))) {
        return new LiveRun(
            startUp,
            catchUp,
            delays.get(delays.size() * 99 / 100),
            jobCpu / records,
            brokerCpu / records,
            (double) files.mapToLong(file -> file.toFile().length()).sum() / targets);
      }
    }
  }

  private static double since(long moment) {
    return (System.currentTimeMillis() - moment) / 1e3;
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
                  delays.add(since(sent));
                }
              });
    }
    return count;
  }

  private static double micros(ProcessHandle process) {
    return process.info().totalCpuDuration().orElseThrow().toNanos() / 1e3;
  }

  private static void feed(Broker broker, int targets, long start, AtomicLong warm) {
    try (Publisher publisher = new Publisher(broker, Topics.MEASUREMENTS)) {
      for (long second = 0; since(warm.get()) < MEASURED; second++) {
        for (long target = 0; target < targets; target++) {
          while (System.currentTimeMillis() < start + second * 1000 + target * 1000 / targets) {
            LockSupport.parkNanos(5_000_000);
          }
          double[] place = Traffic.place(target, second * Times.SECOND);
          place[0] += since(warm.get()) >= target % JUMPING ? 300 : 0;
          long now = System.currentTimeMillis() * 1000;
          publisher.send(Traffic.name(target), Traffic.record(target, now, place));
        }
      }
    }
  }
}
