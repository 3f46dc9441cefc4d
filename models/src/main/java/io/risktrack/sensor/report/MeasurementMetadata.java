package io.risktrack.sensor.report;

import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What a record says of how it was measured, beyond the sensor's place in the plane.
 *
 * @param z the sensor's height
 * @param velocity the sensor's. It is null if the record places the sensor and does not say.
 * @param reference the place that a difference of ranges is taken from
 * @param sigmas the record's own, in the order of the values; empty or NaN where the model's hold
 */
public record MeasurementMetadata(
    double z, @Nullable Place velocity, @Nullable Place reference, double[] sigmas) {
  /** A still sensor on the ground. */
  public static final MeasurementMetadata PLAIN =
      new MeasurementMetadata(0, Place.ORIGIN, null, new double[0]);

  public MeasurementMetadata with(@Nullable Place otherVelocity, @Nullable Place otherReference) {
    return new MeasurementMetadata(z, otherVelocity, otherReference, sigmas);
  }

  public boolean isPlain() {
    return z == 0 && Place.ORIGIN.equals(velocity) && reference == null && sigmas.length == 0;
  }

  /** All of it in one array, which is its stored form. */
  public double[] numbers() {
    Place none = new Place(Double.NaN, Double.NaN, Double.NaN);
    Place moving = Objects.requireNonNullElse(velocity, none);
    Place other = Objects.requireNonNullElse(reference, none);
    return DoubleStream.concat(
            DoubleStream.of(z, moving.x(), moving.y(), moving.z(), other.x(), other.y(), other.z()),
            Arrays.stream(sigmas))
        .toArray();
  }

  public static MeasurementMetadata of(double[] numbers) {
    return new MeasurementMetadata(
        numbers[0],
        place(numbers, 1),
        place(numbers, 4),
        Arrays.copyOfRange(numbers, 7, numbers.length));
  }

  private static @Nullable Place place(double[] numbers, int from) {
    return Double.isNaN(numbers[from])
        ? null
        : new Place(numbers[from], numbers[from + 1], numbers[from + 2]);
  }
}
