package io.risktrack.job.format;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Verdict;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.JsonText;
import io.risktrack.formats.output.TargetEstimate;
import java.io.IOException;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.util.Utf8;

/**
 * Writes the estimates of a continuous state straight into Avro, since they are nearly all of a
 * job's output.
 */
final class AvroEstimates {
  private static final Map<Verdict, Utf8> VERDICTS =
      Arrays.stream(Verdict.values())
          .collect(
              Collectors.toMap(
                  verdict -> verdict, verdict -> new Utf8(JsonText.spelling(verdict))));

  private final AvroSchema schema;
  private final AvroOutput out;
  private final boolean covariance;
  private final IdentityHashMap<Model, Names> names = new IdentityHashMap<>();

  /** A model's text, encoded once. */
  private record Names(Utf8 model, List<Utf8> state) {}

  AvroEstimates(AvroSchema schema, boolean covariance, boolean header) {
    this.schema = schema;
    this.out = new AvroOutput(header);
    this.covariance = covariance;
  }

  byte[] write(TargetEstimate result) {
    return out.write(schema, encoder -> write(result, encoder));
  }

  private void write(TargetEstimate result, BinaryEncoder encoder) throws IOException {
    Estimate estimate = result.estimate();
    Names known =
        names.computeIfAbsent(
            result.model(),
            model ->
                new Names(new Utf8(model.name()), model.state().stream().map(Utf8::new).toList()));
    encoder.writeString(result.target());
    encoder.writeLong(result.time());
    encoder.writeString(known.model);
    out.startItems(known.state.size());
    for (int i = 0; i < known.state.size(); i++) {
      encoder.startItem();
      encoder.writeString(known.state.get(i));
      encoder.writeDouble(estimate.mean()[i]);
    }
    encoder.writeArrayEnd();
    TargetEstimate.Ground ground = result.ground();
    Frame.LatLon place = ground.place();
    out.optional(place == null ? Double.NaN : place.lat());
    out.optional(place == null ? Double.NaN : place.lon());
    out.optional(place == null ? Double.NaN : result.altitude());
    if (out.present(covariance && estimate.hasCovariance())) {
      symmetric(estimate.covariance(), known.state.size(), encoder);
    }
    // Only a chain has a label and probabilities.
    out.present(false);
    out.present(false);
    out.optional(estimate.theta());
    out.optional(estimate.logRisk());
    out.optional(estimate.worstCaseCost());
    if (out.present(estimate.verdict() != null)) {
      encoder.writeString(VERDICTS.get(estimate.verdict()));
    }
    if (schema == AvroSchema.ESTIMATE_V2) {
      // An estimate with an observer, sides or names does not come this way.
      out.present(false);
      out.present(false);
      out.optional(ground.speed());
      out.optional(ground.course());
      out.present(false);
      out.present(false);
      out.present(false);
      out.optional(result.filterCost());
    }
  }

  private void symmetric(double[] elements, int size, BinaryEncoder encoder) throws IOException {
    out.startItems(size);
    for (int i = 0; i < size; i++) {
      encoder.startItem();
      out.startItems(size);
      for (int j = 0; j < size; j++) {
        encoder.startItem();
        encoder.writeDouble(elements[Math.min(i, j) * size + Math.max(i, j)]);
      }
      encoder.writeArrayEnd();
    }
    encoder.writeArrayEnd();
  }
}
