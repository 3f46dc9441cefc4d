package io.risktrack.job.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.flink.operator.SideOutputs;
import io.risktrack.flink.types.GraphTypes;
import io.risktrack.job.format.Formats;
import io.risktrack.job.state.OutputRecord;
import io.risktrack.job.state.StreamTypes;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sensors of one target whose links or clocks differ. */
class SlowLinksTest extends TrackHarness {
  /**
   * A sensor, in whole seconds.
   *
   * @param link how long its records take to come
   * @param clock how far its clock is ahead
   */
  private record Feed(String name, int period, int link, int clock) {}

  /**
   * Each record's x and offset tell its sensor's place in the list. Returns how many each has lost
   * from a second on.
   */
  private int[] play(int seconds, int countFrom, Feed... feeds) throws Exception {
    int[] lost = new int[feeds.length];
    for (int second = 0; second < seconds; second++) {
      int before = side("rejects", "offset").size();
      for (int i = 0; i < feeds.length; i++) {
        if (Math.floorMod(now / 1000 - feeds[i].link, feeds[i].period) == 0) {
          send("t", now / 1e3 - feeds[i].link + feeds[i].clock, feeds[i].name, i);
        }
      }
      for (int tick = 0; tick < 10; tick++) {
        pass(100);
      }
      for (String offset : side("rejects", "offset").stream().skip(before).toList()) {
        lost[Integer.parseInt(offset)] += second >= countFrom ? 1 : 0;
      }
    }
    return lost;
  }

  /** The seconds by which the latest estimate trails the wall clock. */
  private double lag() throws Exception {
    return now / 1e3 - Collections.max(lastStepEnd());
  }

  private List<String> blamed() {
    return Stream.ofNullable(harness.getSideOutput(SideOutputs.COMPLAINTS))
        .flatMap(Collection::stream)
        .map(each -> (Envelope.Complaint) each.getValue())
        .map(each -> each.key() + (each.behind() > 0 ? " late" : " ahead"))
        .distinct()
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5})
  void aTargetWaitsAsLongAsItsSlowestLinkUsuallyTakes(int period) throws Exception {
    Feed[] feeds = {
      new Feed("a", period, 0, 0), new Feed("b", period, 4, 0), new Feed("c", period, 7, 0)
    };
    assertThat(play(60, 20, feeds)).containsOnly(0);
    restart(MODEL);
    assertThat(play(120, 0, feeds)).containsOnly(0);
    assertThat(lag()).isBetween(7.0, 9.0 + period);
    assertThat(blamed()).isEmpty();
  }

  @Test
  void fastLinksWaitNoLongerThanTheLeastAlsoAfterASlowOneHasMended() throws Exception {
    play(30, 0, new Feed("a", 1, 0, 0), new Feed("b", 1, 0, 0));
    double prompt = lag();
    assertThat(prompt).isLessThanOrEqualTo(2);
    play(30, 0, new Feed("a", 1, 0, 0), new Feed("b", 1, 8, 0));
    assertThat(lag()).isGreaterThan(8);
    play(300, 0, new Feed("a", 1, 0, 0), new Feed("b", 1, 0, 0));
    assertThat(lag()).isEqualTo(prompt);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, 0",
    "5, 1, 0",
    "1, 5, 0",
    "20, 1, 0",
    "1, 1, 4",
    "5, 1, 4",
    "1, 5, 4",
    "5, 5, 10"
  })
  void aClockThatIsALittleAheadCostsNothing(int good, int bad, int link) throws Exception {
    now += 1000L * link;
    assertThat(play(120, 0, new Feed("bad", bad, link, 3), new Feed("good", good, link, 0)))
        .containsOnly(0);
    assertThat(lag()).isLessThan(link + 7);
  }

  @ParameterizedTest
  @CsvSource({"3, 1, 13", "9, 1, 7", "12, 1, 7", "10, 1000, 7"})
  void aClocksLeadDoesNotCountAgainstSlowLinks(int clock, int period, int link) throws Exception {
    now += Math.floorMod(-now - 40_000, 1_000_000);
    Feed[] feeds = {
      new Feed("a", 1, 0, 0),
      new Feed("b", 1, 4, 0),
      new Feed("c", 1, link, 0),
      new Feed("bad", period, 0, clock)
    };
    assertThat(play(150, 20, feeds)).containsOnly(0);
    assertThat(blamed()).isEmpty();
  }

  @Test
  void aSensorThatIsOutvotedStaysSoThoughAnotherLiesBetween() throws Exception {
    Feed[] feeds = {
      new Feed("a", 1, 0, 0),
      new Feed("b", 1, 4, 0),
      new Feed("c", 1, 17, 0),
      new Feed("d", 1, 17, 0)
    };
    assertThat(play(200, 60, feeds)).containsExactly(140, 0, 0, 0);
  }

  @ParameterizedTest
  @CsvSource({"60, 0, late", "0, -60, late", "0, 60, ahead"})
  void aSensorThatIsAMinuteOutLosesOnlyItsOwnAndIsNamed(int link, int clock, String cause)
      throws Exception {
    int[] lost = play(100, 0, new Feed("good", 1, 0, 0), new Feed("bad", 1, link, clock));
    assertThat(lost[0]).isZero();
    assertThat(lost[1]).isGreaterThan(90);
    assertThat(blamed()).containsExactly("bad " + cause);
    assertThat(lag()).isLessThanOrEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"-60, ahead", "60, late"})
  void mostSensorsOutvoteOneThatIsNearerTheWallClock(int clock, String cause) throws Exception {
    int[] lost =
        play(
            200,
            60,
            new Feed("lone", 1, 0, 0),
            new Feed("a", 1, 0, clock),
            new Feed("b", 2, 0, clock),
            new Feed("c", 5, 0, clock));
    assertThat(lost).containsExactly(140, 0, 0, 0);
    assertThat(blamed()).contains("lone " + cause);
  }

  @Test
  void anOldLogHasNoDelays() throws Exception {
    for (int second = 0; second < 100; second++) {
      send("t", 5 * second, second % 2 == 0 ? "a" : "b", 0);
      pass(second % 10 == 0 ? 3000 : 10);
    }
    pass(1100);
    assertThat(lastStepEnd()).hasSize(100);
  }

  @Test
  void manyComplaintsMakeOneAlertWhichClearsWhenTheyStop() throws Exception {
    try (KeyedOneInputStreamOperatorTestHarness<String, Envelope, OutputRecord> alerts =
        new KeyedOneInputStreamOperatorTestHarness<>(
            new KeyedProcessOperator<>(new LinkAlerts(Formats.JSON)),
            SideOutputs::key,
            GraphTypes.KEY)) {
      alerts.setup(StreamTypes.OUTPUT.createSerializer(null));
      alerts.open();
      alerts.processElement(new Envelope.Complaint("m", "stray", now, 60_000), 0);
      for (int second = 0; second < 100; second++) {
        alerts.processElement(new Envelope.Complaint("m", "b7", now + 1000L * second, 60_000), 0);
        alerts.processWatermark(now + 1000L * second);
      }
      assertThat(values(alerts.extractOutputValues().stream(), "cause")).containsExactly("late");
      alerts.processWatermark(now + 160_000);
      assertThat(values(alerts.extractOutputValues().stream(), "status"))
          .containsExactly("raised", "cleared");
      assertThat(values(alerts.extractOutputValues().stream(), "target")).containsOnly("sensor/b7");
      for (int second = 200; second < 1000; second++) {
        if (second % 90 == 0) {
          alerts.processElement(
              new Envelope.Complaint("m", "rare", now + 1000L * second, 60_000), 0);
        }
        alerts.processWatermark(now + 1000L * second);
      }
      alerts.processWatermark(now + 2_000_000);
      assertThat(values(alerts.extractOutputValues().stream().skip(2), "status"))
          .containsExactly("raised", "cleared");
      assertThat(alerts.numKeyedStateEntries()).isZero();
    }
  }
}
