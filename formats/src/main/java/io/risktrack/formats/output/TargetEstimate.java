package io.risktrack.formats.output;

import io.risktrack.filter.Estimate;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Row;
import io.risktrack.motion.MarkovChain;
import org.jspecify.annotations.Nullable;

/**
 * An estimate with what it is of. It is valid only during the call that hands it over.
 *
 * @param frame the frame that its x and y are in, if that is tied to the globe
 * @param solution null unless it has an observer or two sides
 */
public record TargetEstimate(
    Model model,
    String target,
    long time,
    Estimate estimate,
    @Nullable Frame frame,
    @Nullable Solution solution) {
  public TargetEstimate(
      Model model, String target, long time, Estimate estimate, @Nullable Frame frame) {
    this(model, target, time, estimate, frame, null);
  }

  /** The same, valid for good. It has no innovations. */
  public TargetEstimate copy() {
    Estimate own = new Estimate(estimate.mean().length);
    own.set(estimate);
    if (estimate.cell() >= 0) {
      own.setCell(estimate.cell(), estimate.probabilities().clone());
    }
    return new TargetEstimate(model, target, time, own, frame, solution);
  }

  /** Where on the globe it is, if that is known. */
  public Frame.@Nullable LatLon latLon() {
    int east = frame == null ? -1 : model.state().indexOf(Row.X);
    int north = frame == null ? -1 : model.state().indexOf(Row.Y);
    return frame == null || east < 0 || north < 0
        ? null
        : frame.unproject(estimate.mean()[east], estimate.mean()[north]);
  }

  /** The name of a chain's emitted state. */
  public @Nullable String label() {
    return model.dynamics() instanceof MarkovChain chain
        ? chain.labels().get(estimate.cell())
        : null;
  }

  /** Its height above the sea, or NaN unless it has one and is on the globe. */
  public double altitude() {
    int up = frame == null || !model.isTall() ? -1 : model.state().indexOf(Row.Z);
    return up < 0 ? Double.NaN : estimate.mean()[up];
  }
}
