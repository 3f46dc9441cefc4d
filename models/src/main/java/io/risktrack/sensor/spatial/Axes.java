package io.risktrack.sensor.spatial;

import io.risktrack.math.Gaussian;
import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * Where a state keeps what these sensors see. An index is −1 for a component that it lacks.
 *
 * @param position the indices of x, y and z
 * @param velocity those of vx, vy and vz
 * @param tone that of the frequency that the target sends
 */
public record Axes(int[] position, int[] velocity, int tone) {
  public static final String TONE = "source_frequency";

  public static Axes of(List<String> state) {
    return new Axes(
        Stream.of("x", "y", "z").mapToInt(state::indexOf).toArray(),
        Stream.of("vx", "vy", "vz").mapToInt(state::indexOf).toArray(),
        state.indexOf(TONE));
  }

  public int dimensions() {
    return position[2] < 0 ? 2 : 3;
  }

  public Place place(double[] state) {
    return vector(state, position);
  }

  public Place speed(double[] state) {
    return vector(state, velocity);
  }

  /**
   * The matrix that moves a state of this size on at its own velocity, for some seconds that may be
   * negative.
   */
  public SimpleMatrix coast(int size, double dt) {
    SimpleMatrix matrix = SimpleMatrix.identity(size);
    for (int axis = 0; axis < dimensions(); axis++) {
      matrix.set(position[axis], velocity[axis], dt);
    }
    return matrix;
  }

  /** The sum of a belief's variances over the first so many axes of its place. */
  public double placeVariance(Gaussian belief, int axes) {
    return Arrays.stream(position, 0, axes).mapToDouble(i -> belief.covariance().get(i, i)).sum();
  }

  /** Puts a state at a place. */
  public void move(double[] state, Place to) {
    put(state, position, to);
  }

  /** Writes a vector at the indices of its components. */
  public static void put(double[] array, int[] indices, Place vector) {
    array[indices[0]] = vector.x();
    array[indices[1]] = vector.y();
    if (indices[2] >= 0) {
      array[indices[2]] = vector.z();
    }
  }

  private static Place vector(double[] state, int[] indices) {
    return new Place(state[indices[0]], state[indices[1]], indices[2] < 0 ? 0 : state[indices[2]]);
  }
}
