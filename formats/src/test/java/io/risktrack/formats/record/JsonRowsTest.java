package io.risktrack.formats.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class JsonRowsTest {
  private static final String RECORD =
      "{\"time\":10.5,\"target\": \"a b\", \"x\":-0.25e+1,\"y\":70}";

  private static JsonRows fresh() {
    return new JsonRows(Columns.STANDARD, TimeParser.STANDARD);
  }

  private static String outcome(JsonRows rows, String json) {
    try {
      return new String(
          new RecordWriter(false).measurement(rows.read(json.getBytes(UTF_8))), UTF_8);
    } catch (Malformed e) {
      return e.why();
    }
  }

  @Test
  void anOrdinaryRecordTakesTheShortCut() {
    List<String> cells = new ArrayList<>();
    assertThat(
            new PlainJson(List.of("time", "target", "x", "y")).split(RECORD.getBytes(UTF_8), cells))
        .isTrue();
    assertThat(cells).containsExactly("10.5", "a b", "-0.25e+1", "70");
  }

  @Test
  void aTimeIsWrittenAsItWasReadWithNoThreeOrSixDecimals() {
    for (String second : List.of("1969-12-31T23:59:59", "2021-05-04T07:54:51")) {
      for (String decimals : List.of("", ".001", ".620", ".000001", ".090700", ".999999")) {
        String json = "{\"time\":\"" + second + decimals + "Z\",\"x\":1.5}";
        assertThat(outcome(fresh(), json)).isEqualTo(json);
      }
    }
  }

  @Test
  void whatComesOfARecordDoesNotDependOnTheOneBefore() {
    String alphabet = "{}[]\":, \\\t-+.eE019xné";
    Random random = new Random(1);
    JsonRows used = fresh();
    for (int i = 0; i < 20_000; i++) {
      StringBuilder json = new StringBuilder(RECORD);
      for (int edit = 0; edit <= i % 2; edit++) {
        int at = random.nextInt(json.length());
        int letter = random.nextInt(alphabet.length());
        json.replace(
            at, at + random.nextInt(3), alphabet.substring(letter, letter + random.nextInt(2)));
      }
      outcome(used, RECORD);
      assertThat(outcome(used, json.toString()))
          .as(json.toString())
          .isEqualTo(outcome(fresh(), json.toString()));
    }
  }
}
