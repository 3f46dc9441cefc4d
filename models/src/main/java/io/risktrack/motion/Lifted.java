package io.risktrack.motion;

import io.risktrack.math.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * A motion in the plane with a height added, which changes at a rate that white acceleration
 * disturbs.
 *
 * @param plane a motion whose state begins with x, y, vx and vy
 * @param density the vertical acceleration's spectral density, in m²/s³
 */
public record Lifted(Motion plane, double density) implements Motion {
  private static final int Z = 2;
  private static final int VZ = 5;

  /** Whether some dynamics have a height of this kind. */
  public static boolean isIn(Dynamics dynamics) {
    return dynamics instanceof Lifted
        || (dynamics instanceof Extended extended && isIn(extended.base()))
        || (dynamics instanceof Switching switching && isIn(switching.modes().get(0)));
  }

  @Override
  public List<String> state() {
    List<String> state = new ArrayList<>(plane.state());
    state.add(Z, "z");
    state.add(VZ, "vz");
    return List.copyOf(state);
  }

  @Override
  public double[] advance(double[] state, double dt) {
    double[] next = state.clone();
    double[] flat = plane.advance(flatten(state), dt);
    for (int i = 0; i < flat.length; i++) {
      next[index(i)] = flat[i];
    }
    next[Z] += dt * state[VZ];
    return next;
  }

  @Override
  public SimpleMatrix noise(double dt) {
    return lift(plane.noise(dt), Axis.undamped(density, dt).noise());
  }

  @Override
  public SimpleMatrix jacobian(double[] state, double dt) {
    return lift(plane.jacobian(flatten(state), dt), Axis.undamped(density, dt).transition());
  }

  @Override
  public boolean isLinear() {
    return plane.isLinear();
  }

  /** Where a component of the plane's state is in this one. */
  private static int index(int flat) {
    return flat < 2 ? flat : flat < 4 ? flat + 1 : flat + 2;
  }

  private static double[] flatten(double[] state) {
    double[] flat = new double[state.length - 2];
    Arrays.setAll(flat, i -> state[index(i)]);
    return flat;
  }

  private static SimpleMatrix lift(SimpleMatrix flat, SimpleMatrix vertical) {
    SimpleMatrix whole = Matrices.zeros(flat.getNumRows() + 2);
    for (int i = 0; i < flat.getNumRows(); i++) {
      for (int j = 0; j < flat.getNumCols(); j++) {
        whole.set(index(i), index(j), flat.get(i, j));
      }
    }
    for (int i = 0; i < vertical.getNumElements(); i++) {
      whole.set(i < 2 ? Z : VZ, i % 2 == 0 ? Z : VZ, vertical.get(i));
    }
    return whole;
  }
}
