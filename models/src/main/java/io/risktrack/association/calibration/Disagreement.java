package io.risktrack.association.calibration;

import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.offset.Offset;
import io.risktrack.association.offset.Offsets;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.TrackBelief;
import io.risktrack.association.state.TrackFilter;
import io.risktrack.math.Matrices;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * A few scans' detections of one target. What they disagree on, wherever the target may be and
 * however it may move, is evidence of their sensors' offsets.
 */
final class Disagreement {
  /**
   * For the evidence, a target may be this many of its track's sigmas away: anywhere. The track has
   * seen these same detections, so its place must not count again.
   */
  private static final double ANYWHERE = 1e3;

  /**
   * Offsets move a track at most this many of its sigmas in a direction that no sensor measures.
   */
  private static final double UNMEASURED = 30;

  /**
   * A detection counts half when unknown offsets add this reciprocal of its noise to its gate,
   * since the wider the gate, the likelier that it is another's.
   */
  private static final double DOUBT = 4;

  private final List<Offset> offsets = new ArrayList<>();
  private final Set<String> sensors = new HashSet<>();
  private final SimpleMatrix byState;
  private final SimpleMatrix byOffset;
  private final SimpleMatrix residuals;
  private final TrackFilter filter;
  private final double placeVariance;

  <T> Disagreement(TileStep<T> step, TrackBelief belief, List<Detection<T>> detections) {
    record Row(Correction.Residual residual, List<Offset> offsets) {}
    filter = step.filter;
    placeVariance = belief.positionVariance();
    List<Row> rows = new ArrayList<>();
    for (Detection<T> detection : detections) {
      String sensor = detection.raw().sensor();
      SensorModel model = step.options.sensor(sensor);
      List<Offset> own = step.tile.offsets.of(sensor);
      if (model != null
          && own.stream()
              .allMatch(
                  offset ->
                      offset.since <= detection.raw().time() && offset.index <= model.size())) {
        sensors.add(sensor);
        own.stream().filter(offset -> !offsets.contains(offset)).forEach(offsets::add);
        Correction.of(model, own)
            .residuals(
                detection, belief, own.stream().mapToInt(offset -> offset.index).toArray(), filter)
            .forEach(residual -> rows.add(new Row(residual, own)));
      }
    }
    byState = new SimpleMatrix(rows.size(), filter.layout.names().size());
    byOffset = new SimpleMatrix(rows.size(), offsets.size());
    residuals = new SimpleMatrix(rows.size(), 1);
    for (int k = 0; k < rows.size(); k++) {
      Row row = rows.get(k);
      residuals.set(k, row.residual.value());
      byState.setRow(k, 0, row.residual.byState());
      for (int j = 0; j < row.offsets.size(); j++) {
        byOffset.set(k, offsets.indexOf(row.offsets.get(j)), row.residual.byOffset()[j]);
      }
    }
  }

  /** The gain from the residuals to the state that fits them best. */
  private SimpleMatrix gain(SimpleMatrix slopes, double looseness) {
    SimpleMatrix spread =
        SimpleMatrix.diag(filter.birthSigmas(looseness * Math.sqrt(placeVariance)));
    SimpleMatrix scaled = slopes.mult(spread);
    SimpleMatrix information =
        scaled.transpose().mult(scaled).plus(SimpleMatrix.identity(spread.getNumRows()));
    return spread.mult(information.solve(scaled.transpose()));
  }

  /** One sensor cannot disagree with itself. */
  void teach(Offsets belief) {
    if (sensors.size() > 1 && !offsets.isEmpty() && isSound()) {
      SimpleMatrix trust = trust();
      SimpleMatrix state = trust.mult(byState);
      SimpleMatrix slopes = trust.mult(byOffset);
      SimpleMatrix left = slopes.minus(state.mult(gain(state, ANYWHERE).mult(slopes)));
      belief.add(
          offsets,
          Matrices.symmetric(slopes.transpose().mult(left)),
          left.transpose().mult(trust.mult(residuals)));
    }
  }

  /**
   * The weight of each row. Without it, one round of wrong detections would narrow the gates about
   * themselves.
   */
  private SimpleMatrix trust() {
    double[] weights = new double[residuals.getNumRows()];
    for (int k = 0; k < weights.length; k++) {
      double widening = 0;
      for (int j = 0; j < offsets.size(); j++) {
        widening += byOffset.get(k, j) * byOffset.get(k, j) * offsets.get(j).variance;
      }
      weights[k] = 1 / Math.sqrt(1 + DOUBT * widening);
    }
    return SimpleMatrix.diag(weights);
  }

  private boolean isSound() {
    return residuals.getNumRows() > 0
        && placeVariance > 0
        && !byState.hasUncountable()
        && !byOffset.hasUncountable()
        && !residuals.hasUncountable()
        && Double.isFinite(placeVariance);
  }

  /** The offset that most of the residuals depend on, if any. */
  Optional<Offset> foremost() {
    return IntStream.range(0, offsets.size())
        .boxed()
        .max(
            Comparator.comparingDouble(
                j -> byOffset.getColumn(j).normF() * Math.sqrt(offsets.get(j).priorVariance)))
        .map(offsets::get);
  }

  /**
   * The covariance of the error in the target's place that is due to the offsets' errors, row by
   * row. More detections do not average it away.
   */
  double[] misplacement(ToDoubleBiFunction<Offset, Offset> covariance) {
    int dimensions = filter.layout.dimensions();
    if (offsets.isEmpty() || !isSound()) {
      return new double[dimensions * dimensions];
    }
    SimpleMatrix joint = Matrices.zeros(offsets.size());
    for (int i = 0; i < joint.getNumElements(); i++) {
      joint.set(
          i,
          covariance.applyAsDouble(
              offsets.get(i / offsets.size()), offsets.get(i % offsets.size())));
    }
    return Matrices.elements(
        Matrices.sandwich(gain(byState, UNMEASURED).rows(0, dimensions).mult(byOffset), joint));
  }
}
