package io.risktrack.flink.operator;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.state.TileState;
import io.risktrack.engine.stage.AssociationEnvelope;
import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.StateFormat;
import io.risktrack.engine.stage.TileStage;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The operator that holds the tracks of association, tile by tile. */
final class TileOperator extends AbstractStreamOperator<Envelope>
    implements OneInputStreamOperator<Envelope, Envelope> {
  private static final long serialVersionUID = 1L;
  private static final Logger LOGGER = LoggerFactory.getLogger(TileOperator.class);

  /** The same warning is logged at most once in this many milliseconds. */
  private static final long QUIET = 60_000;

  private final GraphSetup setup;

  @SuppressWarnings("NullAway.Init")
  private transient Map<String, Running> models;

  @SuppressWarnings("NullAway.Init")
  private transient KeyedValues<TileState<Reading>> tiles;

  private record Running(
      TileStage stage, Counter detections, Counter warnings, Map<String, Long> lastLogged) {}

  TileOperator(GraphSetup setup) {
    this.setup = setup;
  }

  @Override
  public void open() throws Exception {
    super.open();
    models = new HashMap<>();
    for (Model model : SharedModels.of(setup.models())) {
      if (model.association() != null) {
        MetricGroup group = ModelMetrics.group(getMetricGroup(), model.name());
        models.put(
            model.name(),
            new Running(
                new TileStage(model),
                group.counter("tile_detections"),
                group.counter("association_warnings"),
                new HashMap<>()));
      }
    }
    tiles = new KeyedValues<>(this, StateFormat.ofTiles(), models.keySet());
  }

  @Override
  public void processElement(StreamRecord<Envelope> element) throws IOException {
    if (!(element.getValue() instanceof AssociationEnvelope.TileScans part)) {
      tiles.remove();
      return;
    }
    Running model = requireNonNull(models.get(part.model()));
    TileState<Reading> state = part.first() != null ? part.first() : tiles.get();
    // A model that was removed and put back has lost its tiles, though its areas may remember them.
    TileStage.Outcome outcome =
        model.stage.step(tiles.put(state != null ? state : new TileState<>()), part);
    part.scans().forEach(scan -> model.detections.inc(scan.detections().size()));
    long now = getProcessingTimeService().getCurrentProcessingTime();
    for (String warning : outcome.warnings()) {
      model.warnings.inc();
      if (now >= model.lastLogged.getOrDefault(warning, Long.MIN_VALUE) + QUIET) {
        model.lastLogged.put(warning, now);
        LOGGER.warn("The model {}: {}", part.model(), warning);
      }
    }
    output.collect(new StreamRecord<>(outcome.answer()));
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) throws IOException {
    tiles.store();
  }
}
