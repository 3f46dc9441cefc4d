package io.risktrack.flink;

import io.risktrack.engine.AlertRecord;
import io.risktrack.engine.AssignmentRecord;
import io.risktrack.engine.EstimateRecord;
import io.risktrack.engine.MeasurementRecord;
import io.risktrack.engine.Records;
import io.risktrack.engine.RejectRecord;
import io.risktrack.engine.SensorRecord;
import io.risktrack.engine.stage.Envelope;
import io.risktrack.flink.operator.EventTimeRule;
import io.risktrack.flink.operator.GraphSetup;
import io.risktrack.flink.operator.Outlet;
import io.risktrack.flink.operator.Outlets;
import io.risktrack.flink.operator.RouteOperator;
import io.risktrack.flink.operator.TrackingGraph;
import io.risktrack.flink.types.GraphTypes;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.transformations.WithBoundedness;

/**
 * Tracks the targets of a stream of measurements, with the same results as a replay.
 *
 * <pre>{@code
 * Tracks tracks = Tracking.of(measurements).model(Path.of("harbour.yaml")).uid("harbour").build();
 * }</pre>
 *
 * <p>The stream's watermarks must be of the measurements' own times. A model or a setting that
 * cannot be used throws an {@link InputException}, whose message names it.
 */
public final class Tracking {
  private static final Outlets<
          EstimateRecord, AlertRecord, RejectRecord, SensorRecord, AssignmentRecord>
      OUTLETS =
          new Outlets<>(
              new Outlet<>("estimates", RecordTypes.ESTIMATE, () -> Records::estimate),
              new Outlet<>("smoothed", RecordTypes.ESTIMATE, () -> Records::estimate),
              new Outlet<>("alerts", RecordTypes.ALERT, () -> Records::alert),
              new Outlet<>("rejects", RecordTypes.REJECT, () -> Records::reject),
              new Outlet<>("sensors", RecordTypes.SENSOR, () -> Records::sensor),
              new Outlet<>("assignments", RecordTypes.ASSIGNMENT, () -> Records::assignment));

  private final DataStream<MeasurementRecord> measurements;
  private final List<ModelText> models = new ArrayList<>();
  private final List<String> restart = new ArrayList<>();
  private String uid = "tracking";
  private double interval;
  private double retention = Double.NaN;

  private Tracking(DataStream<MeasurementRecord> measurements) {
    this.measurements = measurements;
  }

  public static Tracking of(DataStream<MeasurementRecord> measurements) {
    return new Tracking(measurements);
  }

  /** Adds a model file. It is read now, with any files that it names, and travels with the job. */
  public Tracking model(Path file) {
    models.add(ModelText.of(file).whole());
    return this;
  }

  /** Adds a model from the text of a model file. */
  public Tracking model(String name, String yaml) {
    models.add(new ModelText(name + ".yaml", yaml).whole());
    return this;
  }

  /** Begins the uids by which savepoints find the tracker's state. Each tracker needs its own. */
  public Tracking uid(String uid) {
    this.uid = uid;
    return this;
  }

  /** Emits at most one estimate of a target in each interval. */
  public Tracking interval(Duration interval) {
    this.interval = seconds(interval, "interval");
    return this;
  }

  /**
   * Frees the state of a target that has been silent for this long in event time. By default that
   * is an hour or more, as its model needs, and never if every source is bounded.
   */
  public Tracking retention(Duration retention) {
    this.retention = seconds(retention, "retention");
    return this;
  }

  /** Lets a model's tracks start again, if their stored state no longer fits the model. */
  public Tracking restartTracks(String model) {
    restart.add(model);
    return this;
  }

  /** Adds the tracker to the job. Set the job's checkpointing and its runtime mode before this. */
  public Tracks build() {
    List<Model> parsed = ModelText.parseAll(models);
    require(!parsed.isEmpty(), "Give a model, as in model(Path.of(\"harbour.yaml\"))");
    List<String> names = parsed.stream().map(Model::name).toList();
    require(
        names.containsAll(restart),
        "restartTracks names " + restart + ", but the models are " + names);
    boolean bounded =
        measurements.getTransformation().getTransitivePredecessors().stream()
            .noneMatch(
                step ->
                    step instanceof WithBoundedness source
                        && source.getBoundedness() != Boundedness.BOUNDED);
    String prefix = uid + "/";
    requireFitting(measurements.getExecutionEnvironment(), bounded, prefix + "route");
    GraphSetup setup =
        new GraphSetup(
            List.copyOf(models),
            new EventTimeRule(
                bounded && Double.isNaN(retention) ? Double.POSITIVE_INFINITY : retention),
            interval,
            List.copyOf(restart),
            true);
    DataStream<Envelope> routed =
        measurements
            .transform(prefix + "route", GraphTypes.ENVELOPE, new RouteOperator(setup))
            .uid(prefix + "route")
            .setParallelism(measurements.getParallelism());
    // A step is smoothed once its track has gone on for the lag, or has timed out.
    double smoothing =
        parsed.stream()
            .filter(model -> model.lag() > 0)
            .mapToDouble(model -> model.lag() + model.policy().timeout())
            .max()
            .orElse(0);
    return new Tracks(
        TrackingGraph.of(routed, setup, OUTLETS, prefix),
        Math.round(1e6 * Math.min(smoothing, 1e10)),
        prefix);
  }

  private void requireFitting(StreamExecutionEnvironment job, boolean bounded, String firstUid) {
    require(
        job.getTransformations().stream().noneMatch(step -> firstUid.equals(step.getUid())),
        "The job already has a tracker with the uid \""
            + uid
            + "\". Give each its own, with uid(name)");
    RuntimeExecutionMode mode = job.getConfiguration().get(ExecutionOptions.RUNTIME_MODE);
    require(
        mode == RuntimeExecutionMode.STREAMING
            || (mode == RuntimeExecutionMode.AUTOMATIC && !bounded),
        "execution.runtime-mode is "
            + mode
            + ", but a tracker needs STREAMING, which also runs a bounded job to its end");

    String why = ", but a tracker's checkpoints must follow whole steps. Set it to ";
    require(
        !job.getConfiguration().get(CheckpointingOptions.ENABLE_UNALIGNED),
        "execution.checkpointing.unaligned.enabled is true" + why + "false");
    require(
        job.getConfiguration().get(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE)
            == CheckpointingMode.EXACTLY_ONCE,
        "execution.checkpointing.mode is AT_LEAST_ONCE" + why + "EXACTLY_ONCE");
  }

  private static double seconds(Duration span, String name) {
    require(!span.isNegative() && !span.isZero(), name + " must be above zero");
    return span.toSeconds() + span.toNanosPart() / 1e9;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new InputException(message);
    }
  }
}
