package io.risktrack.sensor.report;

import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a record says of how it was measured, beyond the sensor's place in the plane.
 *
 * @param z the sensor's height
 * @param velocity the sensor's. It is null if the record places the sensor and does not say.
 * @param reference the place that a difference of ranges is taken from
 * @param sigmas the record's own, in the order of the values; empty or NaN where the model's hold
 * @param misplacement the covariance, row by row, of the error that unknown offsets of all sensors
 *     leave in the place of its target; empty unless association calibrates them
 */
public record MeasurementMetadata(
    double z,
    @Nullable Place velocity,
    @Nullable Place reference,
    double[] sigmas,
    double[] misplacement) {
  /** In the stored form, it comes between the sigmas and any misplacement. */
  private static final double DIVIDER = Double.NEGATIVE_INFINITY;

  /** A still sensor on the ground. */
  public static final MeasurementMetadata PLAIN =
      new MeasurementMetadata(0, Place.ORIGIN, null, new double[0]);

  public MeasurementMetadata(
      double z, @Nullable Place velocity, @Nullable Place reference, double[] sigmas) {
    this(z, velocity, reference, sigmas, new double[0]);
  }

  public MeasurementMetadata with(@Nullable Place otherVelocity, @Nullable Place otherReference) {
    return new MeasurementMetadata(z, otherVelocity, otherReference, sigmas, misplacement);
  }

  public MeasurementMetadata withSigmas(double[] others) {
    return new MeasurementMetadata(z, velocity, reference, others, misplacement);
  }

  public MeasurementMetadata misplaced(double[] covariance) {
    return new MeasurementMetadata(z, velocity, reference, sigmas, covariance);
  }

  public boolean isPlain() {
    return z == 0
        && Place.ORIGIN.equals(velocity)
        && reference == null
        && sigmas.length + misplacement.length == 0;
  }

  /** All of it in one array, which is its stored form. */
  public double[] numbers() {
    Place none = new Place(Double.NaN, Double.NaN, Double.NaN);
    Place moving = Objects.requireNonNullElse(velocity, none);
    Place other = Objects.requireNonNullElse(reference, none);
    return Stream.of(
            new double[] {z, moving.x(), moving.y(), moving.z(), other.x(), other.y(), other.z()},
            sigmas,
            misplacement.length == 0 ? misplacement : new double[] {DIVIDER},
            misplacement)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  public static MeasurementMetadata of(double[] numbers) {
    int end =
        7 + (int) Arrays.stream(numbers).skip(7).takeWhile(number -> number != DIVIDER).count();
    return new MeasurementMetadata(
        numbers[0],
        place(numbers, 1),
        place(numbers, 4),
        Arrays.copyOfRange(numbers, 7, end),
        Arrays.copyOfRange(numbers, Math.min(end + 1, numbers.length), numbers.length));
  }

  private static @Nullable Place place(double[] numbers, int from) {
    return Double.isNaN(numbers[from])
        ? null
        : new Place(numbers[from], numbers[from + 1], numbers[from + 2]);
  }
}
