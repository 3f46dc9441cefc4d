package io.risktrack.sensor.spatial;

import static io.risktrack.sensor.spatial.Vectors.dot;
import static io.risktrack.sensor.spatial.Vectors.plus;
import static io.risktrack.sensor.spatial.Vectors.times;

import io.risktrack.math.Angles;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.sensor.Sensor;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A sensor of any set of {@link Quantity quantities}, in two dimensions or three. Records differ in
 * what they hold, so each measurement may have a sensor of its own.
 *
 * @param slots for each quantity, its index among those of the model's sensor, which its bias has
 *     too
 * @param velocity of the sensor itself
 */
public record SpatialSensor(
    Space space, List<Quantity> quantities, SimpleMatrix noise, int[] slots, Place velocity)
    implements Sensor {
  /**
   * A bearing this many degrees from the one expected shows that the target has passed over the
   * sensor.
   */
  private static final double ASTRAY = 60;

  /** A still sensor with independent errors. */
  public static SpatialSensor of(Space space, List<Quantity> quantities, double... sigma) {
    return new SpatialSensor(
        space,
        quantities,
        SimpleMatrix.diag(Arrays.stream(sigma).map(s -> s * s).toArray()),
        IntStream.range(0, sigma.length).toArray(),
        Place.ORIGIN);
  }

  private boolean has(Quantity quantity) {
    return quantities.contains(quantity);
  }

  @Override
  public List<String> fields() {
    return quantities.stream().map(Quantity::field).toList();
  }

  @Override
  public double period(int field) {
    return quantities.get(field) == Quantity.BEARING || quantities.get(field) == Quantity.COURSE
        ? 360
        : 0;
  }

  @Override
  public boolean isLinear() {
    return quantities.stream().allMatch(Quantity::isLinear);
  }

  @Override
  public double covariance(int row, int column) {
    return noise.getDDRM().unsafe_get(row, column);
  }

  @Override
  public int slot(int field) {
    return slots[field];
  }

  @Override
  public double[] observe(double[] state, Place at) {
    Sight sight = space.sight(at, space.axes().place(state));
    double[] values = new double[quantities.size()];
    Arrays.setAll(values, i -> observe(quantities.get(i), state, sight));
    return values;
  }

  private double observe(Quantity quantity, double[] state, Sight sight) {
    Axes axes = space.axes();
    Place offset = sight.offset();
    return switch (quantity) {
      case X -> axes.place(state).x();
      case Y -> axes.place(state).y();
      case Z -> axes.place(state).z();
      case VX -> axes.speed(state).x();
      case VY -> axes.speed(state).y();
      case SPEED -> axes.speed(state).distance(Place.ORIGIN);
      case COURSE -> Angles.bearing(axes.speed(state).x(), axes.speed(state).y());
      case BEARING -> Angles.bearing(offset.x(), offset.y());
      case ELEVATION -> Angles.bearing(offset.z(), offset.distance(Place.ORIGIN));
      case RANGE -> sight.range();
      case RANGE_RATE -> dot(sight.direction(), plus(sight.seen(axes.speed(state)), -1, velocity));
      case FREQUENCY -> state[axes.tone()] * shift(sight, state);
    };
  }

  /** Doppler's ratio, for a medium at rest. */
  private double shift(Sight sight, double[] state) {
    return (space.waveSpeed() + dot(sight.direction(), velocity))
        / (space.waveSpeed() + dot(sight.direction(), sight.seen(space.axes().speed(state))));
  }

  @Override
  public void linearise(double[] state, Place at, double[] values, double[][] rows) {
    Sight sight = space.sight(at, space.axes().place(state));
    for (int i = 0; i < quantities.size(); i++) {
      values[i] = observe(quantities.get(i), state, sight);
      differentiate(quantities.get(i), state, sight, rows[i]);
    }
  }

  @Override
  public SimpleMatrix jacobian(double[] state, Place at) {
    double[][] rows = new double[quantities.size()][state.length];
    linearise(state, at, new double[rows.length], rows);
    return Matrices.of(rows);
  }

  private void differentiate(Quantity quantity, double[] state, Sight sight, double[] row) {
    Axes axes = space.axes();
    switch (quantity) {
      case X -> row[axes.position()[0]] = 1;
      case Y -> row[axes.position()[1]] = 1;
      case Z -> row[axes.position()[2]] = 1;
      case VX -> row[axes.velocity()[0]] = 1;
      case VY -> row[axes.velocity()[1]] = 1;
      case SPEED -> Axes.put(row, axes.velocity(), outward(axes.speed(state)));
      case COURSE -> Axes.put(row, axes.velocity(), clockwise(axes.speed(state)));
      case BEARING -> Axes.put(row, axes.position(), sight.inFrame(clockwise(sight.offset())));
      case ELEVATION -> Axes.put(row, axes.position(), sight.inFrame(upward(sight)));
      case RANGE -> Axes.put(row, axes.position(), sight.outward());
      case RANGE_RATE -> rates(row, sight, state, 1, -1);
      case FREQUENCY -> {
        double shift = shift(sight, state);
        double bySensor =
            state[axes.tone()]
                / (space.waveSpeed() + dot(sight.direction(), sight.seen(axes.speed(state))));
        rates(row, sight, state, -shift * bySensor, bySensor);
        row[axes.tone()] = shift;
      }
    }
  }

  /**
   * The derivatives of a sum of the target's and the sensor's speeds along the line of sight. On a
   * globe they leave out how the target's own axes turn as it moves, which is its speed over the
   * Earth's radius.
   */
  private void rates(double[] row, Sight sight, double[] state, double ofTarget, double ofSensor) {
    Place along = sight.direction();
    Place both = plus(times(ofTarget, sight.seen(space.axes().speed(state))), ofSensor, velocity);
    Place across = plus(both, -dot(both, along), along);
    Axes.put(
        row,
        space.axes().position(),
        sight.inFrame(times(1 / Math.max(sight.range(), PlanarSensor.BLIND_RANGE), across)));
    Axes.put(row, space.axes().velocity(), sight.inFrame(times(ofTarget, along)));
  }

  private static Place outward(Place vector) {
    double flat = vector.distance(Place.ORIGIN);
    return flat < PlanarSensor.BLIND_RANGE
        ? Place.ORIGIN
        : new Place(vector.x() / flat, vector.y() / flat);
  }

  private static Place clockwise(Place vector) {
    Place out = outward(vector);
    return times(
        Math.toDegrees(1 / Math.max(vector.distance(Place.ORIGIN), PlanarSensor.BLIND_RANGE)),
        new Place(out.y(), -out.x()));
  }

  private static Place upward(Sight sight) {
    Place along = sight.direction();
    Place out = outward(along);
    return times(
        Math.toDegrees(1 / Math.max(sight.range(), PlanarSensor.BLIND_RANGE)),
        new Place(-along.z() * out.x(), -along.z() * out.y(), along.distance(Place.ORIGIN)));
  }

  /** One of a measurement's values, or else the given one. */
  private double value(double[] values, Quantity quantity, double otherwise) {
    return has(quantity) ? values[quantities.indexOf(quantity)] : otherwise;
  }

  @Override
  public Locus locus() {
    return !has(Quantity.BEARING)
        ? has(Quantity.X) ? Locus.POINT : Locus.CIRCLE
        : has(Quantity.RANGE) ? Locus.POINT : Locus.LINE;
  }

  /** With no word of height, the place is level with the sensor. */
  @Override
  public Optional<Place> locate(double[] values, Place at) {
    if (has(Quantity.X)) {
      return Optional.of(new Place(values[0], values[1], value(values, Quantity.Z, 0)));
    }
    return has(Quantity.BEARING) && has(Quantity.RANGE)
        ? Optional.of(along(values, at, value(values, Quantity.RANGE, 0)))
        : Optional.empty();
  }

  @Override
  public Place along(double[] values, Place at, double range) {
    double elevation = value(values, Quantity.ELEVATION, 0);
    Place level = Place.ORIGIN.toward(values[0], range * Angles.cos(elevation));
    return space.earth().place(at, new Place(level.x(), level.y(), range * Angles.sin(elevation)));
  }

  @Override
  public double @Nullable [] pivot(double[] state, double[] values, double[] residual, Place at) {
    Axes axes = space.axes();
    boolean passed = Math.abs(residual[0]) > ASTRAY && has(Quantity.BEARING) && has(Quantity.RANGE);
    // Until a tone has been heard, the state's is 0.
    double tone = axes.tone() < 0 ? 0 : value(values, Quantity.FREQUENCY, 0);
    boolean unheard = tone > 0 && Math.abs(value(residual, Quantity.FREQUENCY, 0)) > 0.9 * tone;
    if (!passed && !unheard) {
      return null;
    }
    double[] pivot = state.clone();
    if (passed) {
      Place place = locate(values, at).orElseThrow();
      axes.move(
          pivot,
          has(Quantity.ELEVATION) ? place : new Place(place.x(), place.y(), axes.place(state).z()));
    }
    if (unheard) {
      pivot[axes.tone()] = tone;
    }
    return pivot;
  }
}
