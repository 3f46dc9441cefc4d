package io.risktrack.prior;

import io.risktrack.math.Angles;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.sensor.Sensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * No knowledge of the place: the first measurements give it.
 *
 * @param spread one sigma of each component about zero; those of x and y are ignored
 * @param range where a target that is first seen as one bearing can be, if that is known
 * @param height the lowest and highest z at which a target starts, if that is known
 */
public record FirstMeasurement(double[] spread, @Nullable Range range, double @Nullable [] height)
    implements Prior {
  /** Bearings that cross at less than this many degrees do not fix a place. */
  private static final double LEAST_CROSSING = 5;

  /** A prior that says nothing of height. */
  public FirstMeasurement(double[] spread, @Nullable Range range) {
    this(spread, range, null);
  }

  /** From the nearest to the farthest range, in bands of equal ratio. */
  public record Range(double min, double max, int bands) {
    /** Bands narrow enough for an extended Kalman filter to hold in each. */
    public static Range of(double min, double max) {
      int bands = (int) Math.ceil(StrictMath.log(max / min) / StrictMath.log(1.25));
      return new Range(min, max, Math.max(1, Math.min(bands, 32)));
    }

    /** The range at which a band begins. */
    public double edge(int band) {
      return min * StrictMath.pow(max / min, (double) band / bands);
    }
  }

  Optional<Start> start(Gaussian biases, List<Measurement> step, boolean bank) {
    SimpleMatrix variance = SimpleMatrix.diag(Arrays.stream(spread).map(s -> s * s).toArray());
    Gaussian rest = new Gaussian(new SimpleMatrix(spread.length, 1), variance).append(biases);
    List<Integer> bearings = new ArrayList<>();
    for (int i = 0; i < step.size(); i++) {
      if (step.get(i).instrument().sensor() instanceof PlanarSensor sensor) {
        if (sensor.kind() == PlanarSensor.Kind.BEARING) {
          bearings.add(i);
        } else if (bank || !step.get(i).isAmbiguous()) {
          return Optional.of(evenly(fixes(rest, step.get(i), sensor), Set.of(i)));
        }
      }
    }
    if (bank && range != null && !bearings.isEmpty()) {
      int first = bearings.get(0);
      return Optional.of(evenly(bank(rest, step.get(first), range), Set.of(first)));
    }
    return crossing(rest, step, bearings);
  }

  private static List<Gaussian> fixes(Gaussian rest, Measurement fix, PlanarSensor sensor) {
    List<Gaussian> parts = new ArrayList<>();
    for (Measurement side : fix.sides()) {
      Place place = sensor.locate(side.values(), side.at()).orElseThrow();
      // At the sensor's own place a bearing spans nothing, so the range's error goes all round.
      if (sensor.kind() == PlanarSensor.Kind.RANGE_BEARING
          && side.values()[1] < sensor.sigma()[1]) {
        double[] sigma = {sensor.sigma()[1], sensor.sigma()[1]};
        Sensor near =
            new PlanarSensor(PlanarSensor.Kind.POSITION, sigma, sensor.east(), sensor.north());
        Instrument plain = Instrument.plain("", near, side.instrument().visible());
        parts.add(
            place(rest, place, List.of(Measurement.of(plain, side.at(), place.x(), place.y()))));
      } else {
        parts.add(place(rest, place, List.of(side)));
      }
    }
    return parts;
  }

  /** Takes a bearing as a range and bearing in each band in turn. */
  private static List<Gaussian> bank(Gaussian rest, Measurement bearing, Range range) {
    PlanarSensor sensor = (PlanarSensor) bearing.instrument().sensor();
    List<Gaussian> parts = new ArrayList<>();
    for (Measurement side : bearing.sides()) {
      for (int band = 0; band < range.bands; band++) {
        double middle = (range.edge(band) + range.edge(band + 1)) / 2;
        double[] sigma = {Double.POSITIVE_INFINITY, (range.edge(band + 1) - range.edge(band)) / 2};
        Sensor ranging =
            new PlanarSensor(PlanarSensor.Kind.RANGE_BEARING, sigma, sensor.east(), sensor.north());
        Instrument plain = Instrument.plain("", ranging, side.instrument().visible());
        Measurement guess = Measurement.of(plain, side.at(), side.values()[0], middle);
        parts.add(place(rest, side.at().toward(side.values()[0], middle), List.of(side, guess)));
      }
    }
    return parts;
  }

  private static Optional<Start> crossing(
      Gaussian rest, List<Measurement> step, List<Integer> bearings) {
    for (int i : bearings) {
      for (int j : bearings) {
        Measurement one = step.get(i);
        Measurement other = step.get(j);
        Optional<Place> place =
            i < j && !one.isAmbiguous() && !other.isAmbiguous()
                ? cross(one.at(), one.values()[0], other.at(), other.values()[0])
                : Optional.empty();
        if (place.isPresent()) {
          Gaussian fix = place(rest, place.get(), List.of(one, other));
          return Optional.of(evenly(List.of(fix), Set.of(i, j)));
        }
      }
    }
    return Optional.empty();
  }

  /** Where two lines of bearing meet, if they do so at a fair angle and in front of both. */
  public static Optional<Place> cross(Place one, double bearing, Place other, double otherBearing) {
    double sine = Angles.sin(bearing - otherBearing);
    if (Math.abs(sine) < Angles.sin(LEAST_CROSSING)) {
      return Optional.empty();
    }
    double x = other.x() - one.x();
    double y = other.y() - one.y();
    double range = (x * Angles.cos(otherBearing) - y * Angles.sin(otherBearing)) / sine;
    double otherRange = (x * Angles.cos(bearing) - y * Angles.sin(bearing)) / sine;
    return Math.min(range, otherRange) > PlanarSensor.BLIND_RANGE
        ? Optional.of(one.toward(bearing, range))
        : Optional.empty();
  }

  /**
   * The belief after two values that fix a place, with none before. The place's error is then the
   * values' errors and biases, mapped back through the sensors.
   */
  private static Gaussian place(Gaussian rest, Place place, List<Measurement> fix) {
    PlanarSensor sensor = (PlanarSensor) fix.get(0).instrument().sensor();
    SimpleMatrix mean = rest.mean().copy();
    mean.set(sensor.east(), place.x());
    mean.set(sensor.north(), place.y());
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
    plane.set(sensor.east(), 0, 1);
    plane.set(sensor.north(), 1, 1);
    SimpleMatrix gain = plane.mult(Matrices.inverse(rows.mult(plane)));
    SimpleMatrix kept = SimpleMatrix.identity(rest.dimension()).minus(gain.mult(rows));
    return new Gaussian(
        mean, Matrices.sandwich(kept, rest.covariance()).plus(Matrices.sandwich(gain, noise)));
  }

  private static Start evenly(List<Gaussian> parts, Set<Integer> spent) {
    double[] weights = new double[parts.size()];
    Arrays.fill(weights, 1.0 / parts.size());
    return new Start(new Prior.Mixture(weights, parts), spent);
  }
}
