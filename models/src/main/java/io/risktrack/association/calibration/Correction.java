package io.risktrack.association.calibration;

import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.association.offset.Offset;
import io.risktrack.association.state.TrackBelief;
import io.risktrack.association.state.TrackFilter;
import io.risktrack.gaussian.Tangent;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.report.Report;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Offsets to take out of one sensor's detections.
 *
 * @param offsets one for each of its {@code OffsetPrior}s, so the last is its clock's
 */
record Correction(SensorModel model, double[] offsets) {
  /** A step of an offset, as a share of its scale, over which a residual is as good as linear. */
  private static final double STEP = 1e-3;

  /** Both sides of a line array turn with its compass. */
  Report apply(Report raw) {
    double[] values = raw.values().clone();
    Arrays.setAll(values, i -> values[i] - (i < model.size() ? offsets[i] : 0));
    return new Report(
        raw.sensor(),
        raw.time() - lag(),
        raw.at(),
        values,
        raw.mirror() - offsets[0],
        raw.metadata());
  }

  /** The microseconds by which the clock is ahead. */
  long lag() {
    return Math.round(offsets[model.size()] * 1e6);
  }

  static Correction of(SensorModel model, List<Offset> learnt) {
    double[] offsets = new double[model.size() + 1];
    learnt.stream()
        .filter(each -> each.index < offsets.length)
        .forEach(each -> offsets[each.index] = each.mean);
    return new Correction(model, offsets);
  }

  /**
   * One value of a corrected detection, against a track. All of it is in sigmas of its noise.
   *
   * @param byState the slopes of its prediction by each component of the track
   * @param byOffset those by each offset that was asked for
   * @param spread the variance of its prediction
   */
  record Residual(double value, double[] byState, double[] byOffset, double spread) {}

  /** None if the sensor fails there. An ambiguous detection is taken on its nearer side. */
  <T> List<Residual> residuals(
      Detection<T> detection, TrackBelief belief, int[] indices, TrackFilter filter) {
    double[] g = belief.merged();
    Tangent tangent = tangent(detection, belief, filter);
    List<Residual> residuals = new ArrayList<>(2);
    double[] sigmas = new double[tangent == null ? 0 : tangent.size()];
    for (int k = 0; tangent != null && k < sigmas.length; k++) {
      Tangent.Row row = tangent.row(k);
      double sigma = Math.sqrt(row.noise);
      double[] byState = new double[filter.layout.names().size()];
      Arrays.setAll(byState, i -> row.slope(i) / sigma);
      sigmas[k] = sigma;
      residuals.add(
          new Residual(
              (row.value - row.dot(g)) / sigma,
              byState,
              new double[indices.length],
              filter.variance(g, row) / row.noise));
    }
    for (int j = 0; j < indices.length; j++) {
      double step =
          STEP
              * (indices[j] < model.size() && model.locus() != Locus.HYPERBOLA
                  ? model.sigma(indices[j])
                  : 1);
      double[] moved = offsets.clone();
      moved[indices[j]] += step;
      tangent = new Correction(model, moved).tangent(detection, belief, filter);
      for (int k = 0; tangent != null && k < sigmas.length; k++) {
        Tangent.Row row = tangent.row(k);
        Residual residual = residuals.get(k);
        residual.byOffset[j] = (residual.value - (row.value - row.dot(g)) / sigmas[k]) / step;
      }
    }
    return residuals;
  }

  private <T> @Nullable Tangent tangent(
      Detection<T> detection, TrackBelief belief, TrackFilter filter) {
    if (detection.raw().values().length != model.size()) {
      return null;
    }
    Side<T> side = model.side(detection.as(apply(detection.raw())), 1);
    double dt = side.after(belief.time());
    return filter.tangent(side, filter.layout.coast(belief.merged(), dt), dt);
  }
}
