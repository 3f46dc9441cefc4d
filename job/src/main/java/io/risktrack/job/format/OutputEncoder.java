package io.risktrack.job.format;

import io.risktrack.formats.output.Measured;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.motion.MarkovChain;
import java.util.Map;

/** Writes each output record in its topic's format. Use one for each thread. */
public final class OutputEncoder {
  private final Formats formats;
  private final RecordWriter json;
  private final AvroEstimates estimates;
  private final AvroJson avro;
  private final AvroOutput direct;

  public OutputEncoder(Formats formats, boolean covariance) {
    this.formats = formats;
    this.json = new RecordWriter(covariance);
    this.estimates =
        new AvroEstimates(AvroSchema.ESTIMATE.in(formats.version()), covariance, formats.header());
    this.avro = new AvroJson(formats.header());
    this.direct = new AvroOutput(formats.header());
  }

  public byte[] estimate(TargetEstimate result) {
    return formats.isAvro(Formats.ESTIMATES) ? inAvro(result) : json.estimate(result);
  }

  public byte[] smoothed(TargetEstimate result) {
    return formats.isAvro(Formats.SMOOTHED) ? inAvro(result) : json.estimate(result);
  }

  private byte[] inAvro(TargetEstimate result) {
    return result.model().dynamics() instanceof MarkovChain
            || (formats.version() > 1
                && (result.solution() != null || !result.identification().isEmpty()))
        ? avro.toAvro(AvroSchema.ESTIMATE.in(formats.version()), json.estimate(result))
        : estimates.write(result);
  }

  public byte[] alert(TargetAlert alert) {
    return formats.isAvro(Formats.ALERTS)
        ? avro.toAvro(AvroSchema.ALERT.in(formats.version()), json.alert(alert))
        : json.alert(alert);
  }

  public byte[] sensor(SensorEstimate estimate) {
    return formats.isAvro(Formats.SENSORS)
        ? avro.toAvro(AvroSchema.SENSOR, json.sensor(estimate))
        : json.sensor(estimate);
  }

  public byte[] assignment(Measured detection) {
    if (!formats.isAvro(Formats.ASSIGNMENTS)) {
      return json.measured(detection);
    }
    Map<String, Double> values = detection.values();
    values.putAll(detection.vantage());
    values.values().removeIf(value -> value.isNaN());
    return direct.write(
        AvroSchema.ASSIGNMENT,
        encoder -> {
          encoder.writeString(detection.model().name());
          direct.optional(detection.target());
          encoder.writeLong(detection.reading().time());
          direct.numbers(values);
          encoder.writeString(detection.reading().sensor());
          direct.optional(detection.track());
        });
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
    return formats.isAvro(Formats.REJECTS) ? avro.toAvro(AvroSchema.REJECT, text) : text;
  }
}
