package io.risktrack.sensor.report;

import io.risktrack.math.Angles;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.modifier.Modifier;
import io.risktrack.sensor.modifier.RecordNoise;
import io.risktrack.sensor.spatial.Earth;
import io.risktrack.sensor.spatial.Quantity;
import io.risktrack.sensor.spatial.SpatialSensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Fits a model's sensor to one record: to its values, its sigmas, its platform and its ground. */
public final class Measurements {
  /** Until a moving sensor's velocity is known, its tone has an error of this share of itself. */
  private static final double UNKNOWN_DOPPLER = 0.01;

  private Measurements() {}

  /** The sensor on a platform with this velocity, over this ground. */
  public static Sensor mounted(Sensor sensor, Place velocity, Earth earth) {
    return Modifier.beneath(
        sensor,
        bare ->
            bare instanceof SpatialSensor own
                ? new SpatialSensor(
                    own.space().on(earth), own.quantities(), own.noise(), own.slots(), velocity)
                : bare);
  }

  /** The measurement of any report that is not one of {@link Differences}. */
  public static Measurement of(Instrument instrument, Report report, Earth earth) {
    Sensor sensor = instrument.sensor();
    double[] sigmas = report.metadata().sigmas();
    if (Modifier.bare(sensor) instanceof SpatialSensor whole) {
      return spatial(instrument, whole, report, earth);
    }
    Instrument own =
        sigmas.length == 0
            ? instrument
            : instrument.with(new RecordNoise(sensor, RecordNoise.of(sensor, sigmas)));
    return new Measurement(own, report.at(), report.values(), report.mirror(), report.sensor());
  }

  /** Its sensor has just the values that the record has. */
  private static Measurement spatial(
      Instrument instrument, SpatialSensor whole, Report report, Earth earth) {
    List<Quantity> quantities = new ArrayList<>(whole.quantities());
    double[] values = report.values().clone();
    SimpleMatrix noise = RecordNoise.of(whole, report.metadata().sigmas());
    Place velocity = report.metadata().velocity();
    for (int i = 0; velocity == null && i < values.length; i++) {
      if (quantities.get(i) == Quantity.FREQUENCY) {
        double sigma = Math.sqrt(noise.get(i, i)) + UNKNOWN_DOPPLER * values[i];
        noise.set(i, i, sigma * sigma);
      } else if (quantities.get(i) == Quantity.RANGE_RATE) {
        values[i] = Double.NaN;
      }
    }
    int speed = quantities.indexOf(Quantity.SPEED);
    if (speed >= 0) {
      quantities.set(speed, Quantity.VX);
      quantities.set(speed + 1, Quantity.VY);
      toVelocity(values, noise, speed);
    }
    int[] slots = IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i])).toArray();
    SimpleMatrix kept = Matrices.zeros(slots.length);
    for (int i = 0; i < slots.length * slots.length; i++) {
      kept.set(i, noise.get(slots[i / slots.length], slots[i % slots.length]));
    }
    Sensor own =
        new SpatialSensor(
            whole.space().on(earth),
            Arrays.stream(slots).mapToObj(quantities::get).toList(),
            kept,
            slots,
            Objects.requireNonNullElse(velocity, Place.ORIGIN));
    return new Measurement(
        instrument.with(Modifier.beneath(instrument.sensor(), bare -> own)),
        report.at(),
        Arrays.stream(slots).mapToDouble(i -> values[i]).toArray(),
        report.mirror(),
        report.sensor());
  }

  /**
   * Turns a speed and the course after it into a velocity, which is linear in the state and has a
   * meaning at rest too. Near rest the course says nothing, so the speed's error goes all round.
   */
  private static void toVelocity(double[] values, SimpleMatrix noise, int first) {
    double speed = values[first];
    double along = noise.get(first, first);
    double course =
        Double.isNaN(values[first + 1]) && speed * speed < along ? 0 : values[first + 1];
    double across =
        speed * speed * Math.toRadians(Math.toRadians(noise.get(first + 1, first + 1)))
            + along * along / (along + speed * speed);
    SimpleMatrix axes =
        Matrices.of(
            new double[] {Angles.sin(course), Angles.cos(course)},
            new double[] {Angles.cos(course), -Angles.sin(course)});
    noise.insertIntoThis(first, first, Matrices.sandwich(axes, SimpleMatrix.diag(along, across)));
    values[first] = speed * Angles.sin(course);
    values[first + 1] = speed * Angles.cos(course);
  }
}
