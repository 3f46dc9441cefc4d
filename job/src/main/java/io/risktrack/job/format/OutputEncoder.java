package io.risktrack.job.format;

import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.motion.MarkovChain;

/** Writes each output record in its topic's format. Use one for each thread. */
public final class OutputEncoder {
  private final Formats formats;
  private final RecordWriter json;
  private final AvroEstimates estimates;
  private final AvroJson avro;

  public OutputEncoder(Formats formats, boolean covariance) {
    this.formats = formats;
    this.json = new RecordWriter(covariance);
    this.estimates =
        new AvroEstimates(AvroSchema.ESTIMATE.in(formats.version()), covariance, formats.header());
    this.avro = new AvroJson(formats.header());
  }

  public byte[] estimate(TargetEstimate result) {
    return formats.estimates() ? inAvro(result) : json.estimate(result);
  }

  public byte[] smoothed(TargetEstimate result) {
    return formats.smoothed() ? inAvro(result) : json.estimate(result);
  }

  private byte[] inAvro(TargetEstimate result) {
    return result.model().dynamics() instanceof MarkovChain
            || (result.solution() != null && formats.version() > 1)
        ? avro.toAvro(AvroSchema.ESTIMATE.in(formats.version()), json.estimate(result))
        : estimates.write(result);
  }

  public byte[] alert(TargetAlert alert) {
    return formats.alerts()
        ? avro.toAvro(AvroSchema.ALERT.in(formats.version()), json.alert(alert))
        : json.alert(alert);
  }

  public byte[] sensor(SensorEstimate estimate) {
    return formats.sensors()
        ? avro.toAvro(AvroSchema.SENSOR, json.sensor(estimate))
        : json.sensor(estimate);
  }

  /** It quotes an Avro record as text. */
  public byte[] reject(Reject reject) {
    SourceRecord source = reject.source();
    byte[] text =
        json.reject(
            new Reject(
                reject.reason(),
                reject.message(),
                reject.model(),
                reject.target(),
                new SourceRecord(
                    source.name(),
                    source.partition(),
                    source.position(),
                    avro.readable(source.text(), formats.bare("measurements")))));
    return formats.rejects() ? avro.toAvro(AvroSchema.REJECT, text) : text;
  }
}
