package io.risktrack.job.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.FilterState;
import io.risktrack.filter.Step;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.model.Setting;
import io.risktrack.formats.output.Identification;
import io.risktrack.formats.output.Measured;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.Solution;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Malformed;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The job's Avro is held against Apache's own generic reader and writer, with the published
 * schemas.
 */
class AvroTest {
  private static final Formats AVRO = Formats.AVRO;
  private static final long TIME = 1_700_000_000_123_456L;

  private final AvroMeasurements measurements = new AvroMeasurements(AVRO);
  private final AvroJson transcoder = new AvroJson();
  private final RecordWriter json = new RecordWriter(true);
  private final OutputEncoder encoder = new OutputEncoder(AVRO, true);

  private static GenericRecord decode(AvroSchema schema, byte[] record) throws IOException {
    return new BinaryMessageDecoder<GenericRecord>(GenericData.get(), schema.schema())
        .decode(record);
  }

  private static byte[] bearing(Map<String, Double> values) throws IOException {
    Schema schema = AvroSchema.MEASUREMENT.schema();
    GenericRecord record =
        new GenericRecordBuilder(schema)
            .set("time", TIME)
            .set("target", "bøje 1")
            .set("values", values)
            .build();
    return new BinaryMessageEncoder<GenericRecord>(GenericData.get(), schema)
        .encode(record)
        .array();
  }

  /** Topics hold these fingerprints. A changed schema needs a new one beside the old. */
  @Test
  void theSchemasKeepTheirFingerprints() {
    assertThat(
            Stream.of(
                    AvroSchema.MEASUREMENT,
                    AvroSchema.ESTIMATE,
                    AvroSchema.ALERT,
                    AvroSchema.REJECT)
                .map(schema -> HexFormat.of().formatHex(schema.header())))
        .containsExactly(
            "c30142b9caaaa3127ced",
            "c301c250e33b787a450d",
            "c3015b55de0b0936ccb5",
            "c301a87d496aee357b18");
  }

  @Test
  void aMeasurementIsReadAndWrittenAsApacheDoes() throws IOException {
    byte[] theirs = bearing(new TreeMap<>(Map.of("bearing", 24.1, "sensor_x", Double.NaN)));
    Row row = measurements.read(theirs);
    assertThat(new String(json.measurement(row), UTF_8))
        .isEqualTo(
            "{\"time\":\"2023-11-14T22:13:20.123456Z\",\"target\":\"bøje"
                + " 1\",\"bearing\":24.1,\"sensor_x\":null}");
    assertThat(measurements.write(row)).isEqualTo(theirs);
    assertThat(transcoder.readable(theirs)).isEqualTo(json.measurement(row));
    Row full = row.sensor("s").area("a").label("l").reference("r").end(true);
    assertThat(json.measurement(measurements.read(measurements.write(full))))
        .isEqualTo(json.measurement(full));
  }

  @Test
  void aDamagedMeasurementIsMalformedOrReadButNeverAFailure() throws IOException {
    byte[] sound = bearing(Map.of("bearing", 24.1, "range", 100.0));
    for (int length = 0; length <= sound.length + 1; length++) {
      byte[] cut = Arrays.copyOf(sound, length);
      if (length != sound.length) {
        assertThatThrownBy(() -> measurements.read(cut)).isInstanceOf(Malformed.class);
      }
    }
    Random random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      byte[] damaged = sound.clone();
      int at = random.nextInt(sound.length);
      Arrays.fill(
          damaged, at, Math.min(at + random.nextInt(1, 6), sound.length), (byte) random.nextInt());
      Throwable failure = catchThrowable(() -> measurements.read(damaged));
      assertThat(failure == null || failure instanceof Malformed).as("%s", failure).isTrue();
      assertThat(transcoder.readable(damaged)).isNotEmpty();
    }
    assertThatThrownBy(() -> measurements.read(bearing(Map.of("range", Double.POSITIVE_INFINITY))))
        .hasMessageContaining("range");
    sound[4]++;
    assertThatThrownBy(() -> measurements.read(sound)).hasMessageContaining("fingerprint");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{origin: {lat: 50, lon: -1}, motion: {type: constant-velocity, noise: 1, dimensions: 3},"
            + " sensors: {s: {type: position, sigma: {x: 5, y: 5, z: 9}}}, constraint: {}}",
        "{state: [f], motion: {type: markov-chain, grid: {from: 0, to: 9, states: 10}, walk:"
            + " {sigma: 1}}, sensors: {s: {type: linear, fields: [x, y, z], matrix: [[1], [1],"
            + " [1]], noise: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]}}}"
      })
  void anEstimateHasAllThatItsJsonHas(String yaml) throws IOException {
    Model model = new ModelText("m.yaml", yaml).parse();
    Estimate estimate = new Estimate(model.state().size());
    estimate.reset(1);
    model
        .filters()
        .get()
        .start(
            new FilterState(),
            Step.of(
                0, Measurement.of(model.stations().instruments().get(0), Place.ORIGIN, 3, 4, 5)),
            1,
            estimate);
    TargetEstimate result = new TargetEstimate(model, "t", TIME, estimate, model.frame());
    assertThat(new String(transcoder.readable(encoder.estimate(result)), UTF_8))
        .isEqualTo(new String(json.estimate(result), UTF_8).replaceFirst(",\"speed\":.*", "}"));
    GenericRecord theirs = decode(AvroSchema.ESTIMATE, encoder.smoothed(result));
    assertThat(theirs.get("time")).isEqualTo(TIME);
    assertThat(theirs.get("log_risk")).isEqualTo(estimate.logRisk());
    assertThat(theirs.get("state").toString()).contains("\"value\": " + estimate.mean()[0]);
  }

  @Test
  void theSecondVersionOfAnEstimateHasItsSolution() throws IOException {
    Model model =
        new ModelText(
                "m.yaml",
                "{motion: {type: constant-velocity, noise: 1}, sensors: {s: {type: bearing, sigma:"
                    + " 1}}}")
            .parse();
    Estimate estimate = new Estimate(4);
    estimate.setBelief(new Gaussian(Matrices.column(1, 2, 3, 4), SimpleMatrix.identity(4)));
    Solution solution =
        new Solution(
            new Solution.View(Collections.nCopies(4, new Solution.Interval(1, 2, 3))),
            List.of(
                new Solution.Side(0.7, estimate.belief()),
                new Solution.Side(0.3, estimate.belief())));
    OutputEncoder second = new OutputEncoder(formats("{format: avro, avro: {version: 2}}"), true);
    for (TargetEstimate result :
        List.of(
            new TargetEstimate(model, "t", TIME, estimate, null),
            new TargetEstimate(
                model,
                "t",
                TIME,
                estimate,
                null,
                solution,
                new Identification(
                    "235", List.of("ais", "radar"), new TreeMap<>(Map.of("name", "ÆGIR")))))) {
      byte[] record = second.estimate(result);
      assertThat(transcoder.readable(record)).isEqualTo(json.estimate(result));
      assertThat(decode(AvroSchema.ESTIMATE_V2, record).get("sides") == null)
          .isEqualTo(result.solution() == null);
      assertThat(decode(AvroSchema.ESTIMATE, encoder.estimate(result)).get("time")).isEqualTo(TIME);
    }
  }

  @Test
  void anAlertHasAllThatItsJsonHas() throws IOException {
    Alert cleared =
        new Alert(
            "id",
            TIME,
            Alert.Kind.SENSOR,
            Alert.Status.CLEARED,
            1.5,
            "why",
            "radar",
            List.of(1.0, 2.0, 3.0),
            7,
            2.5);
    TargetAlert alert =
        new TargetAlert(
            "m", "t", cleared, List.of("x", "y", "z"), new Frame(50, -1, Frame.DEFAULT_REACH));
    byte[] second =
        new OutputEncoder(formats("{format: avro, avro: {version: 2}}"), true).alert(alert);
    assertThat(transcoder.readable(second)).isEqualTo(json.alert(alert));
    assertThat(decode(AvroSchema.ALERT_V2, second).get("cause")).hasToString("disagrees");
    assertThat(new String(transcoder.readable(encoder.alert(alert)), UTF_8))
        .isEqualTo(new String(json.alert(alert), UTF_8).replace(",\"cause\":\"disagrees\"", ""));
    assertThat(decode(AvroSchema.ALERT, encoder.alert(alert)).get("peak_cost")).isEqualTo(2.5);
  }

  @Test
  void aRejectQuotesAvroAsJsonOrInHexadecimal() throws IOException {
    byte[] sound = bearing(Map.of("bearing", 24.1));
    byte[] cut = Arrays.copyOf(sound, 12);
    for (byte[] record : List.of(sound, cut)) {
      GenericRecord theirs =
          decode(
              AvroSchema.REJECT,
              encoder.reject(
                  Reject.unread(Reject.Reason.LATE, "why", new SourceRecord("in", 2, 77, record))));
      assertThat(theirs.get("source"))
          .hasToString("{\"topic\": \"in\", \"partition\": 2, \"offset\": 77}");
      assertThat(theirs.get("record").toString())
          .contains(record == cut ? HexFormat.of().formatHex(cut) : "\"bearing\":24.1");
    }
  }

  @Test
  void theFormatIsOneWordOrOneForEachTopic() {
    assertThat(formats("{}")).isEqualTo(Formats.JSON);
    assertThat(formats("format: avro")).isEqualTo(AVRO);
    assertThat(formats("format: {estimates: avro}"))
        .isEqualTo(new Formats(Set.of("estimates"), 1, true));
    assertThatThrownBy(() -> formats("format: {estimate: avro}")).hasMessageContaining("estimates");
  }

  @Test
  void withNoHeaderAnAlertIsPlainAvro() throws IOException {
    Formats bare = formats("{format: avro, avro: {version: 2, header: false}}");
    Alert ended =
        new Alert(
            "id",
            TIME,
            Alert.Kind.TRACK,
            Alert.Status.ENDED,
            Double.NaN,
            "why",
            null,
            List.of(),
            Double.NaN,
            Double.NaN,
            null,
            TIME + 600,
            new Alert.Identity("235"));
    TargetAlert alert = new TargetAlert("m", "T1", ended, List.of(), null);
    byte[] record = new OutputEncoder(bare, true).alert(alert);
    GenericRecord theirs =
        new GenericDatumReader<GenericRecord>(AvroSchema.ALERT_V2.schema())
            .read(null, DecoderFactory.get().binaryDecoder(record, null));
    assertThat(theirs.get("until")).isEqualTo(TIME + 600);
    assertThat(transcoder.readable(record, bare.bare("alerts"))).isEqualTo(json.alert(alert));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{}", "{version: 2}", "{header: false}", "{version: 2, header: false}"})
  void measurementsOfAnyVersionAreReadAndOfTheConfiguredOneWithNoHeader(String avro) {
    Row empty = new Row().time(TIME).sensor("s").set(Row.EMPTY, 1);
    AvroMeasurements configured =
        new AvroMeasurements(formats("{format: avro, avro: " + avro + "}"));
    AvroMeasurements second = new AvroMeasurements(formats("{format: avro, avro: {version: 2}}"));
    for (AvroMeasurements writer : List.of(configured, measurements, second)) {
      assertThat(new String(json.measurement(configured.read(writer.write(empty))), UTF_8))
          .endsWith("\"sensor\":\"s\",\"empty\":true}");
    }
    assertThat(AvroJson.isAvro(configured.write(empty))).isEqualTo(!avro.contains("header"));
  }

  @Test
  void avroSettingsThatCanHaveNoEffectAreRefused() {
    assertThatThrownBy(() -> formats("avro: {version: 2}")).hasMessageContaining("format: avro");
    assertThatThrownBy(() -> formats("{format: avro, avro: {version: 3}}"))
        .hasMessageContaining("avro.version");
  }

  private static Formats formats(String yaml) {
    Setting file = Setting.parse("job.yaml", yaml);
    return Formats.read(file.get("format"), file.get("avro"));
  }

  @Test
  void aSensorsOffsetsSurviveAvro() {
    SensorEstimate estimate =
        new SensorEstimate("m", "b7", TIME, Map.of("bearing", 2.94), Map.of("bearing", 0.18));
    byte[] avro = new OutputEncoder(AVRO, false).sensor(estimate);
    assertThat(AvroSchema.of(avro)).isEqualTo(AvroSchema.SENSOR);
    assertThat(new AvroJson().readable(avro)).isEqualTo(new RecordWriter(false).sensor(estimate));
  }

  @Test
  void theSecondVersionOfAMeasurementHasItsTexts() {
    AvroMeasurements second = new AvroMeasurements(formats("{format: avro, avro: {version: 2}}"));
    Row row = new Row().time(TIME).target("235").text("name", "ÆGIR").text("flag", "IS");
    assertThat(measurements.read(second.write(row)).texts()).isEqualTo(row.texts());
    assertThat(transcoder.readable(second.write(row))).isEqualTo(json.measurement(row, true));
  }

  @Test
  void anAssignmentIsAsApacheReadsIt() throws IOException {
    Model model =
        new ModelText(
                "m.yaml",
                "{motion: {type: constant-velocity, noise: 1}, sensors: {s: {type: bearing, sigma:"
                    + " 1}}}")
            .parse();
    SourceRecord source = new SourceRecord("in", 0, 0, new byte[0]);
    Reading reading = new Reading(TIME, "s", 3, 4, new double[] {24.1}, Double.NaN, source, 0);
    GenericRecord theirs =
        decode(AvroSchema.ASSIGNMENT, encoder.assignment(new Measured(model, null, reading, "T7")));
    assertThat(theirs.get("track")).hasToString("T7");
    assertThat(theirs.get("time")).isEqualTo(TIME);
    assertThat(theirs.get("values").toString()).contains("bearing=24.1", "sensor_x=3.0");
  }

  @Test
  void theSecondVersionOfAnAlertHasEveryDetail() {
    OutputEncoder second = new OutputEncoder(formats("{format: avro, avro: {version: 2}}"), true);
    for (Alert.Detail detail :
        List.of(
            new Alert.Change(1.5, 100),
            new Alert.Crossing(
                "bay",
                9,
                List.of(
                    new Alert.Waypoint(1, 2, 50, -1),
                    new Alert.Waypoint(3, 4, Double.NaN, Double.NaN))))) {
      Alert alert =
          new Alert(
              "id",
              TIME,
              Alert.Kind.ZONE,
              Alert.Status.RAISED,
              1,
              "why",
              null,
              List.of(),
              2,
              3,
              null,
              Long.MIN_VALUE,
              detail);
      TargetAlert result = new TargetAlert("m", "t", alert, List.of(), null);
      assertThat(transcoder.readable(second.alert(result))).isEqualTo(json.alert(result));
    }
  }
}
