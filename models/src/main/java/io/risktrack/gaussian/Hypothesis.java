package io.risktrack.gaussian;

import io.risktrack.math.LogWeights;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One account of a target, such as a band of range or a side of an array, with a component for each
 * mode of motion. Modes mix with each other; hypotheses only compete.
 */
public record Hypothesis(List<Component> modes) {
  public static List<Component> components(List<Hypothesis> hypotheses) {
    return hypotheses.stream().flatMap(hypothesis -> hypothesis.modes.stream()).toList();
  }

  public double logWeight() {
    return LogWeights.sum(Component.logWeights(modes));
  }

  public Hypothesis merge(Hypothesis other) {
    return new Hypothesis(
        IntStream.range(0, modes.size())
            .mapToObj(i -> Component.merge(List.of(modes.get(i), other.modes.get(i))))
            .toList());
  }
}
