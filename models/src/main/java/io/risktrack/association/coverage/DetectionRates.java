package io.risktrack.association.coverage;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** How often confirmed tracks have been detected, by their range from the sensor. */
public final class DetectionRates {
  /** A prior counts as this many trials. */
  private static final double PRIOR_WEIGHT = 4;

  /** A band remembers about this many trials. */
  private static final double MEMORY = 200;

  /** A band with a higher rate than this is within the sensor's reach. */
  private static final double SEES = 0.3;

  private static final class Band {
    double trials;
    double hits;
  }

  private final NavigableMap<Integer, Band> bands = new TreeMap<>();

  /** There are four bands to each doubling of the range. */
  private static int band(double range) {
    return Math.getExponent(Math.max(1, range * range * range * range));
  }

  /** Counts a part of a trial, and a part of a hit. */
  void add(double range, double weight, double hit) {
    Band band = bands.computeIfAbsent(band(range), key -> new Band());
    double kept = 1 - weight / MEMORY;
    band.trials = kept * band.trials + weight;
    band.hits = kept * band.hits + hit;
  }

  double rate(double range, double prior) {
    Band band = bands.get(band(range));
    return band == null ? prior : (band.hits + PRIOR_WEIGHT * prior) / (band.trials + PRIOR_WEIGHT);
  }

  /** The far edge of the farthest band in which targets are seen, or 0. */
  double reach() {
    for (Map.Entry<Integer, Band> band : bands.descendingMap().entrySet()) {
      if (band.getValue().hits > SEES * (band.getValue().trials + PRIOR_WEIGHT)) {
        return Math.sqrt(Math.sqrt(Math.scalb(2.0, band.getKey())));
      }
    }
    return 0;
  }

  public void write(DataOutput out) throws IOException {
    Binary.writeCount(bands.size(), out);
    for (Map.Entry<Integer, Band> band : bands.entrySet()) {
      Binary.writeCount(band.getKey(), out);
      out.writeDouble(band.getValue().trials);
      out.writeDouble(band.getValue().hits);
    }
  }

  public static DetectionRates read(DataInput in) throws IOException {
    DetectionRates rates = new DetectionRates();
    for (int i = Binary.readSize(in); i > 0; i--) {
      Band band = new Band();
      rates.bands.put(Binary.readSize(in), band);
      band.trials = in.readDouble();
      band.hits = in.readDouble();
    }
    return rates;
  }
}
