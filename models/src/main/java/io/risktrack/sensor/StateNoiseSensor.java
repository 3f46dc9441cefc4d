package io.risktrack.sensor;

import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** A sensor of a Markov chain whose noise has another covariance in each state. */
public record StateNoiseSensor(Sensor sensor, List<SimpleMatrix> noises) implements Sensor {
  @Override
  public List<String> fields() {
    return sensor.fields();
  }

  @Override
  public double[] observe(double[] state, Place at) {
    return sensor.observe(state, at);
  }

  @Override
  public SimpleMatrix jacobian(double[] state, Place at) {
    return sensor.jacobian(state, at);
  }

  /** The mean over the states. */
  @Override
  public SimpleMatrix noise() {
    return noises.stream().reduce(SimpleMatrix::plus).orElseThrow().divide(noises.size());
  }

  @Override
  public double period(int field) {
    return sensor.period(field);
  }

  @Override
  public List<SimpleMatrix> noiseByState() {
    return noises;
  }

  /** A chain takes only the plane's sensors as geometric ones. */
  @Override
  public Locus locus() {
    return plane() == null ? Locus.NONE : sensor.locus();
  }

  @Override
  public int @Nullable [] plane() {
    return sensor.plane();
  }
}
