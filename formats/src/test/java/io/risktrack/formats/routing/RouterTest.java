package io.risktrack.formats.routing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.formats.geo.MedianOrigin;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.JsonRows;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.TimeParser;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouterTest {
  private static Model model(String name, String sensors, String more) {
    return new ModelText(
            name + ".yaml",
            "motion: {type: constant-velocity, noise: 1}\nsensors: {" + sensors + "}\n" + more)
        .parse();
  }

  private static Row row(String json) {
    return new JsonRows(Columns.STANDARD, TimeParser.STANDARD)
        .read(json.replace('\'', '"').getBytes(UTF_8));
  }

  private final Model gps = model("gps", "gps: {type: position, sigma: 1}", "");
  private final Model any =
      model("any", "'*': {type: position, sigma: 1}", "origin: {lat: -17, lon: 179.9}");

  @Test
  void aRecordGoesToEveryModelThatDeclaresItsSensor() {
    assertThat(
            Routed.of(List.of(gps, any), row("{'time':1,'target':'a','sensor':'gps','x':1,'y':2}"))
                .keys)
        .containsExactly("gps:a", "any:a");
    assertThat(
            Routed.of(List.of(gps, any), row("{'time':1,'target':7,'sensor':'other','x':1,'y':2}"))
                .keys)
        .containsExactly("any:7");
    assertThat(Routed.of(gps, row("{'time':1,'target':'a','x':1,'y':2}")).readings.get(0).sensor())
        .isEqualTo("gps");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'time':1,'target':'a','sensor':'sonar'} | UNKNOWN_SENSOR
          {'time':'2099-01-01T00:00:00Z','target':'a','x':1,'y':2} | FUTURE
          {'time':1,'target':'a','x':NaN,'y':2} | MALFORMED
          {'time':1,'target':'a','x':null,'y':2} | MALFORMED
          {'time':1,'x':1,'y':2} | NO_TARGET
          {'time':1,'target':'a','lat':1,'lon':2} | NO_ORIGIN
          """)
  void whatAModelCannotUseIsRejectedWithItsReason(String json, Reject.Reason reason) {
    assertThat(Routed.of(gps, row(json)).rejects)
        .extracting(Reject::reason)
        .containsExactly(reason);
  }

  @Test
  void aTargetMayNotHaveTheNameOfATrackFromAssociation() {
    Model raw = model("raw", "gps: {type: position, sigma: 1}", "association: {}");
    Row taken = row("{'time':1,'target':'north/T12','x':1,'y':2}");
    assertThat(Routed.of(List.of(gps, raw), taken).keys).containsExactly("gps:north/T12");
    assertThat(Routed.of(raw, taken).rejects).hasSize(1);
    assertThat(Routed.of(raw, row("{'time':1,'target':'CAT1','x':1,'y':2}")).keys).hasSize(1);
  }

  @Test
  void theAntimeridianIsNoEdgeButTheFramesReachIs() {
    double[] place =
        Routed.of(any, row("{'time':1,'target':'a','lat':-17,'lon':-179.9}"))
            .readings
            .get(0)
            .values();
    assertThat(place[0]).isCloseTo(21_297, within(5.0));
    assertThat(any.frame().unproject(place[0], place[1]).lon()).isCloseTo(-179.9, within(1e-9));
    assertThat(Routed.of(any, row("{'time':1,'target':'a','lat':-17,'lon':100}")).rejects)
        .extracting(Reject::reason)
        .containsExactly(Reject.Reason.TOO_FAR);
    MedianOrigin centre = new MedianOrigin();
    DoubleStream.of(179.5, -179.7, 3, -179.8, -179.9).forEach(lon -> centre.add(-17, lon));
    assertThat(Math.abs(centre.frame().orElseThrow().lon())).isCloseTo(179.8, within(0.11));
  }

  @Test
  void anEmptyPlaceIsARejectAlsoAfterItHasBeenWrittenAgain() {
    Model model = model("m", "s: {type: bearing, sigma: 1}", "");
    byte[] published =
        new RecordWriter(false)
            .measurement(row("{'time':1,'target':'a','sensor_x':'','sensor_y':'','bearing':5}"));
    assertThat(Routed.of(model, row(new String(published, UTF_8))).rejects)
        .extracting(Reject::reason)
        .containsExactly(Reject.Reason.NO_PLACE);
  }

  @Test
  void aNameIsTheSameAfterItHasBeenBytes() {
    String name = row("{'time':1,'target':'a\\ud800'}").target();
    assertThat(new String(name.getBytes(UTF_8), UTF_8)).isEqualTo(name);
  }

  @Test
  void radarsOfUnknownPlaceAreTrackedApart() {
    String radar = "{type: range-bearing, sigma: {bearing: 1, range: 1}%s}";
    Model model =
        model(
            "air", "'*': " + radar.formatted("") + ", 1/1: " + radar.formatted(", at: [5, 5]"), "");
    Function<String, List<String>> keys =
        sensor ->
            Routed.of(
                    model,
                    row(
                        "{'time':1,'target':'ABC','sensor':'"
                            + sensor
                            + "','bearing':1,'range':9,'slant_range':10}"))
                .keys;
    assertThat(keys.apply("1/1")).containsExactly("air:ABC");
    assertThat(keys.apply("1/2")).containsExactly("air:ABC@1/2");
  }
}
