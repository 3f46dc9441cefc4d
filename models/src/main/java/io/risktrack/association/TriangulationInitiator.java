package io.risktrack.association;

import io.risktrack.math.ChiSquared;
import io.risktrack.math.Seeds;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Starts tracks where unexplained bearings cross. Two bearings propose a place, and every other
 * station that covers it then speaks for or against it with its latest scan.
 */
final class TriangulationInitiator<T> {
  /** A station's bearings are crossed with those of this many other stations. */
  private static final int PARTNERS = 10;

  /** The nearest so many stations judge a crossing. More would add nothing to so much evidence. */
  private static final int WITNESSES = 24;

  /** A crossing is given up once its score has fallen to this. */
  private static final double REFUTED = -7;

  /** A crossing starts a track above this score. */
  private static final double PROMISING = -3;

  /** The sine of the least angle at which two bearings fix a place, which is 5°. */
  private static final double LEAST_SINE = 0.087;

  /** The most crossings that one scan may propose. */
  private static final int MAX_CROSSINGS = 20_000;

  /** A crossing this near a tentative track, in sigmas, is that track again. */
  private static final double SAME = 2;

  /** One side of a bearing, as a line from its station. */
  private record Line<T>(
      BearingStation<T> station,
      SensorState.Bearing<T> bearing,
      Detection<T> side,
      double[] direction) {}

  /** A bearing that supports a crossing, and how free it was then. */
  private record Support<T>(SensorState.Bearing<T> bearing, Detection<T> side, double free) {}

  private record Crossing<T>(
      KinematicGaussian belief, long time, double score, int stations, List<Support<T>> support) {}

  private final TileStep<T> step;
  private final AssociationOptions options;
  private final BearingStations<T> stations;
  private final List<Crossing<T>> crossings = new ArrayList<>();
  private final IdentityHashMap<SensorState<T>, List<Line<T>>> lines = new IdentityHashMap<>();

  /** The best crossing that each bearing supports, so that its other pairs are not tried again. */
  private final IdentityHashMap<SensorState.Bearing<T>, Crossing<T>> best = new IdentityHashMap<>();

  TriangulationInitiator(TileStep<T> step, BearingStations<T> stations) {
    this.step = step;
    this.options = step.options;
    this.stations = stations;
  }

  /** Starts tracks from the bearings of the sensors that have just reported. */
  void run(Collection<SensorState<T>> reported) {
    reported.forEach(sensor -> stations.of(sensor).ifPresent(this::propose));
    crossings.sort(Comparator.comparingDouble(crossing -> -crossing.score));
    crossings.forEach(this::accept);
  }

  private List<Line<T>> freeLines(BearingStation<T> station) {
    return lines.computeIfAbsent(
        station.state(),
        sensor -> {
          List<Line<T>> free = new ArrayList<>();
          for (SensorState.Bearing<T> bearing : sensor.bearings) {
            if (bearing.free >= AssociationProbabilities.UNEXPLAINED
                && station.model().options().starts()) {
              bearing
                  .detection
                  .sides()
                  .forEach(
                      side ->
                          free.add(
                              new Line<>(station, bearing, side, station.model().locate(side))));
            }
          }
          return free;
        });
  }

  private void propose(BearingStation<T> station) {
    List<Line<T>> own = freeLines(station);
    if (own.isEmpty()) {
      return;
    }
    List<BearingStation<T>> neighbours = stations.near(station.state().at, station.reach());
    neighbours.removeIf(other -> other.state() == station.state());
    int tried = 0;
    for (BearingStation<T> partner : partners(neighbours, station.state().scans)) {
      for (Line<T> other : freeLines(partner)) {
        for (Line<T> line : own) {
          if (++tried > MAX_CROSSINGS) {
            step.warn(
                "A scan has so many unexplained bearings that only "
                    + MAX_CROSSINGS
                    + " of their crossings were tried. Targets may be found late");
            return;
          }
          cross(line, other, neighbours);
        }
      }
    }
  }

  /**
   * The nearest stations, and two of the others in turn, since a far target needs a long baseline.
   */
  private List<BearingStation<T>> partners(List<BearingStation<T>> neighbours, long turn) {
    if (neighbours.size() <= PARTNERS) {
      return neighbours;
    }
    List<BearingStation<T>> partners = new ArrayList<>(neighbours.subList(0, PARTNERS - 2));
    int others = neighbours.size() - partners.size();
    int first = Math.floorMod(Seeds.mix(turn), others);
    partners.add(neighbours.get(PARTNERS - 2 + first));
    partners.add(neighbours.get(PARTNERS - 2 + (first + others / 2) % others));
    return partners;
  }

  private void cross(Line<T> one, Line<T> other, List<BearingStation<T>> neighbours) {
    double[] u = one.direction;
    double[] v = other.direction;
    double sine = u[0] * v[1] - u[1] * v[0];
    double dx = other.side.at().x() - one.side.at().x();
    double dy = other.side.at().y() - one.side.at().y();
    double range = (dx * v[1] - dy * v[0]) / sine;
    double otherRange = (dx * u[1] - dy * u[0]) / sine;
    if (!(Math.abs(sine) >= LEAST_SINE && Math.min(range, otherRange) > PlanarSensor.BLIND_RANGE)
        || range > one.station.reach()
        || otherRange > other.station.reach()
        || supportOneCrossing(one.bearing, other.bearing)) {
      return;
    }
    double[] position = {one.side.at().x() + range * u[0], one.side.at().y() + range * u[1]};
    if (u.length > 2) {
      position =
          new double[] {
            position[0],
            position[1],
            (one.side.at().z() + range * u[2] + other.side.at().z() + otherRange * v[2]) / 2
          };
    }
    double wide = (range + otherRange) * (range + otherRange) * 100;
    KinematicGaussian belief =
        KinematicGaussian.at(position, wide, options.speed() * options.speed());
    double[] point = belief.mean.clone();
    long time = Math.max(one.side.time(), other.side.time());
    List<Support<T>> support = new ArrayList<>();
    double score = 0;
    for (Line<T> line : List.of(one, other)) {
      BearingStation<T> station = line.station;
      double seen = station.detection(step, point, 0) / station.model().options().detection();
      LinearObservation observation = station.model().tangent(point, line.side.at()).of(line.side);
      // Two bearings always meet, but their elevations must agree on the height.
      double gate =
          observation.rows().length > 1 ? options.gate() * options.gate() : Double.MAX_VALUE;
      if (seen == 0 || belief.update(observation, (line.side.time() - time) / 1e6, gate) == 0) {
        return;
      }
      score += StrictMath.log(line.bearing.free * Math.min(1, 2 * seen));
      support.add(new Support<>(line.bearing, line.side, line.bearing.free));
    }
    List<BearingStation<T>> witnesses = new ArrayList<>();
    for (BearingStation<T> station : neighbours) {
      if (station.state() != other.station.state()
          && CoverageModel.range(station.state().at, point) <= station.reach()) {
        witnesses.add(station);
      }
    }
    witnesses.sort(
        Comparator.comparingDouble(station -> CoverageModel.range(station.state().at, point)));
    judge(new Crossing<>(belief, time, score, 2, support), witnesses);
  }

  @SuppressWarnings("ReferenceEquality") // Two crossings are the same only if they are one object.
  private boolean supportOneCrossing(SensorState.Bearing<T> one, SensorState.Bearing<T> other) {
    return best.containsKey(one) && best.get(one) == best.get(other);
  }

  private void judge(Crossing<T> proposed, List<BearingStation<T>> witnesses) {
    Crossing<T> crossing = proposed;
    for (int i = 0; i < Math.min(witnesses.size(), WITNESSES) && crossing.score > REFUTED; i++) {
      crossing = hear(crossing, witnesses.get(i));
    }
    if (crossing.score > PROMISING) {
      crossings.add(crossing);
      for (Support<T> support : crossing.support) {
        best.merge(support.bearing, crossing, (old, next) -> old.score >= next.score ? old : next);
      }
    }
  }

  /** Adds one station's evidence, and its best bearing if that is likelier than a miss. */
  private Crossing<T> hear(Crossing<T> crossing, BearingStation<T> station) {
    SensorState<T> sensor = station.state();
    double[] state = crossing.belief.mean;
    double spread = Math.sqrt(crossing.belief.positionVariance() / 2);
    SensorModel.Tangent tangent = station.model().tangent(state, sensor.at);
    double detection =
        station.detection(step, state, spread)
            * sensor.coverage.viewFactor(station.model(), tangent.expected());
    double gate = options.gate() * options.gate();
    double total = 1 - detection;
    double highest = total;
    KinematicGaussian belief = crossing.belief;
    Support<T> chosen = null;
    for (SensorState.Bearing<T> bearing : sensor.bearings) {
      List<Detection<T>> sides = bearing.detection.sides();
      for (Detection<T> side : sides) {
        LinearObservation observation = tangent.of(side);
        double dt = (side.time() - crossing.time) / 1e6;
        if (crossing.belief.mayGate(observation, dt, gate)) {
          KinematicGaussian updated = crossing.belief.copy();
          double ratio =
              detection
                  * bearing.free
                  * updated.update(observation, dt, gate)
                  / sides.size()
                  / sensor.density;
          total += ratio;
          if (ratio > highest) {
            highest = ratio;
            belief = updated;
            chosen = new Support<>(bearing, side, bearing.free);
          }
        }
      }
    }
    if (chosen != null) {
      crossing.support.add(chosen);
    }
    boolean sees = detection > DetectionRates.SEES * station.model().options().detection();
    return new Crossing<>(
        belief,
        crossing.time,
        crossing.score + StrictMath.log(total),
        crossing.stations + (sees ? 1 : 0),
        crossing.support);
  }

  /** Starts a track, unless better crossings have since used its bearings or a track is there. */
  private void accept(Crossing<T> crossing) {
    double score = crossing.score;
    for (Support<T> support : crossing.support) {
      score +=
          support.bearing.free == support.free
              ? 0
              : StrictMath.log(support.bearing.free / support.free);
    }
    if (!(score > PROMISING) || isTracked(crossing.belief)) {
      return;
    }
    List<Detection<T>> history =
        crossing.support.stream()
            .filter(support -> !support.bearing.taken)
            .map(Support::side)
            .sorted(Comparator.comparingLong(Detection::time))
            .toList();
    BernoulliTrack<T> track =
        step.startTrack(
            crossing.belief,
            crossing.time,
            Math.min(BernoulliTrack.pace(crossing.stations) * score, options.confirm()),
            history);
    if (track != null) {
      track.twoStation = crossing.stations > 2 ? null : new Deghoster.Evidence(crossing.time);
      for (Support<T> support : crossing.support) {
        support.bearing.taken = true;
        support.bearing.free *= 1 - track.existence(options);
      }
    }
  }

  private boolean isTracked(KinematicGaussian belief) {
    double reach = 2 * SAME * Math.sqrt(belief.positionVariance());
    return step.tile.tracks.near(new Place(belief.mean[0], belief.mean[1]), reach, reach).stream()
        .anyMatch(
            track ->
                !track.ended
                    && (!track.isConfirmed() || track.twoStation != null)
                    && track.belief.merged().distance(belief, 0, 2) < ChiSquared.quantile(2, SAME));
  }
}
