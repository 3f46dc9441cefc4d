package io.risktrack.association.state;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** What is known of one two-station track. */
public final class TwoStationEvidence {
  /** A track's fit counts only after this many scans, by when its velocity has settled. */
  private static final int SETTLING = 60;

  private static final double SURE = 0.95;
  private static final double LIKELY = 0.9;
  public static final long MISSED = -1;

  private long scans;

  /** A fading sum of its log likelihoods, less those of its rivals for the same bearings. */
  public double fit;

  /** A running mean of its probability of being a target. */
  public double probability;

  /** The two stations that last saw it, and the serial number of its bearing from each. */
  private final String[] stations = {"", ""};

  public final long[] bearings = {MISSED, MISSED};

  /** When each of the two last gave it a bearing. */
  private final long[] hits;

  public TwoStationEvidence(long start) {
    hits = new long[] {start, start};
  }

  /** One station alone cannot fix a place, so a track coasts from this time. */
  public long lastHitByBoth() {
    return Math.min(hits[0], hits[1]);
  }

  public boolean isSettled() {
    return scans > SETTLING;
  }

  /** Whether its track may be confirmed. */
  public boolean isSure() {
    return probability > SURE;
  }

  /** Whether its confirmed track should still get detections. */
  boolean isLikely() {
    return probability > LIKELY;
  }

  public void see(String station, long bearing, long time) {
    scans++;
    int slot = station.equals(stations[0]) ? 0 : station.equals(stations[1]) ? 1 : -1;
    if (slot < 0 && bearing != MISSED) {
      slot = stations[0].isEmpty() || (!stations[1].isEmpty() && hits[0] <= hits[1]) ? 0 : 1;
      stations[slot] = station;
    }
    if (slot >= 0) {
      bearings[slot] = bearing;
      hits[slot] = bearing == MISSED ? hits[slot] : time;
    }
  }

  void write(DataOutput out) throws IOException {
    Binary.writeCount(scans, out);
    out.writeDouble(fit);
    out.writeDouble(probability);
    for (int i = 0; i < 2; i++) {
      Binary.write(stations[i], out);
      out.writeLong(bearings[i]);
      out.writeLong(hits[i]);
    }
  }

  static TwoStationEvidence read(DataInput in) throws IOException {
    TwoStationEvidence evidence = new TwoStationEvidence(0);
    evidence.scans = Binary.readCount(in);
    evidence.fit = in.readDouble();
    evidence.probability = in.readDouble();
    for (int i = 0; i < 2; i++) {
      evidence.stations[i] = Binary.readText(in);
      evidence.bearings[i] = in.readLong();
      evidence.hits[i] = in.readLong();
    }
    return evidence;
  }
}
