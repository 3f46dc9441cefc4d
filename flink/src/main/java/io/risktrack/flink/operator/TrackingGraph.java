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
    SingleOutputStreamOperator<Envelope> tracks =
        sorted
            .union(assigned)
            .keyBy(SideOutputs::key, GraphTypes.KEY)
            .transform(prefix + "track", GraphTypes.ENVELOPE, new TrackOperator(setup, outlets))
            .uid(prefix + "track");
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
        .<DataStream<T>>map(operator -> operator.getSideOutput(tag))
        .reduce((some, more) -> some.union(more))
        .orElseThrow();
  }
}
