package io.risktrack.association.calibration;

import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.gating.GatedScan;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.offset.Offset;
import io.risktrack.association.offset.OffsetReport;
import io.risktrack.association.offset.Offsets;
import io.risktrack.association.offset.Suspicion;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TileStep;
import io.risktrack.sensor.Locus;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One step of a tile's calibration. Each scan is watched for a jump, and every few scans there is a
 * round, in which the tracks' detections improve the offsets.
 */
public final class Calibrator<T> {
  /** The microseconds between rounds, in which a target keeps a nearly straight course. */
  public static final long ROUND = 10_000_000;

  /** An offset may be learnt wrongly at first, and is put right within this many microseconds. */
  private static final long SETTLING = 24 * ROUND;

  /** What has been learnt in this step. */
  public final List<OffsetReport> reports = new ArrayList<>();

  private final TileStep<T> step;
  private final Offsets offsets;

  public Calibrator(TileStep<T> step) {
    this.step = step;
    this.offsets = step.tile.offsets;
  }

  /** Looks for a jump in a scan, before the tracks take their detections of it. */
  public void watch(GatedScan<T> gated) {
    String sensor = gated.sensor().name;
    List<Offset> own = offsets.of(sensor);
    if (step.tile.sensorsByName.size() < 2
        || gated.model().locus() == Locus.NONE
        || (own.isEmpty() && offsets.warned)) {
      return;
    }
    Suspicion jump = new JumpSearch<>(step, gated).run().orElse(null);
    if (jump != null && own.isEmpty()) {
      offsets.warned = true;
      String value = gated.model().offsets().get(jump.index()).name();
      step.warn(
          String.format(
              Locale.ROOT,
              "The sensor \"%s\" disagrees with the others by about %s in %s, which may split or"
                  + " move tracks. To learn its offset, give each sensor a sigma for it, as in:"
                  + " calibrate: {%3$s: %2$s}",
              sensor,
              BigDecimal.valueOf(Math.abs(jump.shift())).round(new MathContext(2)).toPlainString(),
              value));
    }
    for (Offset offset : own) {
      if (jump != null && offset.index == jump.index()) {
        // Until an offset has settled, a shift is only a first guess that was wrong.
        boolean settled = offset.isLearnt() && step.start - offset.since > SETTLING;
        double[] jumps = new double[settled ? gated.model().size() + 1 : 0];
        Arrays.setAll(jumps, i -> i == offset.index ? jump.shift() : 0);
        offsets.restart(offset, offset.mean + jump.shift(), gated.scan().end());
        report(gated.sensor(), jumps);
      }
    }
  }

  /**
   * Learns at once from the detections of one call, since the track then forgets when it was made.
   */
  public void learn(BernoulliTrack<T> track, List<Detection<T>> call) {
    if (step.options.calibrates() && track.isConfirmed()) {
      Disagreement disagreement = new Disagreement(step, track.belief, call);
      disagreement.teach(offsets);
      track.support.misplacement = disagreement.misplacement(Patch::independent);
    }
  }

  /** Holds a round, if one is due. */
  public void round() {
    if (!step.options.calibrates() || step.end - ROUND < offsets.lastRound) {
      return;
    }
    long previous = offsets.lastRound;
    offsets.begin(step.end);
    Map<BernoulliTrack<T>, Disagreement> heard = new LinkedHashMap<>();
    for (BernoulliTrack<T> track : step.tile.tracks.all()) {
      if (!track.ended && !track.support.recent.isEmpty()) {
        Disagreement disagreement = new Disagreement(step, track.belief, track.support.recent);
        if (!track.lapsed && track.belief.branches().size() == 1) {
          disagreement.teach(offsets);
        }
        heard.put(track, disagreement);
        track.support.recent.clear();
      }
    }
    Map<Offset, Patch> patches = Patch.solve(offsets.all());
    heard.forEach(
        (track, disagreement) -> {
          Patch patch = disagreement.foremost().map(patches::get).orElse(null);
          track.support.misplacement =
              disagreement.misplacement(patch == null ? Patch::independent : patch::covariance);
        });
    for (SensorState<T> sensor : step.tile.sensors.all()) {
      if (sensor.lastScan >= Math.min(previous, step.start - step.coast)) {
        report(sensor, new double[0]);
      }
    }
  }

  private void report(SensorState<T> sensor, double[] jumps) {
    SensorModel model = step.options.sensor(sensor.name);
    List<Offset> own =
        model == null ? List.of() : offsets.conform(sensor.name, model.offsets(), step.start);
    if (model != null && !own.isEmpty()) {
      Correction correction = Correction.of(model, own);
      double[] sigmas = new double[model.size() + 1];
      own.forEach(offset -> sigmas[offset.index] = Math.sqrt(offset.variance));
      reports.add(
          new OffsetReport(
              sensor.name,
              Math.min(step.end, sensor.lastScan + correction.lag()),
              correction.offsets(),
              sigmas,
              jumps));
    }
  }
}
