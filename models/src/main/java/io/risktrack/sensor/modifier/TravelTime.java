package io.risktrack.sensor.modifier;

import static io.risktrack.sensor.spatial.Vectors.dot;
import static io.risktrack.sensor.spatial.Vectors.plus;
import static io.risktrack.sensor.spatial.Vectors.times;

import io.risktrack.math.Matrices;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.Space;
import java.util.Objects;
import org.ejml.simple.SimpleMatrix;

/**
 * A sensor that measures its target as it was when the wave left it. The target is taken to have
 * held its velocity since then.
 *
 * @param exact whether the wave's path starts where the target was. Otherwise it starts where the
 *     target is, which is out by the target's speed as a share of the wave's.
 */
public record TravelTime(Sensor sensor, Space space, boolean exact) implements Modifier {
  /** The seconds for which the wave travelled, and the gradients of its path's length. */
  private record Delay(double seconds, Place byPlace, Place byVelocity) {}

  /** The delay τ solves |d − vτ| = cτ, for the offset d from the sensor. */
  private Delay delay(double[] state, Place at) {
    Place offset = space.offset(at, space.axes().place(state));
    Place velocity = space.axes().speed(state);
    double lead = space.waveSpeed() * space.waveSpeed() - dot(velocity, velocity);
    double square = dot(offset, offset);
    // A target that outruns its wave has no one solution.
    if (!exact || lead <= 0 || square == 0) {
      return new Delay(
          Math.sqrt(square) / space.waveSpeed(),
          space.outward(at, space.axes().place(state)),
          Place.ORIGIN);
    }
    double receding = dot(offset, velocity);
    double root = Math.sqrt(receding * receding + lead * square);
    double seconds = square / (receding + root);
    Place byPlace = times(space.waveSpeed() / root, plus(offset, -seconds, velocity));
    return new Delay(seconds, byPlace, times(-seconds, byPlace));
  }

  private double[] earlier(double[] state, Delay delay) {
    Axes axes = space.axes();
    double[] earlier = state.clone();
    axes.move(earlier, plus(axes.place(state), -delay.seconds, axes.speed(state)));
    return earlier;
  }

  @Override
  public double[] observe(double[] state, Place at) {
    return sensor.observe(earlier(state, delay(state, at)), at);
  }

  @Override
  public void linearise(double[] state, Place at, double[] values, double[][] rows) {
    Axes axes = space.axes();
    Delay delay = delay(state, at);
    sensor.linearise(earlier(state, delay), at, values, rows);
    for (double[] row : rows) {
      Place slope = axes.place(row);
      double rate = -dot(slope, axes.speed(state)) / space.waveSpeed();
      Axes.put(row, axes.position(), plus(slope, rate, delay.byPlace));
      Axes.put(
          row,
          axes.velocity(),
          plus(plus(axes.speed(row), -delay.seconds, slope), rate, delay.byVelocity));
    }
  }

  @Override
  public SimpleMatrix jacobian(double[] state, Place at) {
    double[][] rows = new double[fields().size()][state.length];
    linearise(state, at, new double[rows.length], rows);
    return Matrices.of(rows);
  }

  @Override
  public Sensor around(Sensor other) {
    return new TravelTime(
        other, space.on(Objects.requireNonNullElse(Space.of(other), space).earth()), exact);
  }

  /** Whether a sensor allows for travel time. */
  public static boolean isOf(Sensor sensor) {
    return sensor instanceof TravelTime
        || (sensor instanceof Modifier modifier && isOf(modifier.sensor()));
  }
}
