package io.risktrack.analysis.page;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * An alert from its raising to its clearing. A track's start or end is one that takes no time.
 *
 * @param about a sensor if the kind is that, and otherwise a target
 * @param until {@link #OPEN} if it has not cleared
 * @param raising its record; or the clearing's, if the raising is no longer to be had
 * @param targets those about which a sensor disagrees
 */
record Episode(
    String id,
    Subject about,
    String kind,
    String cause,
    long from,
    long until,
    byte[] raising,
    byte @Nullable [] clearing,
    Set<String> targets) {
  static final long OPEN = Long.MAX_VALUE;
  static final String TRACK = "track";
  static final String SENSOR = "sensor";

  /** The kinds, the most severe first. */
  private static final List<String> SEVERITY =
      List.of("zone", "constraint", "identity", "silence", "breakdown", SENSOR, TRACK);

  /** Those that are open at a time, by severity; and then the rest. The newest of each is first. */
  static Comparator<Episode> order(long time) {
    return Comparator.comparingInt(
            (Episode alert) ->
                alert.isOpenAt(time) ? SEVERITY.indexOf(alert.kind) : SEVERITY.size())
        .thenComparing(Episode::from, Comparator.reverseOrder())
        .thenComparing(Episode::id);
  }

  boolean isOpenAt(long time) {
    return from <= time && (until == OPEN || time < until);
  }

  boolean isOfSensor() {
    return kind.equals(SENSOR);
  }

  boolean isOfTrack() {
    return kind.equals(TRACK);
  }

  /** One episode for this and a later one that overlaps it. It takes over this one's set. */
  Episode join(Episode later) {
    targets.addAll(later.targets);
    return new Episode(
        id,
        about,
        kind,
        cause,
        from,
        Math.max(until, later.until),
        raising,
        later.until > until ? later.clearing : clearing,
        targets);
  }

  Episode withOwnTargets() {
    return new Episode(
        id, about, kind, cause, from, until, raising, clearing, new TreeSet<>(targets));
  }
}
