package io.risktrack.analysis.check;

import io.risktrack.analysis.Recording;
import io.risktrack.analysis.Trial;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.engine.stage.StateFormat;
import io.risktrack.engine.stage.TargetStage;
import io.risktrack.engine.stage.TargetState;
import io.risktrack.filter.Constraint;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Risk;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.mixture.GaussianSum;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.sensor.Measurement;
import io.risktrack.track.Alert;
import io.risktrack.track.Tracker;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;

/** A model's filter run on some measurements, to see whether it breaks down and what it stores. */
public record TrialRun(Recording recording) {
  private static final double LARGEST = 1e12;

  /** The largest value at which no step breaks down: infinite if none does, 0 if all do. */
  public double largest(DoubleFunction<Model> modelAt) {
    double high = 1;
    while (high < LARGEST && !breaksDown(modelAt.apply(high))) {
      high *= 100;
    }
    double low = high / 100;
    while (low > 1 / LARGEST && breaksDown(modelAt.apply(low))) {
      high = low;
      low /= 100;
    }
    if (high >= LARGEST || low <= 1 / LARGEST) {
      return high >= LARGEST ? Double.POSITIVE_INFINITY : 0;
    }
    while (high > low * 1.0001) {
      double middle = Math.sqrt(low * high);
      boolean broken = breaksDown(modelAt.apply(middle));
      low = broken ? low : middle;
      high = broken ? middle : high;
    }
    return low;
  }

  public double largestTheta() {
    Model model = recording.model();
    return largest(
        theta -> gaussian(model.with(new Risk(theta, theta, model.parts().risk().weight()), null)));
  }

  public double largestMu() {
    Model model = recording.model();
    Risk neutral = new Risk(0, 0, model.parts().risk().weight());
    return largest(
        mu -> gaussian(model.with(neutral, new Constraint(Constraint.Mode.WATCH, mu, 20))));
  }

  /** The model with a Gaussian sum in place of any particles, whose noise would blur a search. */
  public static Model gaussian(Model model) {
    if (!model.filterType().equals("particle")) {
      return model;
    }
    StateSpace space = model.parts().space().orElseThrow();
    return model.withFilters(() -> GaussianSum.filter(space, model.parts().constraint()));
  }

  private boolean breaksDown(Model model) {
    boolean[] broken = {false};
    run(
        model,
        new Trial() {
          @Override
          public void stepped(List<Measurement> measurements, Estimate estimate) {
            broken[0] |= estimate.breakdown() != null;
          }

          @Override
          public void alert(TargetAlert result) {
            Alert alert = result.alert();
            // A track that is lost to outliers would be lost at any theta.
            broken[0] |=
                alert.kind() == Alert.Kind.BREAKDOWN
                    && alert.status() == Alert.Status.RAISED
                    && !alert.message().endsWith(Tracker.LOST);
          }
        },
        state -> !broken[0]);
    return broken[0];
  }

  /** The most bytes that a target's state takes, without its name and its waiting measurements. */
  int bytes() {
    StateFormat<ReorderBuffer<TargetState>> format = StateFormat.ofTargets();
    int[] most = {0};
    int[] steps = {0};
    run(
        recording.model(),
        reject -> {},
        state -> {
          try {
            DataOutputStream counter = new DataOutputStream(OutputStream.nullOutputStream());
            format.write(new ReorderBuffer<>(state), counter);
            most[0] = Math.max(most[0], counter.size());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }

          return ++steps[0]
              < (recording.model().filterType().equals("volterra") ? Integer.MAX_VALUE : 20);
        });
    return most[0];
  }

  /** Hands over the estimate of every step. */
  void run(Model model, Consumer<Estimate> visitor) {
    run(
        model,
        new Trial() {
          @Override
          public void stepped(List<Measurement> measurements, Estimate estimate) {
            visitor.accept(estimate);
          }
        },
        state -> true);
  }

  /** Steps every target for as long as the predicate holds after each step. */
  private void run(Model model, StageOutput out, Predicate<TargetState> goOn) {
    TargetStage stage = new TargetStage(model, 0);
    for (Map.Entry<String, List<Recording.TimedReadings>> target : recording.targets().entrySet()) {
      if (!Recording.follow(
          stage, target.getKey(), target.getValue(), out, (state, taken) -> goOn.test(state))) {
        return;
      }
    }
  }
}
