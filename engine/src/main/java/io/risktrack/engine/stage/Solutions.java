package io.risktrack.engine.stage;

import io.risktrack.filter.Estimate;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.Solution;
import io.risktrack.gaussian.Component;
import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes the {@link Solution} of one step of a target. */
final class Solutions {
  /** A side counts while it has more than this probability. */
  private static final double POSSIBLE = 0.01;

  private Solutions() {}

  /**
   * Null if there is neither an observer nor a second side.
   *
   * @param lookout in the frame of the output
   * @param emitted takes a belief into that frame
   */
  static @Nullable Solution of(
      Model model,
      Estimate estimate,
      List<Measurement> measurements,
      @Nullable Lookout lookout,
      UnaryOperator<Gaussian> emitted,
      @Nullable Frame frame) {
    List<Component> parts = estimate.mixture();
    List<List<Component>> sides = estimate.hasCovariance() ? sides(parts, measurements) : List.of();
    List<Solution.Side> both =
        sides.stream()
            .map(Component::merge)
            .map(
                side ->
                    new Solution.Side(
                        StrictMath.exp(side.logWeight()), emitted.apply(side.belief())))
            .toList();
    if (lookout == null) {
      return both.isEmpty() ? null : new Solution(null, both);
    }
    List<Component> seen =
        (sides.isEmpty() ? parts : sides.get(0))
            .stream()
                .map(part -> new Component(part.logWeight(), emitted.apply(part.belief())))
                .toList();
    return new Solution(
        lookout.view(seen, model.state(), place -> convergence(frame, place)), both);
  }

  /** The components on each side, the likelier first, or nothing unless both are possible. */
  private static List<List<Component>> sides(
      List<Component> parts, List<Measurement> measurements) {
    Measurement ambiguous =
        measurements.stream().filter(Measurement::isAmbiguous).findFirst().orElse(null);
    if (ambiguous == null) {
      return List.of();
    }
    // Until the array turns, only rounding tells the sides apart. The lesser bearing is then first.
    double greater = Math.max(ambiguous.values()[0], ambiguous.mirror());
    double total = LogWeights.sum(Component.logWeights(parts));
    List<List<Component>> sides =
        parts.stream()
            .map(part -> part.times(-total))
            .collect(
                Collectors.partitioningBy(
                    part ->
                        ambiguous.nearestSide(Matrices.elements(part.belief().mean())).values()[0]
                            == greater))
            .values()
            .stream()
            .sorted(Comparator.comparingLong(side -> -Math.round(1000 * probability(side))))
            .toList();
    return probability(sides.get(1)) > POSSIBLE ? sides : List.of();
  }

  private static double probability(List<Component> side) {
    return side.stream().mapToDouble(part -> StrictMath.exp(part.logWeight())).sum();
  }

  private static double convergence(@Nullable Frame frame, Place place) {
    Frame.LatLon globe = frame == null ? null : frame.unproject(place.x(), place.y());
    return frame == null || globe == null
        ? 0
        : frame.project(globe.lat(), globe.lon()).convergence();
  }
}
