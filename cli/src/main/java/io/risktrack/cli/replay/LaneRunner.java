package io.risktrack.cli.replay;

import io.risktrack.job.lane.Lane;
import io.risktrack.job.lane.Outputs;
import io.risktrack.job.lane.Parcel;
import io.risktrack.job.lane.Stage;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes parcels that are sorted by model, key and time through their stages, a lane at a time. */
final class LaneRunner<S> implements Consumer<Parcel> {
  private final Function<String, Stage<S>> stageOf;
  private final Outputs out;
  private @Nullable Open<S> open;
  private volatile long taken;

  private record Open<S>(Stage<S> stage, String key, Lane<S> lane) {}

  /** The function makes the stage of the model with a name. */
  LaneRunner(Function<String, Stage<S>> stageOf, Outputs out) {
    this.stageOf = stageOf;
    this.out = out;
  }

  @Override
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only this thread writes it.
  public void accept(Parcel parcel) {
    Open<S> current = open;
    boolean sameModel = current != null && current.stage.model().name().equals(parcel.model());
    if (current == null || !sameModel || !current.key.equals(parcel.key())) {
      finish();
      Stage<S> stage = current != null && sameModel ? current.stage : stageOf.apply(parcel.model());
      current = new Open<>(stage, parcel.key(), new Lane<>(stage.create()));
      open = current;
    }
    if (parcel instanceof Parcel.Delivery delivery) {
      current.lane.offer(delivery.reading(), current.key, current.stage, out);
      current.lane.release(0, reading -> true, current.key, current.stage, out);
    } else if (parcel instanceof Parcel.Event event) {
      finish();
      current.stage.event(current.lane.state(), event, out);
    }
    taken++;
  }

  /** Takes what still waits. The end of a file ends no track. */
  void finish() {
    if (open != null) {
      open.lane.flush(open.key, open.stage, out);
    }
  }

  long taken() {
    return taken;
  }
}
