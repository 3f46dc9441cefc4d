package io.risktrack.formats.log;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** Where each vessel was, for sensor lines that give no place. */
final class OwnShipTracks {
  /** Beyond this many fixes in all, every other one is dropped, so memory stays bounded. */
  private static final int MOST_FIXES = 1_000_000;

  private final Map<String, NavigableMap<Long, Frame.LatLon>> byVessel = new HashMap<>();
  private int count;

  void add(String vessel, long time, Frame.LatLon place) {
    byVessel.computeIfAbsent(vessel, name -> new TreeMap<>()).put(time, place);
    if (++count > MOST_FIXES) {
      count = 0;
      for (NavigableMap<Long, Frame.LatLon> fixes : byVessel.values()) {
        long last = fixes.lastKey();
        int[] index = {0};
        fixes.keySet().removeIf(at -> index[0]++ % 2 == 1 && at != last);
        count += Math.max(0, fixes.size() - 2);
      }
    }
  }

  /** Interpolates between the fixes on either side. Throws {@link Malformed} outside them. */
  Frame.LatLon at(String vessel, long time) {
    NavigableMap<Long, Frame.LatLon> fixes = byVessel.get(vessel);
    if (fixes == null) {
      throw new Malformed(
          "the line has no place, and no position line is of "
              + Malformed.quote(vessel)
              + ". Name the file with its track in the same command");
    }
    Map.Entry<Long, Frame.LatLon> before = fixes.floorEntry(time);
    Map.Entry<Long, Frame.LatLon> after = fixes.ceilingEntry(time);
    if (before == null || after == null) {
      throw new Malformed(
          "the line has no place, and the track of %s runs only from %s to %s"
              .formatted(
                  Malformed.quote(vessel),
                  Times.format(fixes.firstKey()),
                  Times.format(fixes.lastKey())));
    }
    double share =
        (double) (time - before.getKey()) / Math.max(1, after.getKey() - before.getKey());
    Frame.LatLon from = before.getValue();
    Frame.LatLon to = after.getValue();
    return new Frame.LatLon(
        from.lat() + share * (to.lat() - from.lat()),
        Angles.wrap(from.lon() + share * Angles.wrap(to.lon() - from.lon(), 360), 360));
  }

  boolean covers(String vessel, long time) {
    NavigableMap<Long, Frame.LatLon> fixes = byVessel.get(vessel);
    return fixes != null && fixes.firstKey() <= time && time <= fixes.lastKey();
  }

  /** East and north, in metres a second, over the leg that holds a time that the track covers. */
  Place velocity(String vessel, long time) {
    NavigableMap<Long, Frame.LatLon> fixes = requireNonNull(byVessel.get(vessel));
    long end = Objects.requireNonNullElse(fixes.higherKey(time), time);
    long start = Objects.requireNonNullElse(fixes.lowerKey(end), end);
    Frame.LatLon from = at(vessel, start);
    Frame.LatLon to = at(vessel, end);
    Place leg =
        new Frame(from.lat(), from.lon(), Frame.DEFAULT_REACH).project(to.lat(), to.lon()).place();
    double seconds = (double) (end - start) / Times.SECOND;
    return new Place(leg.x() / seconds, leg.y() / seconds);
  }
}
