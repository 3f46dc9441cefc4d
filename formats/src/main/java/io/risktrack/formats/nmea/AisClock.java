package io.risktrack.formats.nmea;

import io.risktrack.formats.text.Recent;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Track;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;

/** Times AIS reports that have no stamp. A report itself has only the second of its minute. */
final class AisClock {
  private static final long MINUTE = 60 * Times.SECOND;

  /**
   * A base station's clock may be wrong, so one station is followed until it has been silent this
   * long.
   */
  private static final long PATIENCE = 5 * MINUTE;

  private final Map<String, Timed> lastByShip = new Recent<>(100_000);

  /**
   * The last few reports' times. Their median moves the clock, so that one ship's bad second does
   * not.
   */
  private final long[] recent = new long[3];

  private final Set<String> wrongStations;
  private int count;
  private long running = Track.NEVER;
  private String station = "";
  private long stationTime;

  private record Timed(long told, long time) {}

  AisClock(Set<String> wrongStations) {
    this.wrongStations = wrongStations;
  }

  boolean isRunning() {
    return running != Track.NEVER;
  }

  void set(long time) {
    running = time;
    Arrays.fill(recent, time);
  }

  /** Takes the time from a base station's report. */
  void hear(AisMessage message) {
    long time = message.stationTime();
    if (time != Track.NEVER
        && !wrongStations.contains(message.mmsi())
        && (station.isEmpty()
            || station.equals(message.mmsi())
            || running - stationTime > PATIENCE)) {
      station = message.mmsi();
      stationTime = time;
      set(time);
    }
  }

  /**
   * The time that a GPS sentence told. A ship's further reports before the next follow their own
   * seconds.
   */
  long after(long told, AisMessage report) {
    Timed last = lastByShip.get(report.mmsi());
    long time =
        last == null || last.told != told || report.second().isEmpty()
            ? told
            : last.time
                + Math.floorMod(report.second().getAsInt() * Times.SECOND - last.time, MINUTE);
    lastByShip.put(report.mmsi(), new Timed(told, time));
    return time;
  }

  /**
   * The moment with the report's second that fits the running time. Reports are seldom much
   * delayed.
   */
  long follow(AisMessage report) {
    if (report.second().isEmpty()) {
      return running;
    }
    long earliest = running - MINUTE / 4;
    long time =
        earliest + Math.floorMod(report.second().getAsInt() * Times.SECOND - earliest, MINUTE);
    recent[count++ % recent.length] = time;
    count %= recent.length;
    running = Math.max(running, Arrays.stream(recent).sorted().toArray()[recent.length / 2]);
    return time;
  }
}
