package io.risktrack.initiation;

import static java.util.Objects.requireNonNull;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.sensor.Sensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ejml.simple.SimpleMatrix;

/**
 * Starts a track in closed form, from one step of the sensors that have a {@link Sensor#plane}.
 *
 * @param rest the belief about all but the place
 */
public record PlanarInitiator(Gaussian rest) {
  /**
   * Empty if the step is not enough.
   *
   * @param bank whether the belief may have several parts
   * @param edges of the bands of range in which a lone bearing may then start it
   */
  public Optional<InitialBelief> start(List<Measurement> step, boolean bank, double[] edges) {
    List<Integer> bearings = new ArrayList<>();
    for (int i = 0; i < step.size(); i++) {
      Sensor sensor = step.get(i).instrument().sensor();
      if (sensor.plane() != null && sensor.locus() == Locus.LINE) {
        bearings.add(i);
      } else if (sensor.plane() != null && (bank || !step.get(i).isAmbiguous())) {
        return Optional.of(
            new InitialBelief(step.get(i).sides().stream().map(this::fix).toList(), Set.of(i)));
      }
    }
    if (bank && edges.length > 0 && !bearings.isEmpty()) {
      return Optional.of(
          new InitialBelief(bands(step.get(bearings.get(0)), edges), Set.of(bearings.get(0))));
    }
    bearings.removeIf(i -> step.get(i).isAmbiguous());
    for (int i : bearings) {
      for (int j : bearings) {
        Measurement one = step.get(i);
        Measurement other = step.get(j);
        Optional<Crossing> crossing =
            Crossing.of(one.at(), Crossing.direction(one), other.at(), Crossing.direction(other));
        if (crossing.isPresent()) {
          return Optional.of(
              new InitialBelief(
                  List.of(place(crossing.get().place(), List.of(one, other))), Set.of(i, j)));
        }
      }
    }
    return Optional.empty();
  }

  private Gaussian fix(Measurement side) {
    Sensor sensor = side.instrument().sensor();
    Place place = sensor.locate(side.values(), side.at()).orElseThrow();
    double sigma = Math.sqrt(sensor.covariance(1, 1));
    // At the sensor's own place a bearing spans nothing, so the range's error goes all round.
    boolean near = sensor.period(0) > 0 && side.values()[1] < sigma;
    return place(
        place,
        List.of(
            near
                ? standIn(side, PlanarSensor.Kind.POSITION, sigma, sigma, place.x(), place.y())
                : side));
  }

  /** Takes a bearing as a range and bearing in each band in turn. */
  private List<Gaussian> bands(Measurement bearing, double[] edges) {
    List<Gaussian> parts = new ArrayList<>();
    for (Measurement side : bearing.sides()) {
      for (int band = 1; band < edges.length; band++) {
        double middle = (edges[band - 1] + edges[band]) / 2;
        double sigma = (edges[band] - edges[band - 1]) / 2;
        Measurement guess =
            standIn(
                side,
                PlanarSensor.Kind.RANGE_BEARING,
                Double.POSITIVE_INFINITY,
                sigma,
                side.values()[0],
                middle);
        parts.add(place(side.at().toward(side.values()[0], middle), List.of(side, guess)));
      }
    }
    return parts;
  }

  /** Two values with these sigmas, from a sensor with no flaws at a measurement's place. */
  private static Measurement standIn(
      Measurement like, PlanarSensor.Kind kind, double first, double second, double... values) {
    int[] axes = requireNonNull(like.instrument().sensor().plane());
    Sensor sensor = new PlanarSensor(kind, new double[] {first, second}, axes[0], axes[1]);
    return Measurement.of(
        Instrument.plain("", sensor, like.instrument().visible()), like.at(), values);
  }

  /**
   * The belief after two values that fix a place, with none before. The place's error is then the
   * values' errors and biases, mapped back through the sensors.
   */
  private Gaussian place(Place place, List<Measurement> fix) {
    int[] axes = requireNonNull(fix.get(0).instrument().sensor().plane());
    SimpleMatrix mean = rest.mean().copy();
    mean.set(axes[0], place.x());
    mean.set(axes[1], place.y());
    SimpleMatrix rows = new SimpleMatrix(2, rest.dimension());
    SimpleMatrix noise = Matrices.zeros(2);
    int row = 0;
    for (Measurement measurement : fix) {
      Linearisation tangent = measurement.linearise(mean);
      for (int i = 0; i < measurement.values().length; i++) {
        if (Double.isFinite(tangent.noise().get(i, i))) {
          rows.insertIntoThis(row, 0, tangent.jacobian().getRow(i));
          noise.set(row, row, tangent.noise().get(i, i));
          row++;
        }
      }
    }
    SimpleMatrix plane = new SimpleMatrix(rest.dimension(), 2);
    plane.set(axes[0], 0, 1);
    plane.set(axes[1], 1, 1);
    SimpleMatrix gain = plane.mult(Matrices.inverse(rows.mult(plane)));
    SimpleMatrix kept = SimpleMatrix.identity(rest.dimension()).minus(gain.mult(rows));
    return new Gaussian(
        mean, Matrices.sandwich(kept, rest.covariance()).plus(Matrices.sandwich(gain, noise)));
  }
}
