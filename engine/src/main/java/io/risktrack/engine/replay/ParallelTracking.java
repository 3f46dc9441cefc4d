package io.risktrack.engine.replay;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.Stage;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.engine.stage.TargetState;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reject;
import io.risktrack.motion.MarkovChain;
import io.risktrack.sensor.Instrument;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Tracks batches of targets on all cores. The output gets what one {@link StageRunner} would give
 * it, in the same order and on the calling thread.
 */
final class ParallelTracking implements SortedConsumer {
  /**
   * A batch ends with the target that takes it to this weight. A target of twice the weight goes on
   * in the next batch.
   */
  private static final int BATCH = 512;

  /** A chain's estimate weighs as much more for each so many states. */
  private static final int STATES = 64;

  private final Function<String, Model> models;
  private final Function<Model, Stage<TargetState>> stages;
  private final OrderedWork<Runnable> work = new OrderedWork<>(Runnable::run);
  private final Deque<Worker> idle = new ArrayDeque<>();
  private final long end;
  private final StageOutput out;
  private List<Envelope> batch = new ArrayList<>();
  private int weight;
  private int weightOfEach;

  /** The worker that is in the middle of a long target. */
  private @Nullable Worker unfinished;

  ParallelTracking(
      Function<String, Model> models,
      Function<Model, Stage<TargetState>> stages,
      long end,
      StageOutput out) {
    this.models = models;
    this.end = end;
    this.stages = stages;
    this.out = out;
  }

  @Override
  public void accept(Envelope envelope) {
    Envelope last = batch.isEmpty() ? null : batch.get(batch.size() - 1);
    if (last == null || !last.model().equals(envelope.model())) {
      weightOfEach =
          models.apply(envelope.model()).dynamics() instanceof MarkovChain chain
              ? 1 + chain.size() / STATES
              : 1;
    }
    if (last != null && weight >= BATCH) {
      boolean whole = !last.key().equals(envelope.key()) || !last.model().equals(envelope.model());
      if (whole || weight >= 2 * BATCH) {
        submit(whole);
      }
    }
    batch.add(envelope);
    weight += weightOfEach;
  }

  @Override
  public void finish() {
    submit(true);
    work.finish();
  }

  private void submit(boolean whole) {
    List<Envelope> envelopes = batch;
    Worker worker = unfinished != null ? unfinished : idle.isEmpty() ? new Worker() : idle.pop();
    if (unfinished != null) {
      work.submitAfterLast(() -> worker.run(envelopes, whole));
    } else {
      work.submit(() -> worker.run(envelopes, whole));
    }
    unfinished = whole ? null : worker;
    batch = new ArrayList<>();
    weight = 0;
  }

  /** Stages, which only one thread may use at a time, and what has come out of them. */
  private final class Worker implements StageOutput {
    private final StageRunner<TargetState> runner = new StageRunner<>(this::stage, end, this);
    private List<Runnable> results = new ArrayList<>();

    /** A model's settings may not be read by two threads at once. */
    private Stage<TargetState> stage(String model) {
      synchronized (ParallelTracking.this) {
        return stages.apply(models.apply(model));
      }
    }

    /** Returns what passes the results on. */
    Runnable run(List<Envelope> envelopes, boolean whole) {
      envelopes.forEach(runner);
      if (whole) {
        runner.finish();
        results.add(() -> idle.push(this));
      }
      List<Runnable> made = results;
      results = new ArrayList<>();
      return () -> made.forEach(Runnable::run);
    }

    @Override
    public void reject(Reject reject) {
      results.add(() -> out.reject(reject));
    }

    @Override
    public void estimate(TargetEstimate estimate) {
      TargetEstimate copy = estimate.copy();
      results.add(() -> out.estimate(copy));
    }

    @Override
    public void smoothed(TargetEstimate estimate) {
      TargetEstimate copy = estimate.copy();
      results.add(() -> out.smoothed(copy));
    }

    @Override
    public void alert(TargetAlert alert) {
      results.add(() -> out.alert(alert));
    }

    @Override
    public void warning(Model model, String message) {
      results.add(() -> out.warning(model, message));
    }

    @Override
    public void used(Model model, Instrument instrument, double ratio) {
      results.add(() -> out.used(model, instrument, ratio));
    }
  }
}
