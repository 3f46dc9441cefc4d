package io.risktrack.association.calibration;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.offset.Offset;
import io.risktrack.association.offset.Offsets;
import io.risktrack.association.scan.Scan;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.TrackBelief;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.report.Report;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes the learnt offsets out of a step's detections, and widens their noise by what is still
 * unknown. So the rest of association, and the targets' filters, need know nothing of offsets.
 */
public final class Corrector<T> {
  private final TileStep<T> step;
  private final Offsets offsets;

  public Corrector(TileStep<T> step) {
    this.step = step;
    this.offsets = step.tile.offsets;
  }

  /** A scan as association should see it. */
  public Scan<T> correct(Scan<T> scan) {
    SensorModel model = requireNonNull(step.options.sensor(scan.sensor()));
    List<Offset> own =
        model.isCalibrated() || !offsets.of(scan.sensor()).isEmpty()
            ? offsets.conform(scan.sensor(), model.offsets(), step.start)
            : List.of();
    if (own.isEmpty()) {
      return scan;
    }
    Correction correction = Correction.of(model, own);
    return new Scan<>(
        scan.sensor(),
        scan.share(),
        scan.middle() - correction.lag(),
        scan.at(),
        scan.detections().stream()
            .map(each -> each.as(widen(located(correction, each.raw(), model), model, own)))
            .toList());
  }

  /** A user's own sensor may have no place for the corrected values. The raw ones have one. */
  private static Report located(Correction correction, Report raw, SensorModel model) {
    Report report = correction.apply(raw);
    return model.locus() == Locus.POINT
            && model.instrument().sensor().locate(report.values(), report.at()).isEmpty()
        ? raw
        : report;
  }

  /** Adds the offsets' variances to a report's noise. */
  private Report widen(Report report, SensorModel model, List<Offset> own) {
    double[] variances = new double[model.size()];
    for (Offset offset : own) {
      if (offset.index < variances.length) {
        variances[offset.index] += offset.variance;
      } else {
        double[] rates =
            step.filter.rates(model, report.at(), anywhere(report, model), step.options.speed());
        Arrays.setAll(variances, i -> variances[i] + rates[i] * rates[i] * offset.variance);
      }
    }
    double[] given = report.metadata().sigmas();
    double[] sigmas = new double[variances.length];
    for (int i = 0; i < sigmas.length; i++) {
      double sigma = i < given.length && given[i] > 0 ? given[i] : model.recordSigma(i);
      sigmas[i] = Math.sqrt(sigma * sigma + variances[i]);
    }
    return report.with(report.time(), report.values(), report.metadata().withSigmas(sigmas));
  }

  /** Where a report's target is or, for a bearing, where one is likely to be. */
  private Place anywhere(Report report, SensorModel model) {
    if (model.locus() == Locus.POINT) {
      return model.place(report.values(), report.at());
    }
    double reach = Math.min(model.options().farthest(), step.options.priorRange());
    return Double.isFinite(reach)
        ? model.instrument().sensor().along(report.values(), report.at(), reach / 2)
        : report.at();
  }

  /**
   * A track's detections as its target's own filter should see them. Each keeps its record's time,
   * so a clock's offset moves its values along the track.
   */
  public List<Detection<T>> release(BernoulliTrack<T> track) {
    if (!step.options.calibrates()) {
      return track.detections;
    }
    if (track.support.misplacement.length == 0) {
      track.support.misplacement =
          new Disagreement(step, track.belief, track.detections).misplacement(Patch::independent);
    }
    return track.detections.stream().map(detection -> release(detection, track)).toList();
  }

  private Detection<T> release(Detection<T> detection, BernoulliTrack<T> track) {
    Report raw = detection.raw();
    SensorModel model = step.options.sensor(raw.sensor());
    List<Offset> own = offsets.of(raw.sensor());
    Report report = raw;
    if (model != null && !own.isEmpty() && raw.values().length == model.size()) {
      Correction correction = Correction.of(model, own);
      report = widen(correction.apply(raw), model, own);
      double[] values = report.values().clone();
      double[] now = correction.lag() == 0 ? null : expect(model, raw, track.belief, raw.time());
      double[] then = now == null ? null : expect(model, raw, track.belief, report.time());
      if (now != null && then != null) {
        double[] change = model.instrument().sensor().difference(now, then);
        Arrays.setAll(values, i -> values[i] + change[i]);
      }
      report = report.with(raw.time(), values, report.metadata());
    }
    return new Detection<>(
        detection.serial(),
        report.with(
            report.time(),
            report.values(),
            report.metadata().misplaced(track.support.misplacement)),
        detection.label(),
        detection.payload());
  }

  private double @Nullable [] expect(
      SensorModel model, Report report, TrackBelief belief, long time) {
    return step.filter.expect(model, report.at(), belief.meanAt(belief.branches().get(0), time));
  }
}
