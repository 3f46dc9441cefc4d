package io.risktrack.gaussian;

import io.risktrack.math.Packer;
import io.risktrack.motion.Axis;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.DampedVelocity;
import io.risktrack.motion.Extended;
import io.risktrack.motion.Lifted;
import io.risktrack.motion.Motion;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * {@link Motion#predict} in place. A kinematic motion moves each axis and each drift by itself, and
 * needs no matrices.
 */
public final class Propagator {
  private final GaussianKernel kernel;
  private final Motion motion;

  /** Null if the motion cannot be taken apart. */
  private final Part @Nullable [] parts;

  private final Axis[] steps;
  private double dt = Double.NaN;

  /** So many neighbouring positions and their velocities or, with no position, one drift. */
  private record Part(DoubleFunction<Axis> law, int position, int count, int velocity) {}

  public Propagator(GaussianKernel kernel, Motion motion) {
    this.kernel = kernel;
    this.motion = motion;
    List<Part> found = new ArrayList<>();
    this.parts = separate(motion, false, found) ? found.toArray(Part[]::new) : null;
    this.steps = new Axis[found.size()];
  }

  /** Within a lifted motion, z comes before the velocities and vz after them. */
  private static boolean separate(Motion part, boolean lifted, List<Part> found) {
    if (part instanceof Extended extended) {
      int next = extended.base().state().size() + (lifted ? 2 : 0);
      for (Extended.Drift drift : extended.drifts()) {
        found.add(
            new Part(dt -> new Axis(0, drift.decay(dt), 0, 0, drift.noise(dt)), 0, 0, next++));
      }
      return separate(extended.base(), lifted, found);
    } else if (part instanceof Lifted tall) {
      found.add(new Part(dt -> Axis.undamped(tall.density(), dt), 2, 1, 5));
      return separate(tall.plane(), true, found);
    } else if (part instanceof ConstantVelocity straight) {
      return found.add(new Part(dt -> Axis.undamped(straight.density(), dt), 0, 2, lifted ? 3 : 2));
    }
    return part instanceof DampedVelocity damped
        && found.add(new Part(damped::axis, 0, 2, lifted ? 3 : 2));
  }

  public void predict(double[] g, double seconds) {
    if (parts == null) {
      GaussianKernel.copy(Packer.of(motion.predict(kernel.unpack(g), seconds)), g);
      return;
    }
    for (int i = 0; i < parts.length; i++) {
      Part part = parts[i];
      if (seconds != dt) {
        steps[i] = part.law.apply(seconds);
      }
      if (part.count == 0) {
        kernel.fade(g, part.velocity, steps[i].kept(), steps[i].speedNoise());
      } else {
        kernel.coast(g, part.position, part.velocity, steps[i]);
      }
      if (part.count == 2) {
        kernel.coast(g, part.position + 1, part.velocity + 1, steps[i]);
      }
    }
    dt = seconds;
  }
}
