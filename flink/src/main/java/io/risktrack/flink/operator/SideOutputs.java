package io.risktrack.flink.operator;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.flink.types.GraphTypes;
import org.apache.flink.util.OutputTag;

/** The side outputs between the operators, and its key. */
public final class SideOutputs {
  static final OutputTag<Envelope> DETECTIONS = new OutputTag<>("detections", GraphTypes.ENVELOPE);
  static final OutputTag<Envelope> TILE_SCANS = new OutputTag<>("tile-scans", GraphTypes.ENVELOPE);

  public static final OutputTag<Envelope> COMPLAINTS =
      new OutputTag<>("complaints", GraphTypes.ENVELOPE);

  /** No file's name has this in it, so no model's does. */
  static final char SEPARATOR = '/';

  private SideOutputs() {}

  public static String modelOf(String key) {
    return key.substring(0, key.indexOf(SEPARATOR));
  }

  /** The model, then the target or area. */
  public static String key(Envelope envelope) {
    return envelope.model() + SEPARATOR + envelope.key();
  }
}
