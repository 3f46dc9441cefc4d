package io.risktrack.gaussian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.Packer;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GaussianKernelTest {
  /** A track's first fix divides its variance by as much as this. */
  @ParameterizedTest
  @CsvSource({"4, 1", "4, 1e14", "6, 1", "6, 1e14"})
  void anUpdateAgreesWithJosephsFormHoweverSharp(int size, double vagueness) {
    SimpleMatrix root = SimpleMatrix.random_DDRM(size, size, -1, 1, new Random(1));
    Gaussian prior =
        new Gaussian(root.getColumn(0), Matrices.outer(root).plus(SimpleMatrix.identity(size)));
    prior.covariance().set(0, 0, vagueness * prior.covariance().get(0, 0));
    Instrument fix =
        Instrument.plain("", PlanarSensor.of(PlanarSensor.Kind.POSITION, 0.7, 0.3), size);
    Measurement measurement = Measurement.of(fix, Place.ORIGIN, 3, 4);
    Update expected = Update.of(prior, measurement.linearise(prior.mean()));
    double[] g = Packer.of(prior);
    Tangent tangent = new Tangent(size);
    new Lineariser(size).linearise(measurement, g, tangent);
    assertThat(new GaussianKernel(size).update(g, tangent, fix))
        .isCloseTo(expected.distance(), within(1e-9));
    assertThat(g).containsExactly(Packer.of(expected.posterior()), within(1e-9));
  }
}
