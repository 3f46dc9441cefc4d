package io.risktrack.analysis.association;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.engine.Replay;
import io.risktrack.engine.ReplayResult;
import io.risktrack.engine.ReplaySummary;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * Detections of targets on given paths, replayed and scored. It shares no code with the simulator.
 */
final class Scene {
  static final String SHIPS =
      """
      motion: {type: constant-velocity, noise: 0.01}
      prior: {type: first-measurement, speed: 6, range: [100, 15000]}
      """;

  /** A track within this many metres holds a target. */
  private static final double CUTOFF = 500;

  /** A target's place at each time, in seconds. */
  interface Course extends DoubleFunction<Place> {}

  final Random random;
  private final List<Course> targets;
  private final StringBuilder log =
      new StringBuilder("time,sensor,sensor_x,sensor_y,bearing,ambiguous_bearing,range\n");
  private final StringBuilder truth = new StringBuilder("time,target,x,y\n");

  /**
   * What a sensor is like. A range sigma of NaN makes it passive, and a revolution of 0 instant.
   */
  record Sensor(
      String name,
      Course place,
      double reach,
      double bearingSigma,
      double rangeSigma,
      int clutter,
      double revolution,
      boolean mirror,
      double phase) {
    static Sensor passive(String name, double x, double y, double reach, double sigma) {
      return new Sensor(name, time -> new Place(x, y), reach, sigma, Double.NaN, 1, 0, false, 0);
    }

    static Sensor radar(
        String name, double x, double y, double reach, int clutter, double revolution) {
      return new Sensor(
          name, time -> new Place(x, y), reach, 0.1, 20, clutter, revolution, false, 0);
    }
  }

  Scene(long seed, List<Course> targets) {
    this.random = new Random(seed);
    this.targets = targets;
  }

  static Course straight(double x, double y, double vx, double vy) {
    return time -> new Place(x + vx * time, y + vy * time);
  }

  /**
   * Targets that start anywhere in a square about the origin, at half to all of a speed. For some
   * minutes no two come so near that the score could confuse them.
   */
  static List<Course> scattered(int count, double halfSide, double speed, long seed) {
    Random random = new Random(seed);
    List<Course> courses = new ArrayList<>();
    while (courses.size() < count) {
      Place velocity =
          Place.ORIGIN.toward(random.nextDouble(360), random.nextDouble(speed / 2, speed));
      Course next =
          straight(
              random.nextDouble(-halfSide, halfSide),
              random.nextDouble(-halfSide, halfSide),
              velocity.x(),
              velocity.y());
      if (courses.stream()
          .allMatch(
              other ->
                  IntStream.range(0, 1000)
                      .allMatch(time -> other.apply(time).distance(next.apply(time)) > CUTOFF))) {
        courses.add(next);
      }
    }
    return courses;
  }

  /** Adds scans with 90% detection. */
  Scene scan(List<Sensor> sensors, int steps, double interval) {
    for (int step = 0; step < steps; step++) {
      double time = step * interval;
      for (int i = 0; i < targets.size(); i++) {
        Place place = targets.get(i).apply(time);
        truth.append(Display.format("%.3f,t%d,%.2f,%.2f\n", time, i, place.x(), place.y()));
      }
      for (Sensor sensor : sensors) {
        Place at = sensor.place.apply(time);
        for (Course target : targets) {
          if (target.apply(time).distance(at) < sensor.reach && random.nextDouble() < 0.9) {
            detect(sensor, time, target);
          }
        }
        for (int i = 0; i < sensor.clutter; i++) {
          Place stray =
              at.toward(random.nextDouble(360), sensor.reach * Math.sqrt(random.nextDouble()));
          detect(sensor, time, when -> stray);
        }
      }
    }
    return this;
  }

  private void detect(Sensor sensor, double start, Course target) {
    Place at = sensor.place.apply(start);
    double time = start + sensor.phase + sensor.revolution * bearing(at, target.apply(start)) / 360;
    double bearing =
        Angles.compass(
            bearing(at, target.apply(time)) + sensor.bearingSigma * random.nextGaussian());
    double mirrored = Angles.compass(37.0 * sensor.name.hashCode() - bearing);
    double range =
        Math.abs(target.apply(time).distance(at) + sensor.rangeSigma * random.nextGaussian());
    log.append(
        Display.format(
                "%.3f,%s,%.2f,%.2f,%.4f,%.4f,%.2f\n",
                time,
                sensor.name,
                at.x(),
                at.y(),
                sensor.mirror ? Math.min(bearing, mirrored) : bearing,
                sensor.mirror ? Math.max(bearing, mirrored) : Double.NaN,
                range)
            .replace("NaN", ""));
  }

  private static double bearing(Place from, Place to) {
    return Angles.compass(Angles.bearing(to.x() - from.x(), to.y() - from.y()));
  }

  Scene add(String row) {
    log.append(row).append('\n');
    return this;
  }

  /** Replays with a model, or with a guessed one for null. */
  ReplayResult replay(Path folder, String model) throws IOException {
    Replay replay =
        Replay.ofLogs(Files.writeString(folder.resolve("log.csv"), log))
            .truth(Files.writeString(folder.resolve("truth.csv"), truth))
            .cutoff(CUTOFF);
    return (model == null ? replay : replay.model("m", model)).run();
  }

  /** Each target has one id throughout, and no other track is made. */
  void assertHeld(Path folder, String model, double share) throws IOException {
    ReplaySummary summary = replay(folder, model).summary();
    assertThat(summary.targets()).as("ids").isEqualTo(targets.size());
    assertThat(summary.score().get("switches")).as("switches").isZero();
    assertThat(summary.score().get("held")).as("held").isGreaterThan(share);
    assertThat(summary.score().get("ghosts")).as("ghosts").isLessThan(0.01);
  }
}
