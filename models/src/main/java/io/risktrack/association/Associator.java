package io.risktrack.association;

import io.risktrack.filter.kalman.PlanarGaussian;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs an area's tracks through their lives. Each scan's detections move and score the tracks whose
 * gates hold them, and a track's score decides when it is confirmed and when it ends. Use one for
 * each thread.
 */
public final class Associator<T> {

  /** The score below which a tentative track is given up. */
  private static final double HOPELESS = -3;

  /** Squared Mahalanobis distances: a track has moved, it is moving, and two tracks are one. */
  private static final double MOVED = 9;

  private static final double MOVING = 4;
  private static final double SAME = 1;

  /**
   * A detection with a value or a sensor this far out is clutter, since its square may overflow.
   */
  private static final double ABSURD = 1e12;

  private final AssociationOptions options;
  private final Geometry geometry;
  private final Function<T, @Nullable Detection<T>> restore;

  /** Receives what comes of a scan. Tracks are numbered from 1 within their area. */
  public interface Listener<T> {
    void confirmed(long track, long time);

    /** A detection belongs to a track. It may be one from before the confirmation. */
    void assigned(long track, T payload);

    void ended(long track, long time);
  }

  /** The function makes a detection of a payload, or null if it is no longer a valid one. */
  public Associator(AssociationOptions options, Function<T, @Nullable Detection<T>> restore) {
    this.options = options;
    this.geometry = new Geometry(options);
    this.restore = restore;
  }

  /** Takes all the detections of one instant, or of one scan's window, in order of time. */
  public void step(Area<T> area, long time, List<T> payloads, Listener<T> listener) {
    boolean bearingSpace = options.passive() == AssociationOptions.Passive.BEARING_SPACE;
    if (area.inBearingSpace != bearingSpace) {
      endAll(area, time, listener);
      area.inBearingSpace = bearingSpace;
    }
    Map<String, List<Detection<T>>> scans = new TreeMap<>();
    for (T payload : payloads) {
      Detection<T> detection = restore.apply(payload);
      if (detection != null && isWanted(detection)) {
        scans.computeIfAbsent(detection.sensor(), name -> new ArrayList<>()).add(detection);
      }
    }
    end(area, track -> time - track.time > options.coast() * 1e6, time, listener);
    scans.forEach(
        (name, detections) -> {
          int sensor = area.indexOf(name);
          if (sensor >= 0) {
            Scan<T> scan = new Scan<>(options, geometry, area, sensor, detections);
            if (isCrossing() && scan.isOfBearings()) {
              new Crossings<>(options, geometry, area, scan).run(listener, restore);
            } else {
              new NearestNeighbour<>(options, geometry, area, scan).run(listener);
            }
            confirmAndMerge(area, time, listener);
            end(area, track -> track.ended, time, listener);
          }
        });
  }

  /** Ends every track, and forgets all but the numbers that have been used. */
  public void endAll(Area<T> area, long time, Listener<T> listener) {
    end(area, track -> true, time, listener);
    area.outlooks.clear();
  }

  private boolean isWanted(Detection<T> detection) {
    AssociationOptions.Coverage coverage = options.coverageOf(detection.measurement().instrument());
    double[] values = detection.measurement().values();
    Place at = detection.measurement().at();
    boolean ranged = detection.planar().kind() == PlanarSensor.Kind.RANGE_BEARING;
    return coverage.detection() > 0
        && Arrays.stream(values).allMatch(value -> Math.abs(value) < ABSURD)
        && Math.abs(at.x()) + Math.abs(at.y()) < ABSURD
        && (!ranged || (values[1] >= coverage.nearest() && values[1] <= coverage.farthest()));
  }

  private boolean isCrossing() {
    return options.passive() == AssociationOptions.Passive.CROSSING;
  }

  /** A failing crossing turns tentative again: it may only have lost its bearings to a ghost. */
  private void judge(Candidate<T> track, long time, Listener<T> listener) {
    double floor = track.isConfirmed() ? options.confirm() - options.drop() : HOPELESS;
    track.ended = !(track.score >= floor);
    if (track.ended && track.isConfirmed() && isCrossing()) {
      listener.ended(track.number, time);
      track.number = 0;
      track.ended = false;
    }
  }

  private void end(Area<T> area, Predicate<Candidate<T>> over, long time, Listener<T> listener) {
    area.tracks.removeIf(
        track -> {
          boolean ended = over.test(track);
          if (ended && track.isConfirmed()) {
            listener.ended(track.number, time);
          }
          return ended;
        });
  }

  /** Confirms the tracks that are ready, and marks those that have ended. */
  private void confirmAndMerge(Area<T> area, long time, Listener<T> listener) {
    List<Candidate<T>> ready = new ArrayList<>();
    for (Candidate<T> track : area.tracks) {
      judge(track, time, listener);
      if (!track.ended && (track.isConfirmed() || isReady(track))) {
        ready.add(track);
      }
    }
    // Older tracks outrank newer ones, and among the tentative the higher score does.
    ready.sort(
        Comparator.<Candidate<T>>comparingLong(
                track -> track.isConfirmed() ? track.number : Long.MAX_VALUE)
            .thenComparingDouble(track -> -track.score));
    double[][] beliefs =
        ready.stream()
            .map(track -> geometry.predict(track, time, new double[PlanarGaussian.SIZE]))
            .toArray(double[][]::new);
    PointIndex index =
        new PointIndex(
            Arrays.stream(beliefs).mapToDouble(g -> g[PlanarGaussian.X]).toArray(),
            Arrays.stream(beliefs).mapToDouble(g -> g[PlanarGaussian.Y]).toArray());
    for (int i = 0; i < ready.size(); i++) {
      Candidate<T> track = ready.get(i);
      track.ended = isDuplicate(i, ready, beliefs, index);
      if (!track.ended && !track.isConfirmed()) {
        confirm(area, track, time, listener);
      }
    }
  }

  /**
   * Returns from the shore and from moorings make good tracks that never move, and stay tentative.
   */
  private boolean isReady(Candidate<T> track) {
    if (track.score < options.confirm()) {
      return false;
    }
    // A stray return can jolt a still track's place or its speed, but seldom both for long.
    return track.anchor.length == 0
        || Double.isNaN(options.travel())
        || (Geometry.separation(track.anchor, track.belief) > MOVED
            && Geometry.divergence(track.belief, new double[PlanarGaussian.SIZE]) > MOVING
            && Geometry.placeOf(track.anchor).distance(Geometry.placeOf(track.belief))
                > options.travel());
  }

  private boolean isDuplicate(
      int rank, List<Candidate<T>> ranked, double[][] beliefs, PointIndex index) {
    Candidate<T> track = ranked.get(rank);
    // Two tracks that are both fed are two targets, however close: a duplicate starves.
    if (track.isConfirmed() && track.score >= options.confirm() - options.drop() / 2) {
      return false;
    }
    double[] own = beliefs[rank];
    double extent = track.isConfirmed() ? 0 : options.extent();
    boolean[] duplicate = {false};
    index.near(
        own[PlanarGaussian.X],
        own[PlanarGaussian.Y],
        extent + 2 * Math.sqrt(own[PlanarGaussian.XX]),
        extent + 2 * Math.sqrt(own[PlanarGaussian.YY]),
        other -> {
          if (other < rank && !ranked.get(other).ended) {
            double apart =
                Geometry.separation(own, beliefs[other]) + Geometry.divergence(own, beliefs[other]);
            duplicate[0] |=
                apart < SAME
                    || Geometry.placeOf(own).distance(Geometry.placeOf(beliefs[other])) < extent;
          }
        });
    return duplicate[0];
  }

  private void confirm(Area<T> area, Candidate<T> track, long time, Listener<T> listener) {
    track.number = ++area.lastNumber;
    track.score = options.confirm();
    track.anchor = Candidate.NOTHING;
    listener.confirmed(track.number, time);
    int size = track.history.size();
    List<Area.Held<T>> kept =
        List.copyOf(
            track.history.subList(Math.max(0, size - Math.max(options.history(), 1)), size));
    track.history.clear();
    kept.forEach(held -> listener.assigned(track.number, held.payload()));
    if (isCrossing()) {
      // Tentative crossings share their bearings, and none may be passed on twice.
      Set<Long> claimed = kept.stream().map(Area.Held::serial).collect(Collectors.toSet());
      area.tracks.forEach(other -> other.history.removeIf(held -> claimed.contains(held.serial())));
      for (Outlook<T> outlook : area.outlooks) {
        outlook.loose =
            outlook.loose.stream().filter(held -> !claimed.contains(held.serial())).toList();
      }
    }
  }
}
