package io.risktrack.engine.stage;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Step;
import io.risktrack.filter.smooth.Smoother;
import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.formats.model.Binder;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.Identification;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Alert;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Emits each step of a model's tracks again, once the measurements up to a lag later are known. Use
 * one for each thread.
 */
final class Smoothing {
  /**
   * A window of more steps than this emits a sixteenth of them at once, so that the work for each
   * step stays bounded.
   */
  private static final int STEP_BY_STEP = 64;

  private final Model model;
  private final Smoother smoother;
  private final OwnFrames frames;
  private final Estimate estimate;
  private final double lag;
  private final int layout;

  /** The lag is in seconds, and infinite for whole tracks. */
  Smoothing(Model model, double lag) {
    this.model = model;
    this.smoother = model.smoother();
    this.frames = new OwnFrames(model);
    this.estimate = new Estimate(model.state().size());
    this.lag = lag * Times.SECOND;
    this.layout = model.filters().get().layout().hashCode();
  }

  /** Takes a step that the filter has taken. The first of a track ends the track before it. */
  void add(
      TargetState state,
      String target,
      List<Reading> readings,
      Estimate filtered,
      boolean wanted,
      StageOutput out) {
    boolean first = filtered.isFirst();
    long time = state.track().time();
    if (first || (state.window != null && state.window.layout != layout)) {
      flush(state, target, out);
    }
    SmoothingWindow window = state.window;
    if (window != null) {
      Identification who = identification(state);
      int size = window.entries.size();
      int due = 0;
      while (due < size && (double) (time - window.entries.get(due).time()) > lag) {
        due++;
      }
      if (size >= smoother.mostSteps()) {
        window = emit(window, Math.max(due, size * 3 / 4), target, who, out);
      } else if (window.entries.subList(0, due).stream().anyMatch(SmoothingWindow.Entry::wanted)) {
        window =
            emit(window, size > STEP_BY_STEP ? Math.max(due, size / 16) : due, target, who, out);
      }
    }
    if (window == null) {
      window =
          new SmoothingWindow(smoother.anchor(filtered, first), layout, state.track().isRelative());
    }
    window.entries.add(
        new SmoothingWindow.Entry(
            time,
            readings.stream().map(Reading::withoutText).toList(),
            smoother.guess(filtered),
            model.perTrack() ? state.frame : null,
            wanted));
    state.window = window;
  }

  /** The track has ended, so nothing later will come. */
  void flush(TargetState state, String target, StageOutput out) {
    Identification who = identification(state);
    SmoothingWindow window = state.window;
    if (window != null && window.layout == layout) {
      emit(window, window.entries.size(), target, who, out);
    }
    state.window = null;
  }

  private static Identification identification(TargetState state) {
    return state.dossier == null ? Identification.NONE : state.dossier.inHindsight();
  }

  /**
   * Emits the first steps. Returns the window that goes on from the last of them, or null if the
   * smoother broke down.
   */
  private @Nullable SmoothingWindow emit(
      SmoothingWindow window, int count, String target, Identification who, StageOutput out) {
    List<SmoothingWindow.Entry> entries = window.entries;
    IntFunction<Smoother.Smoothed> result;
    try {
      result =
          smoother.smooth(
              window.anchor,
              steps(window),
              entries.stream().map(SmoothingWindow.Entry::guess).toList());
    } catch (RuntimeException failure) {
      // A user's own motion or sensor may throw anything, and must not stop other targets.
      report(target, entries, failure, out);
      return null;
    }
    SmoothingWindow rest =
        new SmoothingWindow(result.apply(count - 1).anchor().get(), layout, window.relative);
    for (int k = 0; k < entries.size(); k++) {
      SmoothingWindow.Entry entry = entries.get(k);
      Smoother.Smoothed step = result.apply(k);
      if (k < count && entry.wanted()) {
        estimate.reset(0);
        step.fill().accept(estimate);
        MovingFrame own =
            entry.frame() == null || window.relative
                ? null
                : frames.follow(entry.frame(), estimate);
        out.smoothed(
            new TargetEstimate(
                model,
                target,
                entry.time(),
                own == null
                    ? Misplacement.added(estimate, entry.readings(), model)
                    : frames.localised(estimate, own),
                own != null ? own.globe() : window.relative ? null : model.frame(),
                null,
                who));
      }
      if (k >= count - 1) {
        rest.entries.add(
            new SmoothingWindow.Entry(
                entry.time(),
                entry.readings(),
                step.guess(),
                entry.frame(),
                k >= count && entry.wanted()));
      }
    }
    return rest;
  }

  /** The next step starts afresh, so the alert is cleared as soon as it is raised. */
  private void report(
      String target,
      List<SmoothingWindow.Entry> entries,
      RuntimeException failure,
      StageOutput out) {
    long time = entries.get(entries.size() - 1).time();
    String message =
        "the steps since "
            + Times.format(entries.get(0).time())
            + " could not be smoothed: "
            + failure.getMessage();
    for (Alert.Status status : List.of(Alert.Status.RAISED, Alert.Status.CLEARED)) {
      Alert alert =
          new Alert(
              Alert.id(model.name(), target + "\0smoothing", Alert.Kind.BREAKDOWN, time),
              time,
              Alert.Kind.BREAKDOWN,
              status,
              Double.NaN,
              message);
      out.alert(new TargetAlert(model.name(), target, alert, model.state(), null));
    }
  }

  private List<Step> steps(SmoothingWindow window) {
    List<Step> steps = new ArrayList<>();
    SmoothingWindow.Entry before = window.entries.get(0);
    for (SmoothingWindow.Entry entry : window.entries) {
      steps.add(
          new Step(
              (entry.time() - before.time()) / 1e6,
              Binder.of(model, entry.frame()).measurements(entry.readings())));
      before = entry;
    }
    return steps;
  }
}
