package io.risktrack.filter;

import io.risktrack.math.LogWeights;
import io.risktrack.math.ModeChances;
import io.risktrack.motion.Motion;
import java.util.ArrayList;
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

  /** The interacting multiple model's step: mix into each mode, then move by it. */
  public Hypothesis predict(List<Motion> motions, ModeChances chances, double dt) {
    double[] transition = chances.after(dt);
    List<Component> next = new ArrayList<>();
    for (int to = 0; to < modes.size(); to++) {
      List<Component> arrivals = new ArrayList<>();
      for (int from = 0; from < modes.size(); from++) {
        arrivals.add(modes.get(from).times(StrictMath.log(transition[from * modes.size() + to])));
      }
      Component mixed = Component.merge(arrivals);
      next.add(new Component(mixed.logWeight(), motions.get(to).predict(mixed.belief(), dt)));
    }
    return new Hypothesis(next);
  }

  public Hypothesis merge(Hypothesis other) {
    return new Hypothesis(
        IntStream.range(0, modes.size())
            .mapToObj(i -> Component.merge(List.of(modes.get(i), other.modes.get(i))))
            .toList());
  }
}
