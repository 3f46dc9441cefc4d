package io.risktrack.prior;

import io.risktrack.initiation.Crossing;
import io.risktrack.sensor.Place;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * No knowledge of the place: the first measurements give it.
 *
 * @param spread one sigma of each component about zero; those of x and y are ignored
 * @param range where a target that is first seen as one bearing can be, if that is known
 * @param height the lowest and highest z at which a target starts, if that is known
 */
public record FirstMeasurement(double[] spread, @Nullable Range range, double @Nullable [] height)
    implements Prior {

  /** A prior that says nothing of height. */
  public FirstMeasurement(double[] spread, @Nullable Range range) {
    this(spread, range, null);
  }

  /** From the nearest to the farthest range, in bands of equal ratio. */
  public record Range(double min, double max, int bands) {
    /** Bands narrow enough for an extended Kalman filter to hold in each. */
    public static Range of(double min, double max) {
      int bands = (int) Math.ceil(StrictMath.log(max / min) / StrictMath.log(1.25));
      return new Range(min, max, Math.max(1, Math.min(bands, 32)));
    }

    /** The range at which a band begins. */
    public double edge(int band) {
      return min * StrictMath.pow(max / min, (double) band / bands);
    }
  }

  /** The edges of the bands of range, nearest first. Empty if no range is known. */
  public double[] bandEdges() {
    return range == null
        ? new double[0]
        : IntStream.rangeClosed(0, range.bands).mapToDouble(range::edge).toArray();
  }

  /** Where two lines of bearing meet, if they do so at a fair angle and in front of both. */
  public static Optional<Place> cross(Place one, double bearing, Place other, double otherBearing) {
    return Crossing.of(
            one, Place.ORIGIN.toward(bearing, 1), other, Place.ORIGIN.toward(otherBearing, 1))
        .map(crossing -> one.toward(bearing, crossing.range()));
  }
}
