package io.risktrack.analysis.check;

import io.risktrack.analysis.Recording;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.StateFormat;
import io.risktrack.filter.Constraint;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Risk;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.mixture.GaussianSum;
import io.risktrack.formats.model.Model;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import io.risktrack.track.Tracker;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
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
    return model.withFilters(
        () -> space.filter(GaussianSum.bank(space), model.parts().constraint()));
  }

  private boolean breaksDown(Model model) {
    boolean[] broken = {false};
    run(
        model,
        new Tracker.Listener() {
          @Override
          public void estimate(long time, Estimate estimate) {
            broken[0] |= estimate.breakdown() != null;
          }

          @Override
          public void alert(Alert alert) {
            // A track that is lost to outliers would be lost at any theta.
            broken[0] |=
                alert.kind() == Alert.Kind.BREAKDOWN
                    && alert.status() == Alert.Status.RAISED
                    && !alert.message().endsWith(Tracker.LOST);
          }
        },
        track -> !broken[0]);
    return broken[0];
  }

  /** The most bytes that a target's state takes, without its name and its waiting measurements. */
  int bytes() {
    StateFormat<ReorderBuffer<Track>> format = StateFormat.ofTargets();
    int[] most = {0};
    int[] steps = {0};
    run(
        recording.model(),
        (time, estimate) -> {},
        track -> {
          try {
            DataOutputStream counter = new DataOutputStream(OutputStream.nullOutputStream());
            format.write(new ReorderBuffer<>(track), counter);
            most[0] = Math.max(most[0], counter.size());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }

          return ++steps[0]
              < (recording.model().filterType().equals("volterra") ? Integer.MAX_VALUE : 20);
        });
    return most[0];
  }

  /** Steps every target for as long as the predicate holds after each step. */
  void run(Model model, Tracker.Listener listener, Predicate<Track> goOn) {
    Tracker tracker = model.newTracker();
    for (Map.Entry<String, List<Recording.TimedReadings>> target : recording.targets().entrySet()) {
      Track track = new Track();
      for (Recording.TimedReadings moment : target.getValue()) {
        tracker.step(track, target.getKey(), moment.time(), moment.measurements(model), listener);
        if (!goOn.test(track)) {
          return;
        }
      }
    }
  }
}
