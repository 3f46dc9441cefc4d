package io.risktrack.formats.nmea;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.track.Track;
import org.jspecify.annotations.Nullable;

/** The place and heading of the ship that carries the radar, carried forward from its last fix. */
final class OwnShip {
  /** How long a moving ship's place is reckoned from one fix. */
  private static final long RECKONING = 120 * Times.SECOND;

  /** How long it is reckoned once the receiver says that it has no fix. */
  private static final long COASTING = 10 * Times.SECOND;

  /** A compass takes over from a gyro that has been silent this long. */
  private static final long GYRO_PATIENCE = 3 * Times.SECOND;

  /** Below this many metres a second, a ship is taken to be moored. */
  private static final double MOORED = 0.25;

  private Frame.@Nullable LatLon place;
  private long fixTime = Track.NEVER;
  private boolean lost;
  private boolean toldOfMotion;
  private double speed;
  private double course;
  private double heading = Double.NaN;
  private double variation = Double.NaN;
  private boolean hasGyro;
  private long headingTime = Track.NEVER;

  /** Takes what a sentence says of the heading and the motion. */
  void hear(Sentence sentence, long now) {
    switch (sentence.kind()) {
      case "HDT" -> trueHeading(sentence, true, now);
      case "THS" -> trueHeading(sentence, !sentence.text(2).equals("V"), now);
      case "OSD" -> {
        trueHeading(sentence, !sentence.text(2).equals("V"), now);
        // Only a positioning system or bottom tracking gives the motion over the ground.
        if (sentence.text(4).matches("[PB]") && sentence.text(6).matches("[PB]")) {
          move(
              sentence.optional(5, "speed") * sentence.mile(9) / 3600,
              sentence.optional(3, "course"));
        }
      }
      case "HDG" -> {
        vary(sentence, 4);
        boolean silent =
            headingTime != Track.NEVER
                && now - headingTime > GYRO_PATIENCE
                && !Double.isNaN(variation);
        if (!hasGyro || silent) {
          heading = sentence.number(1, "heading") + sentence.eastward(2, "deviation") + variation;
          headingTime = now;
          hasGyro = false;
        }
      }
      case "VTG" -> {
        if (sentence.text(2).equals("T") && !sentence.text(9).equals("N")) {
          move(sentence.optional(5, "speed") * Columns.KNOT, sentence.optional(1, "course"));
        }
      }
      case "RMC" -> {
        vary(sentence, 10);
        if (!sentence.text(2).equals("V")) {
          move(sentence.optional(7, "speed") * Columns.KNOT, sentence.optional(8, "course"));
        }
      }
      default -> {}
    }
  }

  private void trueHeading(Sentence sentence, boolean valid, long now) {
    headingTime = now;
    heading = valid ? sentence.optional(1, "heading") : Double.NaN;
    hasGyro = !Double.isNaN(heading);
  }

  private void vary(Sentence sentence, int field) {
    variation = sentence.text(field).isEmpty() ? variation : sentence.eastward(field, "variation");
  }

  private void move(double metresASecond, double degrees) {
    if (!Double.isNaN(metresASecond)) {
      toldOfMotion = true;
      speed = Double.isNaN(degrees) ? 0 : metresASecond;
      course = Double.isNaN(degrees) ? 0 : degrees;
    }
  }

  void fix(Frame.LatLon here, long time) {
    if (!toldOfMotion && place != null && fixTime != Track.NEVER && time > fixTime) {
      Place moved =
          new Frame(place.lat(), place.lon(), Frame.DEFAULT_REACH)
              .project(here.lat(), here.lon())
              .place();
      speed = moved.distance(Place.ORIGIN) * Times.SECOND / (double) (time - fixTime);
      course = Angles.bearing(moved.x(), moved.y());
    }
    place = here;
    fixTime = time;
    lost = false;
  }

  void loseFix() {
    lost = true;
  }

  long fixTime() {
    return fixTime;
  }

  /** In degrees from true north. It is NaN if none was given, or a moving ship's is too old. */
  double heading(long now) {
    return headingTime != Track.NEVER && now - headingTime > RECKONING && speed > MOORED
        ? Double.NaN
        : heading;
  }

  /** Null before the first fix. Throws {@link Malformed} if the last is too old. */
  Frame.@Nullable LatLon at(long time) {
    long age = fixTime == Track.NEVER ? 0 : time - fixTime;
    if (place != null && (lost ? age > COASTING : Math.abs(age) > RECKONING && speed > MOORED)) {
      throw new Malformed(
          "own ship's place is unknown: its last valid fix was at " + Times.format(fixTime));
    }
    if (place == null || age == 0 || speed <= MOORED) {
      return place;
    }
    Place ahead = Place.ORIGIN.toward(course, speed * (double) age / Times.SECOND);
    return new Frame(place.lat(), place.lon(), Frame.DEFAULT_REACH).unproject(ahead.x(), ahead.y());
  }
}
