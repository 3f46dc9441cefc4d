package io.risktrack.analysis.simulate;

import io.risktrack.formats.InputException;
import io.risktrack.math.Matrices;
import io.risktrack.motion.GaussianProcess;
import io.risktrack.motion.Kernel;
import io.risktrack.sensor.ColouredSensor;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import java.util.IdentityHashMap;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/** Draws a Gaussian process, and the coloured noise of its sensors. */
final class GaussianProcessTarget extends SimulatedTarget {
  private final GaussianProcess signal;
  private final double interval;
  private final Sampler sampler;
  private final List<StationaryProcess> processes;
  private final IdentityHashMap<Sensor, List<StationaryProcess>> noises = new IdentityHashMap<>();

  GaussianProcessTarget(GaussianProcess signal, double interval, Sampler sampler) {
    this.signal = signal;
    this.interval = interval;
    this.sampler = sampler;
    this.processes =
        signal.kernels().stream().map(kernel -> new StationaryProcess(kernel, interval)).toList();
    advance(interval);
  }

  private SimpleMatrix next(List<StationaryProcess> all) {
    return Matrices.column(all.stream().mapToDouble(process -> process.next(sampler)).toArray());
  }

  @Override
  void advance(double dt) {
    state = Matrices.elements(signal.mean().plus(signal.mixing().mult(next(processes))));
  }

  @Override
  double[] measure(Sensor sensor, Place at, Sampler unused) {
    ColouredSensor coloured = ColouredSensor.of(sensor);
    if (coloured.colour() == null && coloured.correlation() == null) {
      return super.measure(sensor, at, sampler);
    }
    Kernel colour = coloured.colour();
    if (colour == null || coloured.correlation() != null) {
      throw new InputException("Noise that is correlated with the signal cannot be simulated");
    }
    List<StationaryProcess> own =
        noises.computeIfAbsent(
            sensor,
            key ->
                key.fields().stream()
                    .map(field -> new StationaryProcess(colour, interval))
                    .toList());
    return Matrices.elements(
        Matrices.column(sensor.observe(state, at))
            .plus(Matrices.cholesky(sensor.noise()).mult(next(own))));
  }
}
