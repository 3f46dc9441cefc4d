package io.risktrack.flink.operator;

import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.Stage;
import io.risktrack.engine.stage.StateFormat;
import io.risktrack.engine.stage.TargetStage;
import io.risktrack.engine.stage.TargetState;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.track.Alert;
import io.risktrack.track.Conditions;
import io.risktrack.track.Track;
import io.risktrack.track.TrackAlerts;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;

/** The operator that holds every target's track, whatever its filter. */
public final class TrackOperator extends StageOperator<TargetState> {
  private static final long serialVersionUID = 1L;

  /**
   * A state with more steps than this waiting to be smoothed is too costly to store at every
   * record.
   */
  private static final int LARGE_WINDOW = 64;

  /** Each model's name and the layout of its filter's state. */
  @SuppressWarnings("NullAway.Init")
  private transient ListState<Tuple2<String, String>> layouts;

  /** Each model's live tracks and open alerts. After a rescale only their sum is exact. */
  @SuppressWarnings("NullAway.Init")
  private transient ListState<Tuple3<String, Long, Long>> counts;

  private transient boolean modelRemoved;

  public TrackOperator(GraphSetup setup, Outlets<?, ?, ?, ?, ?> outlets) {
    super(setup, outlets);
  }

  @Override
  StateFormat<ReorderBuffer<TargetState>> format() {
    return StateFormat.ofTargets();
  }

  @Override
  Stage<TargetState> stage(Model model) {
    return new TargetStage(model, setup.interval(), model.lag());
  }

  @Override
  boolean isLarge(TargetState state) {
    return state.unsmoothed() > LARGE_WINDOW;
  }

  @Override
  void count(TargetState state, ModelMetrics metrics, int sign) {
    Track track = state.track();
    metrics.tracks += track.isStarted() ? sign : 0;
    metrics.openAlerts += (long) sign * track.openAlerts();
  }

  @Override
  void abandon(TargetState state, String model, String target, OperatorOutput out) {
    Track track = state.track();
    Consumer<Alert> alerts =
        alert -> out.write(new TargetAlert(model, target, alert, List.of(), null));
    String why = "its model has been removed";
    new TrackAlerts(model, target, track, track.time(), alerts).clearAll(why);
    new Conditions(model, target, track, track.time(), alerts).endSilence(why);
  }

  @Override
  public void open() throws Exception {
    super.open();
    if (modelRemoved) {
      dropOrphans();
    }
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    OperatorStateStore store = context.getOperatorStateStore();
    layouts =
        store.getUnionListState(
            new ListStateDescriptor<>("layouts", Types.TUPLE(Types.STRING, Types.STRING)));
    counts =
        store.getListState(
            new ListStateDescriptor<>("counts", Types.TUPLE(Types.STRING, Types.LONG, Types.LONG)));
    Map<String, String> stored = new TreeMap<>();
    List<String> names = models().stream().map(Model::name).toList();
    layouts.get().forEach(layout -> stored.put(layout.f0, layout.f1));
    for (Model model : models()) {
      String now =
          model.filters().get().layout() + (model.perTrack() ? ", each in its own frame" : "");
      String before = stored.put(model.name(), now);
      if (before != null && !before.equals(now) && !setup.restart().contains(model.name())) {
        throw new SuppressRestartsException(
            new InputException(
                "%s: the stored tracks are \"%s\", and cannot go on as \"%s\". Undo the change, or start them again with --restart-tracks %s, which is restartTracks in Java"
                    .formatted(model.source().file(), before, now, model.name())));
      }
    }
    modelRemoved = stored.keySet().retainAll(names);
    boolean first = getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0;
    layouts.update(
        first
            ? stored.entrySet().stream()
                .map(entry -> Tuple2.of(entry.getKey(), entry.getValue()))
                .toList()
            : List.of());
    for (Tuple3<String, Long, Long> count : counts.get()) {
      if (names.contains(count.f0)) {
        metrics(count.f0).tracks += count.f1;
        metrics(count.f0).openAlerts += count.f2;
      }
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    counts.update(
        models().stream()
            .map(Model::name)
            .map(name -> Tuple3.of(name, metrics(name).tracks, metrics(name).openAlerts))
            .toList());
  }
}
