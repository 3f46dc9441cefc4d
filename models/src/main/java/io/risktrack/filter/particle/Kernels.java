package io.risktrack.filter.particle;

import io.risktrack.sensor.Place;
import java.util.Optional;

/**
 * The loops over a cloud that the compiler does not vectorise by itself. All implementations give
 * the same bits: they use the same polynomials, and sum in the same order.
 */
interface Kernels {
  /** Fills two columns with independent standard normals that depend only on the key. */
  void normals(long key, double[] first, double[] second);

  /** out = exp(in − shift), for arguments up to 0. */
  void exp(double[] in, double shift, double[] out);

  /** values = log(values), for positive values. */
  void log(double[] values);

  /** out = the measured bearing less that of each (x, y) from a place, within ±180°. */
  void bearingResiduals(double bearing, double[] x, double[] y, Place at, double[] out);

  /** Σ a b over a stretch of indices. */
  double dot(double[] a, double[] b, int from, int to);

  double max(double[] values);

  default double dot(double[] a, double[] b) {
    return dot(a, b, 0, a.length);
  }

  /** The Vector API's kernels if this JVM and processor have it, unless -Drisktrack.scalar=true. */
  static Kernels fastest() {
    return Boolean.getBoolean("risktrack.scalar")
        ? new ScalarKernels()
        : vectorised().orElseGet(ScalarKernels::new);
  }

  static Optional<Kernels> vectorised() {
    String module = "jdk.incubator.vector";
    try {
      // Loading the module here spares every command the warning that --add-modules prints.
      if (ModuleLayer.boot().findModule(module).isEmpty()) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, module);
      }
      Class<?> kernels = Class.forName(Kernels.class.getPackageName() + ".VectorKernels");
      return Optional.of((Kernels) kernels.getDeclaredConstructor().newInstance());
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return Optional.empty();
    }
  }
}
