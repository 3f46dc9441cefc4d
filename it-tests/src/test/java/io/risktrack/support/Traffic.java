package io.risktrack.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.cli.live.Publisher;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import io.risktrack.job.config.Broker;
import io.risktrack.job.config.Topics;
import io.risktrack.job.format.AvroMeasurements;
import io.risktrack.job.format.Formats;
import io.risktrack.job.kafka.Preflight;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Position reports of many targets, each once a second, as a real feed would have them. */
public final class Traffic {
  public static final String MODEL =
      """
      motion: {type: constant-velocity, noise: 0.05}
      sensors: {gps: {type: position, sigma: 10}}
      risk: {theta: 0.3}
      constraint: {mode: mixed, mu: 0.5}
      """;

  public static final String RAW_MODEL = MODEL + "association: {suppress: false}";

  public static final long START = 1_700_000_000L * Times.SECOND;

  private Traffic() {}

  public static String name(long target) {
    return "vessel-" + (1_000_000 + target);
  }

  /** A target's place at a time, with an error of 10 m. */
  public static double[] place(long target, long time) {
    SplittableRandom random = new SplittableRandom(target * 1_000_003 + time);
    double seconds = time / Times.SECOND % 100_000;
    return new double[] {
      target % 1000 * 50.0 + 3 * seconds + 10 * random.nextGaussian(),
      Math.floorDiv(target, 1000) * 50.0 - 2 * seconds + 10 * random.nextGaussian()
    };
  }

  public static byte[] record(long target, long time) {
    return record(target, time, place(target, time));
  }

  public static byte[] record(long target, long time, double[] place) {
    return ("{\"time\":\""
            + Times.format(time)
            + "\",\"target\":\""
            + name(target)
            + "\",\"sensor\":\"gps\",\"x\":"
            + place[0]
            + ",\"y\":"
            + place[1]
            + "}")
        .getBytes(UTF_8);
  }

  /** Raw detections of boats 500 m apart, with 90% detection and as much clutter as boats. */
  public static List<double[]> scan(int targets, int second) {
    SplittableRandom random = new SplittableRandom(second);
    int side = (int) Math.sqrt(targets);
    Place drift = Place.ORIGIN.toward(second / 3.0, 500);
    List<double[]> scan = new ArrayList<>();
    for (int i = 0; i < targets; i++) {
      scan.add(new double[] {random.nextDouble(side * 500.0), random.nextDouble(side * 500.0)});
      if (random.nextDouble() < 0.9) {
        scan.add(
            new double[] {
              i % side * 500.0 + drift.x() + 10 * random.nextGaussian(),
              Math.floorDiv(i, side) * 500.0 + drift.y() + 10 * random.nextGaussian()
            });
      }
    }
    return scan;
  }

  /** The time of a record, when the targets report in turn. */
  public static long time(long index, int targets) {
    return START + index / targets * Times.SECOND + 123_000;
  }

  /** The same record in Avro. */
  public static byte[] avro(AvroMeasurements avro, long target, long time) {
    double[] place = place(target, time);
    return avro.write(
        new Row()
            .time(time)
            .target(name(target))
            .sensor("gps")
            .put(Row.X, place[0])
            .put(Row.Y, place[1]));
  }

  public static void publish(Broker broker, String topic, int targets, long records) {
    publish(broker, topic, targets, records, false);
  }

  public static void publish(
      Broker broker, String topic, int targets, long records, boolean inAvro) {
    Preflight.topics(broker, List.of(topic), Topics.PARTITIONS);
    AvroMeasurements avro = new AvroMeasurements(Formats.JSON);
    try (Publisher publisher = new Publisher(broker, topic)) {
      for (long i = 0; i < records; i++) {
        long target = i % targets;
        long time = time(i, targets);
        publisher.send(name(target), inAvro ? avro(avro, target, time) : record(target, time));
      }
    }
  }
}
