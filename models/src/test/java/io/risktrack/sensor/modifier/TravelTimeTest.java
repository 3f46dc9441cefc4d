package io.risktrack.sensor.modifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.math.Matrices;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.Earth;
import io.risktrack.sensor.spatial.Space;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TravelTimeTest {
  private static final Space AIR = new Space(Axes.of(ConstantVelocity.STATE), Earth.FLAT, 340);
  private static final Place AT = new Place(100, -200);

  @Test
  void theWaveLeftTheTargetAsLongAgoAsItsPathTakes() {
    Sensor sensor = new TravelTime(PlanarSensor.of(PlanarSensor.Kind.POSITION, 1, 1), AIR, true);
    double[] seen = sensor.observe(new double[] {2000, 1500, 150, -120}, AT);
    double seconds = AT.distance(new Place(seen[0], seen[1])) / 340;
    assertThat(seen)
        .containsExactly(new double[] {2000 - 150 * seconds, 1500 + 120 * seconds}, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 30, 250, 900})
  void theJacobianIsTheDerivativeAtAnySpeed(double speed) {
    Sensor sensor =
        new TravelTime(PlanarSensor.of(PlanarSensor.Kind.RANGE_BEARING, 1, 1), AIR, true);
    double[] state = {2000, 1500, 0.8 * speed, -0.6 * speed};
    assertThat(Matrices.elements(sensor.jacobian(state, AT)))
        .containsExactly(
            Matrices.elements(Matrices.differentiate(x -> sensor.observe(x, AT), state)),
            within(1e-5));
  }
}
