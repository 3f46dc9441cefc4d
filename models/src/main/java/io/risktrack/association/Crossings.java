package io.risktrack.association;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a scan of bearings, where tracks start from crossings. Most crossings are ghosts, and a
 * ghost that held its bearings outright would keep the true tracks from them. So all tracks share
 * each bearing, by how well it fits them and how likely they are to exist, and those that explain
 * the most starve the rest.
 */
final class Crossings<T> {
  /** The log odds that a track exists, when its score is just enough to confirm it. */
  private static final double CERTAIN = 8;

  /** The odds against any track never count as less than this, so a better one can displace it. */
  private static final double DOUBT = 0.1;

  /** A bearing may start tracks if it is at least this likely to belong to none. */
  private static final double LOOSE = 0.3;

  /** The weight of one innovation in a track's running mean of them. */
  private static final double LEANING = 0.05;

  /** The chi-squared of those means beyond which it costs score. */
  private static final double ASKEW = 7;

  /** The most crossings that one scan tries, however many bearings are loose. */
  private static final int MOST_TRIES = 20_000;

  private final AssociationOptions options;
  private final Geometry geometry;
  private final Area<T> area;
  private final Scan<T> scan;
  private final List<List<Assignment.Edge>> edges;
  private final double miss;
  private final Shares shares;

  Crossings(AssociationOptions options, Geometry geometry, Area<T> area, Scan<T> scan) {
    this.options = options;
    this.geometry = geometry;
    this.area = area;
    this.scan = scan;
    this.edges = area.tracks.stream().map(track -> scan.edges(track, i -> true)).toList();
    this.miss = 1 - scan.coverage.detection();
    double[] idle =
        area.tracks.stream()
            .mapToDouble(
                track -> miss + DOUBT + StrictMath.exp(options.confirm() - CERTAIN - track.score))
            .toArray();
    this.shares = new Shares(edges, miss, idle, scan.detections.size());
  }

  void run(Associator.Listener<T> listener, Function<T, @Nullable Detection<T>> restore) {
    boolean[] assigned = assign(listener);
    for (int row = 0; row < edges.size(); row++) {
      Candidate<T> track = area.tracks.get(row);
      track.makeRoomFor(area.outlooks.size());
      if (edges.get(row).isEmpty()) {
        track.score -= scan.covers(track) ? scan.missCost : 0;
        continue;
      }
      int likeliest = weigh(row, track);
      track.taken[scan.sensor] = (double) scan.held(likeliest).serial();
      if (!track.isConfirmed() && !assigned[likeliest] && shares.total(row) > miss) {
        track.take(scan.held(likeliest), options, listener);
      }
    }
    scan.outlook.learn(IntStream.range(0, assigned.length).mapToDouble(shares::free).sum());
    if (scan.coverage.starts()) {
      int[] loose =
          IntStream.range(0, assigned.length)
              .filter(i -> !assigned[i] && shares.free(i) > LOOSE)
              .toArray();
      cross(loose, restore);
      scan.outlook.loose = Arrays.stream(loose).mapToObj(scan::held).toList();
    }
  }

  /** The filters behind association take whole bearings, so the confirmed tracks are matched. */
  private boolean[] assign(Associator.Listener<T> listener) {
    List<List<Assignment.Edge>> rows = new ArrayList<>(edges);
    IntStream.range(0, rows.size())
        .filter(row -> !area.tracks.get(row).isConfirmed())
        .forEach(row -> rows.set(row, List.of()));
    boolean[] assigned = new boolean[scan.detections.size()];
    int[] choices = Assignment.solve(rows, assigned.length);
    for (int row = 0; row < choices.length; row++) {
      if (choices[row] != Assignment.NONE) {
        assigned[choices[row]] = true;
        area.tracks.get(row).take(scan.held(choices[row]), options, listener);
      }
    }
    return assigned;
  }

  /** Moves and scores a track by its shares, and returns the bearing of which it has most. */
  private int weigh(int row, Candidate<T> track) {
    double total = miss + shares.total(row);
    List<Assignment.Edge> own = edges.get(row);
    double[] chances = new double[own.size()];
    int likeliest = 0;
    for (int k = 0; k < chances.length; k++) {
      chances[k] = shares.weight(row, k) / total;
      likeliest = chances[k] > chances[likeliest] ? k : likeliest;
    }
    double innovation =
        geometry.blend(
            track, own.stream().map(edge -> scan.detections.get(edge.column())).toList(), chances);
    // A ghost's lines do not quite meet, so each station's innovations lean to one side.
    track.leans[scan.sensor] += LEANING * (innovation - track.leans[scan.sensor]);
    double lean = Arrays.stream(track.leans).map(x -> x * x).sum() * (2 - LEANING) / LEANING;
    track.score += StrictMath.log(total) - Math.max(0, lean - ASKEW);
    track.capScore(options);
    return own.get(likeliest).column();
  }

  private record Pair(double serial, double other) {}

  /** Starts a track wherever a loose bearing crosses another station's, unless one is there. */
  private void cross(int[] loose, Function<T, @Nullable Detection<T>> restore) {
    Set<Pair> known = new HashSet<>();
    for (Candidate<T> track : area.tracks) {
      for (double other : track.taken) {
        known.add(new Pair(track.taken[scan.sensor], other));
      }
    }
    int tries = 0;
    for (int other = 0; other < area.outlooks.size(); other++) {
      for (Area.Held<T> held :
          other == scan.sensor ? List.<Area.Held<T>>of() : area.outlooks.get(other).loose) {
        Detection<T> earlier = restore.apply(held.payload());
        if (earlier == null || scan.time - earlier.time() > options.coast() * 1e6) {
          continue;
        }
        for (int i = 0; i < loose.length && tries++ < MOST_TRIES; i++) {
          Pair pair = new Pair((double) scan.held(loose[i]).serial(), (double) held.serial());
          if (!known.contains(pair) && area.size() < options.mostTracks()) {
            begin(other, held, earlier, loose[i]);
          }
        }
      }
    }
  }

  private void begin(int other, Area.Held<T> held, Detection<T> earlier, int index) {
    Detection<T> later = scan.detections.get(index);
    geometry
        .cross(earlier, later)
        .filter(belief -> sees(earlier, belief) && sees(later, belief))
        .ifPresent(
            belief -> {
              Candidate<T> track =
                  Candidate.begin(belief, later.time(), List.of(held, scan.held(index)), options);
              track.makeRoomFor(area.outlooks.size());
              track.taken[other] = (double) held.serial();
              track.taken[scan.sensor] = (double) scan.held(index).serial();
              area.tracks.add(track);
            });
  }

  private boolean sees(Detection<T> detection, double[] belief) {
    AssociationOptions.Coverage its = options.coverageOf(detection.measurement().instrument());
    double range = detection.measurement().at().distance(Geometry.placeOf(belief));
    return range >= its.nearest() && range <= its.farthest();
  }
}
