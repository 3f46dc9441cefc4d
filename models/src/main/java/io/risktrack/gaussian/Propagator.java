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

/**
 * {@link Motion#predict} in place. A kinematic motion moves each axis and each drift by itself, and
 * needs no matrices.
 */
public final class Propagator {
  private final GaussianKernel kernel;
  private final Motion motion;
  private final List<Part> parts = new ArrayList<>();
  private final boolean separable;
  private double dt = Double.NaN;

  /** Some components that move by themselves. */
  private sealed interface Part {
    void prepare(double dt);

    void apply(GaussianKernel kernel, double[] g);
  }

  public Propagator(GaussianKernel kernel, Motion motion) {
    this.kernel = kernel;
    this.motion = motion;
    this.separable = separate(motion, false);
  }

  /** Within a lifted motion, z comes before the velocities and vz after them. */
  private boolean separate(Motion part, boolean lifted) {
    if (part instanceof Extended extended) {
      int first = extended.base().state().size() + (lifted ? 2 : 0);
      for (Extended.Drift drift : extended.drifts()) {
        parts.add(new Drift(drift, first++));
      }
      return separate(extended.base(), lifted);
    } else if (part instanceof Lifted tall) {
      parts.add(new Axes(dt -> Axis.undamped(tall.density(), dt), 2, 1, 5));
      return separate(tall.plane(), true);
    } else if (part instanceof ConstantVelocity straight) {
      parts.add(new Axes(dt -> Axis.undamped(straight.density(), dt), 0, 2, lifted ? 3 : 2));
    } else if (part instanceof DampedVelocity damped) {
      parts.add(new Axes(damped::axis, 0, 2, lifted ? 3 : 2));
    }
    return part instanceof ConstantVelocity || part instanceof DampedVelocity;
  }

  public void predict(double[] g, double seconds) {
    if (!separable) {
      System.arraycopy(
          new Packer().add(motion.predict(kernel.unpack(g), seconds)).toArray(), 0, g, 0, g.length);
      return;
    }
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      if (seconds != dt) {
        part.prepare(seconds);
      }
      part.apply(kernel, g);
    }
    dt = seconds;
  }

  /** Some neighbouring positions, and their velocities. */
  private static final class Axes implements Part {
    private final DoubleFunction<Axis> law;
    private final int position;
    private final int count;
    private final int velocity;
    private Axis axis;

    Axes(DoubleFunction<Axis> law, int position, int count, int velocity) {
      this.law = law;
      this.axis = law.apply(0);
      this.position = position;
      this.count = count;
      this.velocity = velocity;
    }

    @Override
    public void prepare(double dt) {
      axis = law.apply(dt);
    }

    @Override
    public void apply(GaussianKernel kernel, double[] g) {
      for (int p = position, v = velocity; p < position + count; p++, v++) {
        kernel.shear(g, p, v, axis.reach());
        if (axis.kept() != 1) {
          kernel.scale(g, v, axis.kept());
        }
        kernel.addCovariance(g, p, p, axis.placeNoise());
        kernel.addCovariance(g, p, v, axis.crossNoise());
        kernel.addCovariance(g, v, v, axis.speedNoise());
      }
    }
  }

  private static final class Drift implements Part {
    private final Extended.Drift drift;
    private final int component;
    private double kept;
    private double noise;

    Drift(Extended.Drift drift, int component) {
      this.drift = drift;
      this.component = component;
    }

    @Override
    public void prepare(double dt) {
      kept = drift.decay(dt);
      noise = drift.noise(dt);
    }

    @Override
    public void apply(GaussianKernel kernel, double[] g) {
      kernel.scale(g, component, kept);
      kernel.addCovariance(g, component, component, noise);
    }
  }
}
