package io.risktrack.filter.start;

import io.risktrack.filter.Step;
import io.risktrack.initiation.BatchInitiator;
import io.risktrack.initiation.InitialBelief;
import io.risktrack.initiation.TimedMeasurement;
import io.risktrack.math.Gaussian;
import io.risktrack.motion.Motion;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.prior.Start;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.spatial.Axes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Gives a filter's steps to the {@link BatchInitiator}, under a {@link FirstMeasurement} prior. */
public final class Initiator {
  private final BatchInitiator batch;
  private final double[] edges;
  private final boolean hasTone;

  /**
   * A place that measurements fix, with how many of their values agree with it, and how many there
   * are.
   */
  public record Fix(Gaussian belief, int agreeing, int values) {}

  /** The motion is of the target's own components. */
  public Initiator(FirstMeasurement prior, Motion motion, Gaussian biases) {
    this.batch = new BatchInitiator(prior.spread(), prior.height(), motion, biases);
    this.edges = prior.bandEdges();
    this.hasTone = motion.state().contains(Axes.TONE);
  }

  /** See {@link BatchInitiator#isUnderground}. */
  public boolean isUnderground(double[] state, List<Measurement> measurements) {
    return batch.isUnderground(state, measurements);
  }

  /** Whether a start from this step needs more than the plane's closed forms. */
  public static boolean isNeeded(List<String> state, Step step) {
    return state.contains("z")
        || state.contains(Axes.TONE)
        || !step.earlier().isEmpty()
        || step.measurements().stream()
            .map(measurement -> measurement.instrument().sensor())
            .anyMatch(sensor -> sensor.locus() != Locus.NONE && sensor.plane() == null);
  }

  /**
   * With {@code bank}, a lone bearing may start a track, with a part for each band of range. With a
   * tone it always may.
   */
  public Optional<Start> start(Step step, boolean bank) {
    Set<Integer> all =
        IntStream.range(0, step.measurements().size()).boxed().collect(Collectors.toSet());
    return fix(step)
        .map(fix -> new InitialBelief(List.of(fix.belief), all))
        .or(() -> bank || hasTone ? batch.bands(step.measurements(), edges) : Optional.empty())
        .map(belief -> Start.evenly(belief.parts(), belief.spent()));
  }

  /**
   * The place that a step and those before it fix, unless they leave it vague or allow a second.
   */
  public Optional<Fix> fix(Step step) {
    List<TimedMeasurement> recent = new ArrayList<>();
    step.earlier()
        .forEach(
            past ->
                past.measurements()
                    .forEach(each -> recent.add(new TimedMeasurement(past.dt(), each))));
    step.measurements().forEach(each -> recent.add(new TimedMeasurement(0, each)));
    return step.measurements().isEmpty()
        ? Optional.empty()
        : batch.fix(recent).map(found -> new Fix(found.belief(), found.agreeing(), found.values()));
  }
}
