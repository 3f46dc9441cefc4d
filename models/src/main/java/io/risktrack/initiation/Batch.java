package io.risktrack.initiation;

import io.risktrack.initiation.BatchInitiator.Solution;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.NumericalFailure;
import io.risktrack.math.StudentT;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.report.Differences;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.DifferenceSensor;
import io.risktrack.sensor.spatial.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/**
 * A few steps' measurements, as evidence about the state at the last of them. It is solved by
 * Gauss–Newton, with weights that give up on outliers.
 */
final class Batch {
  /** Beyond this squared error for each value, a measurement is an outlier. */
  static final double OUTLIER = 9;

  private static final int ROUNDS = 40;

  /** The degrees of freedom of the weights. */
  private static final double TAILS = 4;

  private final List<Entry> entries = new ArrayList<>();
  private final Axes axes;
  private final SimpleMatrix precision;

  /**
   * One measurement.
   *
   * @param back takes the state to the measurement's time
   * @param wander the covariance that the motion's noise adds over that time
   */
  private record Entry(Measurement measurement, SimpleMatrix back, SimpleMatrix wander) {}

  /** The precision is the prior's, about the mean that each search is given. */
  Batch(List<TimedMeasurement> measurements, Motion motion, Axes axes, SimpleMatrix precision) {
    this.axes = axes;
    this.precision = precision;
    int size = precision.getNumRows();
    for (TimedMeasurement timed : measurements) {
      // Each earlier measurement counts the wander as its own, though they share it, so it is
      // doubled.
      SimpleMatrix wander =
          timed.dt() == 0
              ? Matrices.zeros(size)
              : Matrices.resize(motion.noise(-timed.dt()), size, size).scale(2);
      entries.add(new Entry(timed.measurement(), axes.coast(size, timed.dt()), wander));
    }
  }

  /**
   * Descends from a prior's mean, which is at a guessed place.
   *
   * @param doubt the metres by which that guess may be out. An error within it is not taken for
   *     wild until the search has closed in.
   */
  Optional<Solution> solve(double[] prior, double doubt) {
    SimpleMatrix centre = Matrices.column(prior);
    SimpleMatrix state = centre;
    try {
      double slack = doubt * doubt;
      for (int round = 0; round < ROUNDS; round++) {
        Normal normal = new Normal(state, centre, slack);
        SimpleMatrix change = Matrices.solve(normal.information, normal.pull);
        double length = Vectors.length(axes.place(Matrices.elements(change)));
        state = state.plus(length > doubt && doubt > 0 ? doubt / length : 1, change);
        boolean settled = change.dot(normal.pull) < 1e-4;
        if (settled && slack == 0) {
          break;
        }
        slack =
            settled || round > ROUNDS / 2
                ? 0
                : Math.min(slack, Math.max(slack / 10, length * length));
      }
      Normal last = new Normal(state, centre, 0);
      return Optional.of(
          new Solution(
              new Gaussian(state, Matrices.symmetric(Matrices.inverse(last.information))),
              last.cost,
              last.agreeing,
              last.values));
    } catch (NumericalFailure unfixed) {
      return Optional.empty();
    }
  }

  /** The normal equations at a state. */
  private final class Normal {
    private final double slack;
    private SimpleMatrix information = precision;
    private SimpleMatrix pull;
    private double cost;
    private int agreeing;
    private int values;

    Normal(SimpleMatrix state, SimpleMatrix centre, double slack) {
      this.slack = slack;
      pull = precision.mult(centre.minus(state));
      cost = pull.dot(centre.minus(state)) / 2;
      entries.forEach(entry -> add(entry, entry.back.mult(state)));
    }

    private void add(Entry entry, SimpleMatrix then) {
      Measurement measurement = entry.measurement;
      Linearisation tangent = measurement.linearise(then);
      SimpleMatrix residual = tangent.residualAt(then);
      SimpleMatrix wander = Matrices.sandwich(tangent.jacobian(), entry.wander);
      SimpleMatrix noise = tangent.noise().plus(wander);
      int size = residual.getNumRows();
      values += size;
      DifferenceSensor sensor = Differences.joint(measurement);
      if (sensor != null) {
        double extra = slack + wander.trace() / size;
        noise =
            sensor
                .screened(Matrices.elements(then), Matrices.elements(residual), extra)
                .noise()
                .plus(wander);
        for (double error : sensor.errors(Matrices.elements(residual), extra)) {
          count(error * error, 1);
        }
        agreeing--;
      } else {
        SimpleMatrix loose = noise.copy();
        for (int axis = 0; slack > 0 && axis < axes.dimensions(); axis++) {
          loose =
              loose.plus(
                  slack, Matrices.outer(tangent.jacobian().getColumn(axes.position()[axis])));
        }
        double distance = residual.dot(Matrices.solve(loose, residual));
        count(distance, size);
        noise = noise.scale(StudentT.widening(TAILS, distance, size));
      }
      SimpleMatrix rows = tangent.jacobian().mult(entry.back);
      SimpleMatrix weighted = Matrices.solve(noise, rows).transpose();
      information = information.plus(weighted.mult(rows));
      pull = pull.plus(weighted.mult(residual));
    }

    /**
     * An outlier costs the same however far out it is, so that it cannot choose between two places.
     */
    private void count(double distance, int size) {
      cost += Math.min(distance, 2 * OUTLIER * size) / 2;
      agreeing += distance < OUTLIER * size ? size : 0;
    }
  }
}
