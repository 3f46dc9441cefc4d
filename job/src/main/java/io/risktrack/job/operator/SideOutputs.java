package io.risktrack.job.operator;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.job.state.OutputRecord;
import io.risktrack.job.state.StreamTypes;
import org.apache.flink.util.OutputTag;

/** The side outputs of the graph, and its key. */
public final class SideOutputs {
  public static final OutputTag<Envelope> DETECTIONS =
      new OutputTag<>("detections", StreamTypes.ENVELOPE);
  public static final OutputTag<Envelope> TILE_SCANS =
      new OutputTag<>("tile-scans", StreamTypes.ENVELOPE);
  public static final OutputTag<Envelope> MANIFESTS =
      new OutputTag<>("manifests", StreamTypes.ENVELOPE);
  public static final OutputTag<Envelope> COMPLAINTS =
      new OutputTag<>("complaints", StreamTypes.ENVELOPE);
  public static final OutputTag<OutputRecord> ALERTS =
      new OutputTag<>("alerts", StreamTypes.OUTPUT);
  public static final OutputTag<OutputRecord> REJECTS =
      new OutputTag<>("rejects", StreamTypes.OUTPUT);

  public static final OutputTag<OutputRecord> SMOOTHED =
      new OutputTag<>("smoothed", StreamTypes.OUTPUT);

  public static final OutputTag<OutputRecord> SENSORS =
      new OutputTag<>("sensors", StreamTypes.OUTPUT);

  public static final OutputTag<OutputRecord> ASSIGNMENTS =
      new OutputTag<>("assignments", StreamTypes.OUTPUT);

  /** No file's name has this in it, so no model's does. */
  static final char SEPARATOR = '/';

  private SideOutputs() {}

  static String modelOf(String key) {
    return key.substring(0, key.indexOf(SEPARATOR));
  }

  /** The model, then the target or area. */
  public static String key(Envelope envelope) {
    return envelope.model() + SEPARATOR + envelope.key();
  }
}
