package io.risktrack.cli.simulate;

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
final class ProcessMover extends Mover {
  private final GaussianProcess signal;
  private final double interval;
  private final Dice dice;
  private final List<Stationary> processes;
  private final IdentityHashMap<Sensor, List<Stationary>> noises = new IdentityHashMap<>();

  ProcessMover(GaussianProcess signal, double interval, Dice dice) {
    this.signal = signal;
    this.interval = interval;
    this.dice = dice;
    this.processes =
        signal.kernels().stream().map(kernel -> new Stationary(kernel, interval)).toList();
    advance(interval);
  }

  private SimpleMatrix next(List<Stationary> all) {
    return Matrices.column(all.stream().mapToDouble(process -> process.next(dice)).toArray());
  }

  @Override
  void advance(double dt) {
    state = Matrices.elements(signal.mean().plus(signal.mixing().mult(next(processes))));
  }

  @Override
  double[] measure(Sensor sensor, Place at, Dice unused) {
    if (!(sensor instanceof ColouredSensor coloured)) {
      return super.measure(sensor, at, dice);
    }
    Kernel colour = coloured.colour();
    if (colour == null || coloured.correlation() != null) {
      throw new InputException("Noise that is correlated with the signal cannot be simulated");
    }
    List<Stationary> own =
        noises.computeIfAbsent(
            sensor,
            key -> key.fields().stream().map(field -> new Stationary(colour, interval)).toList());
    return Matrices.elements(
        Matrices.column(sensor.observe(state, at))
            .plus(Matrices.cholesky(sensor.noise()).mult(next(own))));
  }
}
