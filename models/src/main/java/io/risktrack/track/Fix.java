package io.risktrack.track;

import static java.util.Objects.requireNonNull;

import io.risktrack.math.Angles;
import io.risktrack.math.Binary;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Vectors;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * An estimate's place and velocity.
 *
 * @param variance of the velocity along one horizontal axis
 */
record Fix(long time, Place place, Place velocity, double variance) {
  double secondsSince(Fix earlier) {
    return (time - earlier.time) / 1e6;
  }

  double speed() {
    return Math.sqrt(velocity.x() * velocity.x() + velocity.y() * velocity.y());
  }

  double velocityChange(Fix earlier) {
    return Vectors.length(Vectors.plus(velocity, -1, earlier.velocity));
  }

  /** From where an earlier one would have led. */
  Place departure(Fix earlier) {
    return Vectors.plus(
        place, -1, Vectors.plus(earlier.place, secondsSince(earlier), earlier.velocity));
  }

  /** From where a steady change of velocity since an earlier one would have led. */
  Place slip(Fix earlier) {
    return Vectors.plus(
        departure(earlier),
        -secondsSince(earlier) / 2,
        Vectors.plus(velocity, -1, earlier.velocity));
  }

  /** The degrees by which its course is clockwise of an earlier one's. */
  double turn(Fix earlier) {
    Place from = earlier.velocity;
    return Angles.bearing(
        velocity.x() * from.y() - velocity.y() * from.x(),
        velocity.x() * from.x() + velocity.y() * from.y());
  }

  /** It is written after a later one, and takes one byte if it is the same. */
  void write(@Nullable Fix later, DataOutput out) throws IOException {
    out.writeBoolean(later != null && later.time == time);
    if (later == null || later.time != time) {
      out.writeLong(time);
      Binary.write(
          new double[] {
            place.x(), place.y(), place.z(), velocity.x(), velocity.y(), velocity.z(), variance
          },
          out);
    }
  }

  static Fix read(@Nullable Fix later, DataInput in) throws IOException {
    if (in.readBoolean()) {
      return requireNonNull(later);
    }
    long time = in.readLong();
    double[] n = Binary.readDoubles(in);
    return new Fix(time, new Place(n[0], n[1], n[2]), new Place(n[3], n[4], n[5]), n[6]);
  }
}
