package io.risktrack.sensor;

import io.risktrack.math.Angles;
import io.risktrack.math.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A sensor of a target's place in the plane.
 *
 * @param sigma the standard deviation of each of the kind's fields
 * @param east the index of x in the state
 * @param north the index of y in the state
 */
public record PlanarSensor(Kind kind, double[] sigma, int east, int north) implements Sensor {
  /** Nearer than this many metres, a target has no direction, and the sensor tells nothing. */
  public static final double BLIND_RANGE = 1e-6;

  /** What is measured. */
  public enum Kind {
    POSITION,
    BEARING,
    RANGE_BEARING;

    public List<String> fields() {
      return switch (this) {
        case POSITION -> List.of("x", "y");
        case BEARING -> List.of("bearing");
        case RANGE_BEARING -> List.of("bearing", "range");
      };
    }
  }

  /** A sensor of a state that begins with x and y. */
  public static PlanarSensor of(Kind kind, double... sigma) {
    return new PlanarSensor(kind, sigma, 0, 1);
  }

  @Override
  public List<String> fields() {
    return kind.fields();
  }

  @Override
  public double[] observe(double[] state, Place at) {
    double x = state[east] - at.x();
    double y = state[north] - at.y();
    return switch (kind) {
      case POSITION -> new double[] {state[east], state[north]};
      case BEARING -> new double[] {Angles.bearing(x, y)};
      case RANGE_BEARING -> new double[] {Angles.bearing(x, y), Math.sqrt(x * x + y * y)};
    };
  }

  @Override
  public SimpleMatrix noise() {
    return SimpleMatrix.diag(Arrays.stream(sigma).map(s -> s * s).toArray());
  }

  @Override
  public double covariance(int row, int column) {
    return row == column ? sigma[row] * sigma[row] : 0;
  }

  @Override
  public SimpleMatrix jacobian(double[] state, Place at) {
    double[][] rows = new double[sigma.length][state.length];
    linearise(state, at, new double[rows.length], rows);
    return Matrices.of(rows);
  }

  @Override
  public void linearise(double[] state, Place at, double[] values, double[][] rows) {
    if (kind == Kind.POSITION) {
      values[0] = state[east];
      values[1] = state[north];
      rows[0][east] = 1;
      rows[1][north] = 1;
      return;
    }
    double x = state[east] - at.x();
    double y = state[north] - at.y();
    double range = Math.sqrt(x * x + y * y);
    double reciprocal = range < BLIND_RANGE ? 0 : 1 / range;
    values[0] = Angles.bearing(x, y);
    rows[0][east] = Math.toDegrees(y * reciprocal * reciprocal);
    rows[0][north] = Math.toDegrees(-x * reciprocal * reciprocal);
    if (kind == Kind.RANGE_BEARING) {
      values[1] = range;
      rows[1][east] = x * reciprocal;
      rows[1][north] = y * reciprocal;
    }
  }

  @Override
  public double period(int field) {
    return kind != Kind.POSITION && field == 0 ? 360 : 0;
  }

  @Override
  public boolean isLinear() {
    return kind == Kind.POSITION;
  }

  /**
   * Whether a bearing is so far from the one expected that the tangent there points the wrong way,
   * as when a target passes over the sensor. The tangent at the measured place is then the one to
   * use.
   */
  public boolean isAstray(double bearingResidual) {
    return kind == Kind.RANGE_BEARING && Math.abs(bearingResidual) > 60;
  }

  @Override
  public double @Nullable [] pivot(double[] state, double[] values, double[] residual, Place at) {
    if (!isAstray(residual[0])) {
      return null;
    }
    Place place = at.toward(values[0], values[1]);
    double[] pivot = state.clone();
    pivot[east] = place.x();
    pivot[north] = place.y();
    return pivot;
  }

  @Override
  public Locus locus() {
    return kind == Kind.BEARING ? Locus.LINE : Locus.POINT;
  }

  @Override
  public int[] plane() {
    return new int[] {east, north};
  }

  @Override
  public Optional<Place> locate(double[] values, Place at) {
    return switch (kind) {
      case POSITION -> Optional.of(new Place(values[0], values[1]));
      case BEARING -> Optional.empty();
      case RANGE_BEARING -> Optional.of(at.toward(values[0], values[1]));
    };
  }
}
