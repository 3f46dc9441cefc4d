package io.risktrack.sensor.modifier;

import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.spatial.Quantity;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sensor of directions, on a state that holds what it reads: x is the bearing, y is any
 * elevation, and any tone comes after their rates, as it is received.
 */
public record BearingSpace(Sensor sensor, int[] components) implements Modifier {
  private static final int TONE = 4;

  public static BearingSpace of(Sensor sensor) {
    List<String> fields = sensor.fields();
    return new BearingSpace(
        sensor,
        IntStream.range(0, fields.size())
            .map(i -> fields.get(i).equals(Quantity.FREQUENCY.field()) ? TONE : i)
            .toArray());
  }

  @Override
  public double[] observe(double[] state, Place at) {
    return Arrays.stream(components).mapToDouble(i -> state[i]).toArray();
  }

  @Override
  public void linearise(double[] state, Place at, double[] values, double[][] rows) {
    for (int i = 0; i < components.length; i++) {
      values[i] = state[components[i]];
      rows[i][components[i]] = 1;
    }
  }

  @Override
  public double @Nullable [] pivot(double[] state, double[] values, double[] residual, Place at) {
    return null;
  }

  @Override
  public Locus locus() {
    return Locus.NONE;
  }

  @Override
  public Sensor around(Sensor other) {
    return of(other);
  }
}
