package io.risktrack.score;

import io.risktrack.association.assignment.Assignment;
import io.risktrack.association.index.PointIndex;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The generalised optimal sub-pattern assignment metric (Rahmathullah, García-Fernández and
 * Svensson 2017) with p = 2 and α = 2, averaged over instants.
 *
 * @param localisation the root mean square of the matched tracks' part, as are the next two
 * @param held the share of target time with a track within the cutoff
 * @param ghosts the share of track time with no target within it
 * @param switches how often a target's track changed to another
 */
public record Gospa(
    double mean,
    double localisation,
    double missed,
    double falseTracks,
    double held,
    double ghosts,
    long switches,
    int instants) {
  /**
   * Scores tracks at some instants.
   *
   * @param truth each target's x and y
   * @param tracks each track's x, y, vx and vy
   * @param hold for how many seconds an estimate counts, moved on by its velocity
   */
  public static Gospa of(
      List<Series> truth, List<Series> tracks, long[] instants, double cutoff, double hold) {
    int[] lastTrack = new int[truth.size()];
    Arrays.fill(lastTrack, Assignment.NONE);
    double total = 0;
    double squares = 0;
    long targetCount = 0;
    long trackCount = 0;
    long matches = 0;
    long switches = 0;
    int scored = 0;
    for (long time : instants) {
      List<TrackPoint> targets = present(truth, series -> series.at(time));
      List<TrackPoint> seen = present(tracks, series -> movedOn(series, time, hold));
      if (truth.stream().noneMatch(series -> series.time(0) <= time)
          || truth.stream().noneMatch(series -> series.time(series.size() - 1) >= time)) {
        continue;
      }
      int[] chosen = match(targets, seen, cutoff);
      double error = 0;
      int matched = 0;
      for (int i = 0; i < chosen.length; i++) {
        if (chosen[i] != Assignment.NONE) {
          TrackPoint target = targets.get(i);
          TrackPoint track = seen.get(chosen[i]);
          error += StrictMath.pow(target.place.distance(track.place), 2);
          matched++;
          switches +=
              lastTrack[target.index] != Assignment.NONE && lastTrack[target.index] != track.index
                  ? 1
                  : 0;
          lastTrack[target.index] = track.index;
        }
      }
      total +=
          Math.sqrt(error + cutoff * cutoff / 2 * (targets.size() + seen.size() - 2 * matched));
      squares += error;
      targetCount += targets.size();
      trackCount += seen.size();
      matches += matched;
      scored++;
    }
    return new Gospa(
        total / scored,
        Math.sqrt(squares / scored),
        cutoff * Math.sqrt((targetCount - matches) / 2.0 / scored),
        cutoff * Math.sqrt((trackCount - matches) / 2.0 / scored),
        (double) matches / targetCount,
        (double) (trackCount - matches) / Math.max(1, trackCount),
        switches,
        scored);
  }

  private record TrackPoint(int index, Place place) {}

  private static List<TrackPoint> present(
      List<Series> all, Function<Series, double @Nullable []> locate) {
    List<TrackPoint> present = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      double[] place = locate.apply(all.get(i));
      if (place != null) {
        present.add(new TrackPoint(i, new Place(place[0], place[1])));
      }
    }
    return present;
  }

  private static double @Nullable [] movedOn(Series track, long time, double hold) {
    int last = track.floor(time);
    double age = last < 0 ? Double.POSITIVE_INFINITY : (time - track.time(last)) / 1e6;
    return age > hold ? null : new ConstantVelocity(0).advance(track.get(last), age);
  }

  private static int[] match(List<TrackPoint> targets, List<TrackPoint> tracks, double cutoff) {
    PointIndex index = PointIndex.of(tracks.stream().map(TrackPoint::place).toList());
    List<List<Assignment.Edge>> edges = new ArrayList<>();
    for (TrackPoint target : targets) {
      List<Assignment.Edge> row = new ArrayList<>();
      for (int j : index.nearest(target.place.x(), target.place.y(), cutoff, tracks.size())) {
        row.add(
            new Assignment.Edge(
                j,
                StrictMath.pow(target.place.distance(tracks.get(j).place), 2) - cutoff * cutoff));
      }
      edges.add(row);
    }
    return Assignment.solve(edges, tracks.size());
  }
}
