package io.risktrack.job.format;

import io.risktrack.flink.operator.Outlet;
import io.risktrack.flink.operator.Outlets;
import io.risktrack.job.state.OutputRecord;
import io.risktrack.job.state.StreamTypes;
import java.io.Serializable;

/**
 * The graph's outputs as records for their topics. They have no timestamp, so Kafka dates them now:
 * the time of an old log would have retention delete them at once.
 */
public final class TopicOutlets {
  private TopicOutlets() {}

  private interface Encoding<I> extends Serializable {
    OutputRecord encode(OutputEncoder encoder, I result);
  }

  public static Outlets<OutputRecord, OutputRecord, OutputRecord, OutputRecord, OutputRecord> of(
      Formats formats, boolean covariance) {
    Maker maker = new Maker(formats, covariance);
    return new Outlets<>(
        maker.outlet(
            Formats.ESTIMATES,
            (to, estimate) -> OutputRecord.of(estimate.target(), to.estimate(estimate))),
        maker.outlet(
            Formats.SMOOTHED,
            (to, estimate) -> OutputRecord.of(estimate.target(), to.smoothed(estimate))),
        maker.outlet(
            Formats.ALERTS, (to, alert) -> OutputRecord.of(alert.target(), to.alert(alert))),
        maker.outlet(
            Formats.REJECTS, (to, reject) -> OutputRecord.of(reject.target(), to.reject(reject))),
        maker.outlet(
            Formats.SENSORS,
            (to, offsets) -> OutputRecord.of(offsets.sensor(), to.sensor(offsets))),
        maker.outlet(
            Formats.ASSIGNMENTS,
            (to, detection) ->
                OutputRecord.of(detection.reading().sensor(), to.assignment(detection))));
  }

  private record Maker(Formats formats, boolean covariance) implements Serializable {
    <I> Outlet<I, OutputRecord> outlet(String name, Encoding<I> encoding) {
      return new Outlet<>(
          name,
          StreamTypes.OUTPUT,
          () -> {
            OutputEncoder encoder = new OutputEncoder(formats, covariance);
            return result -> encoding.encode(encoder, result);
          });
    }
  }
}
