package io.risktrack.formats.record;

import io.risktrack.sensor.Place;
import io.risktrack.sensor.report.MeasurementMetadata;
import org.jspecify.annotations.Nullable;

/**
 * The released name of {@link MeasurementMetadata}, which older programs link against.
 *
 * @deprecated Use {@link MeasurementMetadata}.
 */
@Deprecated
public record Vantage(
    double z, @Nullable Place velocity, @Nullable Place reference, double[] sigmas) {
  public static final Vantage PLAIN = of(MeasurementMetadata.PLAIN);

  static Vantage of(MeasurementMetadata metadata) {
    return new Vantage(metadata.z(), metadata.velocity(), metadata.reference(), metadata.sigmas());
  }

  MeasurementMetadata metadata() {
    return new MeasurementMetadata(z, velocity, reference, sigmas);
  }

  public Vantage with(@Nullable Place otherVelocity, @Nullable Place otherReference) {
    return new Vantage(z, otherVelocity, otherReference, sigmas);
  }
}
