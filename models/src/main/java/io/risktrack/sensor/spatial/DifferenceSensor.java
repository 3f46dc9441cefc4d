package io.risktrack.sensor.spatial;

import static io.risktrack.sensor.spatial.Vectors.plus;

import io.risktrack.math.Matrices;
import io.risktrack.math.StudentT;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Some receivers' distances from the target, each less that of one reference, which is at the
 * measurement's place. The values share the reference's error, and so are correlated.
 *
 * @param variances of the reference's distance, and then of each receiver's
 * @param arrivals whether the distances are times of arrival, which an echo only ever makes longer
 * @param tails the degrees of freedom of each receiver's own error; infinite if it is Gaussian
 * @param pivot the state at which to take the tangent, or null for the filter's own
 */
public record DifferenceSensor(
    Space space,
    List<Place> receivers,
    double[] variances,
    boolean arrivals,
    double tails,
    double @Nullable [] pivot)
    implements Sensor {
  public static final String FIELD = "range_difference";

  /** One difference, in which each receiver has this many metres of error. */
  public static DifferenceSensor of(Space space, Place receiver, double sigma, boolean arrivals) {
    return new DifferenceSensor(
        space,
        List.of(receiver),
        new double[] {sigma * sigma, sigma * sigma},
        arrivals,
        Double.POSITIVE_INFINITY,
        null);
  }

  @Override
  public List<String> fields() {
    return Collections.nCopies(receivers.size(), FIELD);
  }

  @Override
  public SimpleMatrix noise() {
    return SimpleMatrix.diag(Arrays.copyOfRange(variances, 1, variances.length)).plus(variances[0]);
  }

  @Override
  public double[] observe(double[] state, Place at) {
    Place source = space.axes().place(state);
    double reference = space.sight(at, source).range();
    return receivers.stream()
        .mapToDouble(receiver -> space.sight(receiver, source).range() - reference)
        .toArray();
  }

  @Override
  public double covariance(int row, int column) {
    return variances[0] + (row == column ? variances[row + 1] : 0);
  }

  @Override
  public Locus locus() {
    return Locus.HYPERBOLA;
  }

  @Override
  public double @Nullable [] pivot(double[] state, double[] values, double[] residual, Place at) {
    return pivot == null ? null : Arrays.copyOf(pivot, state.length);
  }

  @Override
  public SimpleMatrix jacobian(double[] state, Place at) {
    double[][] rows = new double[receivers.size()][state.length];
    linearise(state, at, new double[rows.length], rows);
    return Matrices.of(rows);
  }

  @Override
  public void linearise(double[] state, Place at, double[] values, double[][] rows) {

    Place source = space.axes().place(state);
    Sight reference = space.sight(at, source);
    for (int i = 0; i < receivers.size(); i++) {
      Sight sight = space.sight(receivers.get(i), source);
      values[i] = sight.range() - reference.range();
      Axes.put(rows[i], space.axes().position(), plus(sight.outward(), -1, reference.outward()));
    }
  }

  /**
   * Each receiver's own error, the reference's first, in its sigmas. What they all share is taken
   * out robustly, from a start among the earlier ones, since an echo only ever comes late.
   *
   * @param slack a variance to add to each
   */
  public double[] errors(double[] residual, double slack) {
    double[] errors = new double[variances.length];
    System.arraycopy(residual, 0, errors, 1, residual.length);
    double shared =
        Arrays.stream(errors)
            .sorted()
            .toArray()[(int) ((errors.length - 1) * (arrivals ? 0.4 : 0.5))];
    for (int round = 0; round < 4; round++) {
      double sum = 0;
      double total = 0;
      for (int i = 0; i < errors.length; i++) {
        double weight =
            1
                / (variances[i] + slack)
                / widening((errors[i] - shared) / Math.sqrt(variances[i] + slack));
        sum += weight * errors[i];
        total += weight;
      }
      shared = sum / total;
    }
    for (int i = 0; i < errors.length; i++) {
      errors[i] = (errors[i] - shared) / Math.sqrt(variances[i] + slack);
    }
    return errors;
  }

  /**
   * The Gaussian sensor that stands for this one at a state, with each variance widened to suit.
   */
  public DifferenceSensor screened(double[] state, double[] residual, double slack) {
    double[] errors = errors(residual, slack);
    double[] widened =
        IntStream.range(0, errors.length)
            .mapToDouble(i -> variances[i] * widening(errors[i]))
            .toArray();
    return new DifferenceSensor(
        space, receivers, widened, arrivals, Double.POSITIVE_INFINITY, state);
  }

  private double widening(double error) {
    return StudentT.widening(tails, error * error, 1);
  }
}
