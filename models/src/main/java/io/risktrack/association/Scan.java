package io.risktrack.association;

import io.risktrack.filter.kalman.Planar;
import io.risktrack.sensor.PlanarSensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One sensor's scan, as it is matched to an area's tracks and starts new ones. */
final class Scan<T> {
  /** The most crossings that one scan tries, however many bearings are loose. */
  private static final int MOST_CROSSINGS = 20_000;

  private final AssociationOptions options;
  private final Geometry geometry;
  private final Area<T> area;
  private final List<Detection<T>> detections;
  private final int sensor;
  private final Outlook<T> outlook;
  private final AssociationOptions.Coverage coverage;
  private final long time;
  private final long firstSerial;
  private final double missCost;
  private final double hitBonus;
  private final Geometry.Finder finder;
  private final boolean[] explained;
  private final double[] predicted = new double[Planar.SIZE];
  private final double[] shifted = new double[Planar.SIZE];

  /** The detections are in order of time, and the sensor is an index into the area's outlooks. */
  Scan(
      AssociationOptions options,
      Geometry geometry,
      Area<T> area,
      int sensor,
      List<Detection<T>> detections) {
    this.options = options;
    this.geometry = geometry;
    this.area = area;
    this.detections = detections;
    this.sensor = sensor;
    this.outlook = area.outlooks.get(sensor);
    this.coverage = options.coverageOf(detections.get(0).measurement().instrument());
    long first = detections.get(0).time();
    this.time = first + (detections.get(detections.size() - 1).time() - first) / 2;
    this.firstSerial = area.lastSerial + 1;
    area.lastSerial += detections.size();
    outlook.see(detections);
    this.missCost = -StrictMath.log(1 - coverage.detection());
    this.hitBonus =
        StrictMath.log(coverage.detection() / outlook.density(detections.get(0).planar()));
    this.finder = geometry.index(detections, (time - first) / 1e6);
    this.explained = new boolean[detections.size()];
  }

  /** Confirmed tracks choose first, then tentative ones; what is left starts tracks. */
  void run(BiConsumer<Candidate<T>, T> assigned, Function<T, @Nullable Detection<T>> restore) {
    List<Candidate<T>> confirmed = new ArrayList<>();
    List<Candidate<T>> tentative = new ArrayList<>();
    List<Candidate<T>> crossings = new ArrayList<>();
    area.tracks.forEach(
        track ->
            (track.isConfirmed() ? confirmed : track.isCrossing() ? crossings : tentative)
                .add(track));
    match(confirmed, true, assigned);
    List<Integer> loose = unexplained();
    outlook.learn(loose.size());
    // Most crossings are ghosts, so they do not compete: a ghost must not starve a true one.
    match(crossings, false, assigned);
    match(tentative, true, assigned);
    boolean bearings = detections.get(0).planar().kind() == PlanarSensor.Kind.BEARING;
    if (coverage.starts() && (!bearings || area.inBearingSpace)) {
      unexplained().forEach(i -> begin(geometry.start(detections.get(i)), i));
    } else if (coverage.starts() && options.passive() == AssociationOptions.Passive.CROSSING) {
      cross(loose, crossings, restore);
      outlook.loose = loose.stream().map(this::held).toList();
    }
  }

  private List<Integer> unexplained() {
    return IntStream.range(0, explained.length).filter(i -> !explained[i]).boxed().toList();
  }

  private Area.Held<T> held(int detection) {
    return new Area.Held<>(firstSerial + detection, detections.get(detection).payload());
  }

  private void match(
      List<Candidate<T>> tracks, boolean exclusive, BiConsumer<Candidate<T>, T> assigned) {
    List<List<Assignment.Edge>> edges = tracks.stream().map(this::edges).toList();
    int[] choices =
        exclusive
            ? Assignment.solve(edges, detections.size())
            : edges.stream().mapToInt(Scan::cheapest).toArray();
    for (int i = 0; i < choices.length; i++) {
      Candidate<T> track = tracks.get(i);
      int choice = choices[i];
      if (choice == Assignment.NONE) {
        miss(track);
        continue;
      }
      for (Assignment.Edge edge : edges.get(i)) {
        track.score -= edge.column() == choice ? edge.cost() + missCost : 0;
      }
      hit(track, choice);
      explained[choice] |= exclusive;
      if (track.isConfirmed()) {
        assigned.accept(track, detections.get(choice).payload());
      }
    }
  }

  private static int cheapest(List<Assignment.Edge> edges) {
    return edges.stream()
        .min(Comparator.comparingDouble(Assignment.Edge::cost))
        .map(Assignment.Edge::column)
        .orElse(Assignment.NONE);
  }

  /** Each detection that would do more for the track's score than a miss, and by how much. */
  private List<Assignment.Edge> edges(Candidate<T> track) {
    List<Assignment.Edge> edges = new ArrayList<>(2);
    finder.near(
        geometry.predict(track, time, predicted),
        i -> {
          if (!explained[i]) {
            Detection<T> detection = detections.get(i);
            double[] belief =
                detection.time() == time
                    ? predicted
                    : geometry.predict(track, detection.time(), shifted);
            double gain = hitBonus + geometry.logDensity(belief, detection) + missCost;
            if (gain > 0) {
              edges.add(new Assignment.Edge(i, -gain));
            }
          }
        });
    return edges;
  }

  private void hit(Candidate<T> track, int detection) {
    double innovation = geometry.update(track, detections.get(detection));
    track.score =
        Math.min(track.score, options.confirm() + (track.isConfirmed() ? 0 : options.drop()));
    if (track.isCrossing()
        && detections.get(detection).planar().kind() != PlanarSensor.Kind.BEARING) {
      track.doubts = Candidate.NOTHING;
    }
    note(track, sensor, held(detection));
    if (track.isCrossing()) {
      track.leans[sensor] += Associator.LEANING * (innovation - track.leans[sensor]);
    }
  }

  private void note(Candidate<T> track, int from, Area.Held<T> held) {
    if (track.isCrossing()) {
      fit(track);
      track.doubts[from] = 0;
      track.taken[from] = (double) held.serial();
    }
    if (!track.isConfirmed()) {
      track.history.add(held);
      if (track.history.size() > Math.max(options.history(), Associator.EVIDENCE)) {
        track.history.remove(0);
      }
    }
  }

  private void fit(Candidate<T> track) {
    if (track.doubts.length < area.outlooks.size()) {
      track.doubts = Arrays.copyOf(track.doubts, area.outlooks.size());
      track.leans = Arrays.copyOf(track.leans, area.outlooks.size());
      track.taken = Arrays.copyOf(track.taken, area.outlooks.size());
    }
  }

  private void miss(Candidate<T> track) {
    Detection<T> any = detections.get(0);
    if (!area.inBearingSpace) {
      double range =
          any.measurement()
              .at()
              .distance(Geometry.placeOf(geometry.predict(track, time, predicted)));
      boolean learnt =
          any.planar().kind() == PlanarSensor.Kind.RANGE_BEARING
              && Double.isInfinite(coverage.farthest());
      if (range < coverage.nearest()
          || range > (learnt ? outlook.farthest() : coverage.farthest())) {
        return;
      }
    }
    track.score -= missCost;
    if (track.isCrossing()) {
      fit(track);
      track.doubts[sensor] += missCost;
    }
  }

  private Candidate<T> begin(double[] belief, int detection) {
    Candidate<T> track = new Candidate<>();
    track.belief = belief;
    track.anchor = Double.isNaN(options.travel()) ? track.anchor : belief.clone();
    track.time = detections.get(detection).time();

    track.history.add(held(detection));
    if (area.tracks.size() < options.mostTracks()) {
      area.tracks.add(track);
    }
    return track;
  }

  private record Pair(double serial, double other) {}

  /** Starts a track wherever a loose bearing crosses another station's, unless one is there. */
  private void cross(
      List<Integer> loose,
      List<Candidate<T>> crossings,
      Function<T, @Nullable Detection<T>> restore) {
    Set<Pair> known = new HashSet<>();
    for (Candidate<T> track : crossings) {
      for (int other = 0; other < track.taken.length && sensor < track.taken.length; other++) {
        known.add(new Pair(track.taken[sensor], track.taken[other]));
      }
    }
    int tries = 0;
    for (int other = 0; other < area.outlooks.size(); other++) {
      for (Area.Held<T> held :
          other == sensor ? List.<Area.Held<T>>of() : area.outlooks.get(other).loose) {
        Detection<T> earlier = restore.apply(held.payload());
        if (earlier == null || time - earlier.time() > options.coast() * 1e6) {
          continue;
        }
        for (int i = 0; i < loose.size() && tries++ < MOST_CROSSINGS; i++) {
          int mine = loose.get(i);
          Optional<double[]> belief =
              known.contains(new Pair((double) (firstSerial + mine), (double) held.serial()))
                  ? Optional.empty()
                  : geometry
                      .cross(earlier, detections.get(mine))
                      .filter(g -> sees(earlier, g) && sees(detections.get(mine), g));
          if (belief.isPresent()) {
            Candidate<T> track = begin(belief.get(), mine);
            track.history.clear();
            fit(track);
            note(track, other, held);
            note(track, sensor, held(mine));
          }
        }
      }
    }
  }

  private boolean sees(Detection<T> detection, double[] belief) {
    AssociationOptions.Coverage its = options.coverageOf(detection.measurement().instrument());
    double range = detection.measurement().at().distance(Geometry.placeOf(belief));
    return range >= its.nearest() && range <= its.farthest();
  }
}
