package io.risktrack.engine.guess;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.text.Recent;
import io.risktrack.sensor.Place;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where on the globe a log lies, and whether one frame can hold it. */
final class Extent {
  private final @Nullable Frame frame;
  private final Map<String, Integer> farByTarget = new Recent<>(10_000);
  private final Set<String> near = Collections.newSetFromMap(new Recent<>(200_000));
  private long places;
  private long far;

  /** The frame is about the log's middle, or null if it has no latitudes. */
  Extent(@Nullable Frame frame) {
    this.frame = frame;
  }

  /**
   * A place in metres, which near its neighbours is undistorted. Null if these degrees are none.
   */
  @Nullable Place add(@Nullable String target, double lat, double lon) {
    if (frame == null || !(Math.abs(lat) <= 90) || Double.isNaN(lon)) {
      return null;
    }
    places++;
    Place place = frame.project(lat, lon).place();
    if (place.distance(Place.ORIGIN) <= frame.reach()) {
      near.add(String.valueOf(target));
      return place;
    }
    far++;
    farByTarget.merge(String.valueOf(target), 1, Integer::sum);
    return new Frame(5 * Math.rint(lat / 5), 5 * Math.rint(lon / 5), frame.reach())
        .project(lat, lon)
        .place();
  }

  /** One or two far places among many near ones are bad transmissions. */
  private boolean isWide() {
    long strangers = farByTarget.keySet().stream().filter(target -> !near.contains(target)).count();
    return strangers > (100 * far >= places ? 0 : 1)
        || farByTarget.values().stream().anyMatch(count -> count >= 3);
  }

  /** The model's line, if it needs one. Association needs one frame, however wide the log. */
  String origin(boolean associates) {
    return frame == null
        ? ""
        : isWide() && !associates
            ? "origin: per-track\n"
            : "origin: {lat: " + frame.lat() + ", lon: " + frame.lon() + "}\n";
  }
}
