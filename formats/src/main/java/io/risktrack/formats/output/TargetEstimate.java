package io.risktrack.formats.output;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Verdict;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Angles;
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
    @Nullable Solution solution,
    Identification identification) {
  /** Where it is on the globe, if that is known, and its speed and true course, or NaN. */
  public record Ground(Frame.@Nullable LatLon place, double speed, double course) {}

  public TargetEstimate(
      Model model, String target, long time, Estimate estimate, @Nullable Frame frame) {
    this(model, target, time, estimate, frame, null, Identification.NONE);
  }

  /** The same, valid for good. It has no innovations. */
  public TargetEstimate copy() {
    Estimate own = new Estimate(estimate.mean().length);
    own.set(estimate);
    if (estimate.cell() >= 0) {
      own.setCell(estimate.cell(), estimate.probabilities().clone());
    }
    return new TargetEstimate(model, target, time, own, frame, solution, identification);
  }

  /** Where on the globe it is, if that is known. */
  public Frame.@Nullable LatLon latLon() {
    return ground().place;
  }

  public Ground ground() {
    double x = frame == null ? Double.NaN : component(Row.X);
    double y = frame == null ? Double.NaN : component(Row.Y);
    Frame.Unprojected at = frame == null || Double.isNaN(x + y) ? null : frame.locate(x, y);
    double east = component("vx");
    double north = component("vy");
    return new Ground(
        at == null ? null : at.place(),
        Math.sqrt(east * east + north * north),
        Angles.compass(Angles.bearing(east, north) + (at == null ? 0 : at.convergence())));
  }

  /** NaN if the state has none of this name. */
  public double component(String name) {
    int index = model.state().indexOf(name);
    return index < 0 ? Double.NaN : estimate.mean()[index];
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

  /** On an overridden step, what the filter's own estimate would have cost. Otherwise NaN. */
  public double filterCost() {
    return estimate.verdict() == Verdict.OVERRIDDEN ? estimate.ownCost() : Double.NaN;
  }
}
