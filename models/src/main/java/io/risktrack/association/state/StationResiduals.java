package io.risktrack.association.state;

import io.risktrack.math.Binary;
import io.risktrack.math.ChiSquared;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How well a track's bearings fit it, station by station. A target's lines of bearing meet, and
 * each station sees it about as often as expected. With few stations, ghosts can explain every
 * bearing almost as well as the targets do, and no single scan speaks against them. Their running
 * means do.
 */
public final class StationResiduals {
  /** With more stations than this, a ghost does not last, so the means are not tested. */
  public static final int FEW = 5;

  /** The weight of one scan in the means. */
  private static final double FADING = 0.06;

  /**
   * In sigmas. It is high because successive innovations of a turning target are not independent.
   */
  private static final double SIGNIFICANCE = 4;

  /** One station's running means, each in sigmas of one scan, and the time of the last. */
  private record Means(double innovation, double shortfall, long time) {
    void write(DataOutput out) throws IOException {
      out.writeDouble(innovation);
      out.writeDouble(shortfall);
      out.writeLong(time);
    }
  }

  private final Map<String, Means> byStation = new LinkedHashMap<>();

  /** The number of stations that have lately covered the track. */
  public int stations() {
    return byStation.size();
  }

  /** Whether some stations cover the track, but too few to refute a ghost at once. */
  public boolean areFew() {
    return stations() > 0 && stations() <= FEW;
  }

  /**
   * Adds one scan.
   *
   * @param hit the probability that the track took a bearing, whose innovation this is
   * @param detection the probability that was expected
   */
  public void add(String station, double innovation, double hit, double detection, long time) {
    Means old = byStation.getOrDefault(station, new Means(0, 0, time));
    double shortfall = (detection - hit) / Math.sqrt(detection * (1 - detection));
    byStation.put(
        station,
        new Means(
            old.innovation + FADING * hit * (innovation - old.innovation),
            old.shortfall + FADING * (shortfall - old.shortfall),
            time));
  }

  public void forgetBefore(long time) {
    byStation.values().removeIf(means -> means.time < time);
  }

  /** Whether one station misses the track far more often than it would miss a target. */
  public boolean isMissedByOne() {
    return byStation.values().stream()
        .anyMatch(means -> means.shortfall > (SIGNIFICANCE + 1) * Math.sqrt(FADING / (2 - FADING)));
  }

  /**
   * Whether the lines miss each other, or a station misses the track, by more than chance allows.
   */
  public boolean isSuspect() {
    if (stations() < 3 || stations() > FEW) {
      return false;
    }
    double chiSquared = 0;
    for (Means means : byStation.values()) {
      double shortfall = Math.max(0, means.shortfall);
      chiSquared +=
          (means.innovation * means.innovation + shortfall * shortfall) * (2 - FADING) / FADING;
    }
    // The position takes up two innovations, and a shortfall counts on only one side of zero.
    return chiSquared > ChiSquared.quantile(stations() - 2 + stations() / 2, SIGNIFICANCE);
  }

  void write(DataOutput out) throws IOException {
    Codec.writeMap(byStation, Binary::write, Means::write, out);
  }

  void read(DataInput in) throws IOException {
    Codec.readMap(
        byStation,
        Binary::readText,
        from -> new Means(from.readDouble(), from.readDouble(), from.readLong()),
        in);
  }
}
