package io.risktrack.job.operator;

import io.risktrack.job.lane.Parcel;
import io.risktrack.job.state.Message;
import io.risktrack.job.state.StreamTypes;
import org.apache.flink.util.OutputTag;

/** The side outputs of the graph, and its key. */
public final class Channels {
  public static final OutputTag<Parcel> DETECTIONS =
      new OutputTag<>("detections", StreamTypes.PARCEL);
  public static final OutputTag<Parcel> ASSIGNED = new OutputTag<>("assigned", StreamTypes.PARCEL);
  public static final OutputTag<Message> ALERTS = new OutputTag<>("alerts", StreamTypes.MESSAGE);
  public static final OutputTag<Message> REJECTS = new OutputTag<>("rejects", StreamTypes.MESSAGE);

  /** No file's name has this in it, so no model's does. */
  static final char SEPARATOR = '/';

  private Channels() {}

  /** The model, then the target or area. */
  public static String key(Parcel parcel) {
    return parcel.model() + SEPARATOR + parcel.key();
  }
}
