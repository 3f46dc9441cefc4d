package io.risktrack.flink.operator;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.flink.types.GraphTypes;
import java.util.List;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.util.OutputTag;

/**
 * The tracker's operators, from envelopes to outputs.
 *
 * @param complaints what the rule of ordering has to say of sensors
 */
public record TrackingGraph<E, A, R, S, D>(
    DataStream<E> estimates,
    DataStream<E> smoothed,
    DataStream<A> alerts,
    DataStream<R> rejects,
    DataStream<S> sensors,
    DataStream<D> assignments,
    DataStream<Envelope> complaints) {

  /** Savepoints find the operators' state by their uids, which all begin with the prefix. */
  public static <E, A, R, S, D> TrackingGraph<E, A, R, S, D> of(
      DataStream<Envelope> source,
      GraphSetup setup,
      Outlets<E, A, R, S, D> outlets,
      String prefix) {
    SingleOutputStreamOperator<Envelope> sorted =
        source
            .transform(prefix + "sort", GraphTypes.ENVELOPE, new Splitter(outlets.rejects()))
            .uid(prefix + "sort")
            .setParallelism(source.getParallelism());
    // With no association, a second path to the tracks would only let an idle source's watermark
    // overtake its records. The job keeps that path, since its savepoints have its state.
    if (setup.rule().isEventTime()
        && SharedModels.of(setup.models()).stream()
            .allMatch(model -> model.association() == null)) {
      SingleOutputStreamOperator<Envelope> tracks = track(sorted, setup, outlets, prefix);
      return of(outlets, sorted, tracks, tracks, tracks);
    }
    SingleOutputStreamOperator<Envelope> areas =
        sorted
            .getSideOutput(SideOutputs.DETECTIONS)
            .keyBy(SideOutputs::key, GraphTypes.KEY)
            // The uid is from format 1, when this operator did all of association.
            .transform(prefix + "scans", GraphTypes.ENVELOPE, new AreaOperator(setup, outlets))
            .uid(prefix + "associate");
    SingleOutputStreamOperator<Envelope> tiles =
        areas
            .getSideOutput(SideOutputs.TILE_SCANS)
            .keyBy(new TileKeys(), GraphTypes.KEY)
            .transform(prefix + "tiles", GraphTypes.ENVELOPE, new TileOperator(setup))
            .uid(prefix + "tiles")
            .setMaxParallelism(TileKeys.KEY_GROUPS);
    if (tiles.getParallelism() > TileKeys.KEY_GROUPS) {
      tiles.setParallelism(TileKeys.KEY_GROUPS);
    }
    SingleOutputStreamOperator<Envelope> assigned =
        tiles
            .union(areas)
            .keyBy(SideOutputs::key, GraphTypes.KEY)
            .transform(prefix + "join", GraphTypes.ENVELOPE, new JoinOperator(setup, outlets))
            .uid(prefix + "join");
    return of(
        outlets, sorted, areas, assigned, track(sorted.union(assigned), setup, outlets, prefix));
  }

  private static SingleOutputStreamOperator<Envelope> track(
      DataStream<Envelope> measurements,
      GraphSetup setup,
      Outlets<?, ?, ?, ?, ?> outlets,
      String prefix) {
    return measurements
        .keyBy(SideOutputs::key, GraphTypes.KEY)
        .transform(prefix + "track", GraphTypes.ENVELOPE, new TrackOperator(setup, outlets))
        .uid(prefix + "track");
  }

  private static <E, A, R, S, D> TrackingGraph<E, A, R, S, D> of(
      Outlets<E, A, R, S, D> outlets,
      SingleOutputStreamOperator<Envelope> sorted,
      SingleOutputStreamOperator<Envelope> areas,
      SingleOutputStreamOperator<Envelope> assigned,
      SingleOutputStreamOperator<Envelope> tracks) {
    return new TrackingGraph<>(
        gather(outlets.estimates().tag(), List.of(tracks)),
        gather(outlets.smoothed().tag(), List.of(tracks)),
        gather(outlets.alerts().tag(), List.of(tracks, assigned)),
        gather(outlets.rejects().tag(), List.of(sorted, areas, tracks)),
        gather(outlets.sensors().tag(), List.of(assigned)),
        gather(outlets.assignments().tag(), List.of(assigned)),
        gather(SideOutputs.COMPLAINTS, List.of(areas, tracks)));
  }

  @SuppressWarnings("unchecked") // Flink's union takes an array.
  private static <T> DataStream<T> gather(
      OutputTag<T> tag, List<SingleOutputStreamOperator<Envelope>> operators) {
    return operators.stream()
        .distinct()
        .<DataStream<T>>map(operator -> operator.getSideOutput(tag))
        .reduce((some, more) -> some.union(more))
        .orElseThrow();
  }
}
