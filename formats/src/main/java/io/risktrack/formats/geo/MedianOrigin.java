package io.risktrack.formats.geo;

import io.risktrack.math.Angles;
import java.util.Optional;

/** Finds an origin among places: their median, whatever their order, to a hundredth of a degree. */
public final class MedianOrigin {
  private static final int PER_DEGREE = 100;
  private static final int CIRCLE = 360 * PER_DEGREE;

  private final long[] latitudes = new long[CIRCLE / 2 + 1];
  private final long[] longitudes = new long[CIRCLE];
  private long count;

  public void add(double lat, double lon) {
    if (Math.abs(lat) <= 90 && Math.abs(lon) <= 360) {
      latitudes[(int) Math.round((lat + 90) * PER_DEGREE)]++;
      longitudes[Math.floorMod(Math.round(lon * PER_DEGREE), CIRCLE)]++;
      count++;
    }
  }

  public Optional<Frame> frame() {
    if (count == 0) {
      return Optional.empty();
    }
    // Longitudes are counted from opposite their mean direction, so the antimeridian is no edge.
    double east = 0;
    double north = 0;
    for (int i = 0; i < CIRCLE; i++) {
      east += (double) longitudes[i] * Angles.sin((double) i / PER_DEGREE);
      north += (double) longitudes[i] * Angles.cos((double) i / PER_DEGREE);
    }
    int lon = median(longitudes, (int) ((Angles.bearing(east, north) + 180) * PER_DEGREE));
    return Optional.of(
        new Frame(
            (median(latitudes, 0) - 90.0 * PER_DEGREE) / PER_DEGREE,
            Angles.wrap(lon, CIRCLE) / PER_DEGREE,
            Frame.DEFAULT_REACH));
  }

  private int median(long[] histogram, int start) {
    int bin = start;
    for (long seen = histogram[bin % histogram.length]; 2 * seen < count; ) {
      seen += histogram[++bin % histogram.length];
    }
    return bin % histogram.length;
  }
}
