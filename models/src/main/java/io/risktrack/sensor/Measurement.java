package io.risktrack.sensor;

import io.risktrack.math.Matrices;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * Values that an instrument reported.
 *
 * @param values in the order of the sensor's fields
 * @param mirror the other bearing of a sensor that cannot tell port from starboard, or NaN
 * @param sensor which sensor reported it, since one instrument may stand for many
 */
public record Measurement(
    Instrument instrument, Place at, double[] values, double mirror, String sensor) {
  /** A measurement by the one sensor that has the instrument's name. */
  public Measurement(Instrument instrument, Place at, double[] values, double mirror) {
    this(instrument, at, values, mirror, instrument.name());
  }

  /** A measurement that is not ambiguous. */
  public static Measurement of(Instrument instrument, Place at, double... values) {
    return new Measurement(instrument, at, values, Double.NaN);
  }

  /** The same values from another sensor. */
  public Measurement with(Sensor other) {
    return new Measurement(instrument.with(other), at, values, mirror, sensor);
  }

  /** Whether it gives distances, or their differences, and no direction. */
  public boolean isDistance() {
    return instrument.sensor().locus().isOfDistances();
  }

  /** Where its sensor was, and any further receivers. */
  public Stream<Place> places() {
    return Stream.concat(Stream.of(at), instrument.sensor().receivers().stream());
  }

  public boolean isAmbiguous() {
    return !Double.isNaN(mirror);
  }

  /** Each thing that this measurement may mean: itself, or one for each side. */
  public List<Measurement> sides() {
    if (!isAmbiguous()) {
      return List.of(this);
    }
    double[] mirrored = values.clone();
    mirrored[0] = mirror;
    return List.of(of(instrument, at, values), of(instrument, at, mirrored));
  }

  /** The side whose bearing is nearer to that of a state. */
  public Measurement nearestSide(double[] state) {
    return isAmbiguous()
        ? Collections.min(sides(), Comparator.comparingDouble(s -> Math.abs(s.residual(state)[0])))
        : this;
  }

  /** These values less those expected of a state. */
  public double[] residual(double[] state) {
    return instrument.sensor().difference(values, instrument.observe(state, at));
  }

  /**
   * The sensor's tangent on the nearer side: at a state, unless the sensor knows a better point.
   */
  public Linearisation linearise(SimpleMatrix point) {
    double[] state = Matrices.elements(point);
    Measurement side = nearestSide(state);
    double[] residual = side.residual(state);
    double[] pivot = instrument.sensor().pivot(state, side.values, residual, at);
    if (pivot != null) {
      state = pivot;
      residual = side.residual(state);
    }
    return new Linearisation(
        Matrices.column(state),
        Matrices.column(residual),
        instrument.jacobian(state, at),
        instrument.sensor().noise());
  }
}
