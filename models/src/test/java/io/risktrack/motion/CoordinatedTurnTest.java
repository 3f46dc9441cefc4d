package io.risktrack.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.math.Matrices;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoordinatedTurnTest {
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.001, -0.05, 3, -40})
  void theJacobianIsTheDerivative(double turnRate) {
    Motion turn = new CoordinatedTurn(1, 1);
    double[] state = {10, -20, 7, 3, turnRate};
    assertThat(Matrices.elements(turn.jacobian(state, 4)))
        .containsExactly(
            Matrices.elements(Matrices.differentiate(x -> turn.advance(x, 4), state)),
            within(1e-7));
  }
}
