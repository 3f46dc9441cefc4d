package io.risktrack.association.birth;

import io.risktrack.association.coverage.CoverageModel;
import io.risktrack.association.coverage.DetectionRates;
import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.association.state.BearingStation;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.TrackFilter;
import io.risktrack.association.state.TwoStationEvidence;
import io.risktrack.initiation.Crossing;
import io.risktrack.math.ChiSquared;
import io.risktrack.math.Seeds;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Starts tracks where unexplained bearings cross. Two bearings propose a place, and every other
 * station that covers it then speaks for or against it with its latest scan.
 */
public final class TriangulationInitiator<T> implements Birth<T> {
  /** A station's bearings are crossed with those of this many other stations. */
  private static final int PARTNERS = 10;

  /** The nearest so many stations judge a crossing. More would add nothing to so much evidence. */
  private static final int WITNESSES = 24;

  /** A crossing is given up once its score has fallen to this. */
  private static final double REFUTED = -7;

  /** A crossing starts a track above this score. */
  private static final double PROMISING = -3;

  /** The most crossings that one scan may propose. */
  private static final int MAX_CROSSINGS = 20_000;

  /** A crossing this near a tentative track, in sigmas, is that track again. */
  private static final double SAME = 2;

  /** One side of a bearing, as a line from its station. */
  private record Line<T>(
      BearingStation<T> station, Leftover<T> bearing, Side<T> side, Place direction) {}

  /** A bearing that supports a crossing, and how free it was then. */
  private record Support<T>(Leftover<T> bearing, Side<T> side, double free) {}

  private record Proposal<T>(
      double[] belief, long time, double score, int stations, List<Support<T>> support) {}

  private final TileStep<T> step;
  private final Set<SensorState<T>> reported = new LinkedHashSet<>();
  private final List<Proposal<T>> crossings = new ArrayList<>();
  private final IdentityHashMap<SensorState<T>, List<Line<T>>> lines = new IdentityHashMap<>();

  /** The best crossing that each bearing supports, so that its other pairs are not tried again. */
  private final IdentityHashMap<Leftover<T>, Proposal<T>> best = new IdentityHashMap<>();

  /** The bearings that support more than one. */
  private final Set<Leftover<T>> rivalled = new HashSet<>();

  public TriangulationInitiator(TileStep<T> step) {
    this.step = step;
  }

  @Override
  public void afterScan(SensorState<T> sensor, SensorModel model, List<Leftover<T>> leftovers) {
    reported.add(sensor);
  }

  @Override
  public void afterScans() {
    reported.forEach(sensor -> step.stations.of(sensor).ifPresent(this::propose));
    crossings.sort(Comparator.comparingDouble(crossing -> -crossing.score));
    crossings.forEach(this::accept);
  }

  private List<Line<T>> freeLines(BearingStation<T> station) {
    return lines.computeIfAbsent(
        station.state(),
        sensor -> {
          List<Line<T>> free = new ArrayList<>();
          for (Leftover<T> bearing : sensor.bearings) {
            if (bearing.mayStart() && station.model().options().starts()) {
              for (Side<T> side : bearing.sides(station.model())) {
                free.add(
                    new Line<>(station, bearing, side, Crossing.direction(side.measurement())));
              }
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
    List<BearingStation<T>> neighbours = step.stations.near(station.state().at, station.reach());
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
    Detection<T> first = one.side.detection();
    Detection<T> second = other.side.detection();
    Place place =
        Crossing.of(first.at(), one.direction, second.at(), other.direction)
            .map(Crossing::place)
            .orElse(null);
    if (place == null
        || place.distance(first.at()) > one.station.reach()
        || place.distance(second.at()) > other.station.reach()
        || supportOneCrossing(one.bearing, other.bearing)) {
      return;
    }
    double wide = 10 * (place.distance(first.at()) + place.distance(second.at()));
    double[] belief = step.filter.birth(place, wide * wide);
    double[] point = belief.clone();
    long time = Math.max(first.time(), second.time());
    List<Support<T>> support = new ArrayList<>();
    double score = 0;
    for (Line<T> line : List.of(one, other)) {
      BearingStation<T> station = line.station;
      double seen = station.detection(step, point, 0) / station.model().options().detection();
      // Two bearings always meet, but their elevations must agree on the height, and their tones.
      double gate =
          line.side.measurement().values().length > 1
              ? station.model().gate()
              : Double.POSITIVE_INFINITY;
      if (seen == 0
          || step.filter.update(
                  belief, line.side, point, (line.side.detection().time() - time) / 1e6, gate)
              == 0) {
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
    judge(new Proposal<>(belief, time, score, 2, support), witnesses);
  }

  @SuppressWarnings("ReferenceEquality") // Two crossings are the same only if they are one object.
  private boolean supportOneCrossing(Leftover<T> one, Leftover<T> other) {
    return best.containsKey(one) && best.get(one) == best.get(other);
  }

  private void judge(Proposal<T> proposed, List<BearingStation<T>> witnesses) {
    Proposal<T> crossing = proposed;
    for (int i = 0; i < Math.min(witnesses.size(), WITNESSES) && crossing.score > REFUTED; i++) {
      crossing = hear(crossing, witnesses.get(i));
    }
    if (crossing.score > PROMISING) {
      crossings.add(crossing);
      for (Support<T> support : crossing.support) {
        if (best.containsKey(support.bearing)) {
          rivalled.add(support.bearing);
        }
        best.merge(support.bearing, crossing, (old, next) -> old.score >= next.score ? old : next);
      }
    }
  }

  /** Adds one station's evidence, and its best bearing if that is likelier than a miss. */
  private Proposal<T> hear(Proposal<T> crossing, BearingStation<T> station) {
    SensorState<T> sensor = station.state();
    SensorModel model = station.model();
    TrackFilter filter = step.filter;
    double[] state = crossing.belief;
    double[] expected = filter.expect(model, sensor.at, state);
    if (expected == null) {
      return crossing;
    }
    double reach = filter.reach(model, (sensor.lastScan - crossing.time) / 1e6, state);
    double detection =
        station.detection(step, state, Math.sqrt(filter.layout.variance(state, 0) / 2))
            * sensor.coverage.viewFactor(model, expected);
    double total = 1 - detection;
    double highest = total;
    double[] belief = state;
    Support<T> chosen = null;
    for (Leftover<T> bearing : sensor.bearings) {
      for (Side<T> side : bearing.sides(model)) {
        if (sensor.mayGate(side, model, expected[0], reach)) {
          double[] updated = state.clone();
          double density =
              filter.update(
                      updated,
                      side,
                      state,
                      (side.detection().time() - crossing.time) / 1e6,
                      model.gate())
                  * sensor.coverage.extent.volume(side, model, filter.toneSigma(state));
          double ratio = detection * bearing.free * side.weight() * density / sensor.falseAlarms;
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
    return new Proposal<>(
        belief,
        crossing.time,
        crossing.score + StrictMath.log(total),
        crossing.stations + (sees ? 1 : 0),
        crossing.support);
  }

  /** Starts a track, unless better crossings have since used its bearings or a track is there. */
  private void accept(Proposal<T> crossing) {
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
            .map(support -> support.side.detection())
            .sorted(Comparator.comparingLong(Detection::time))
            .toList();
    BernoulliTrack<T> track =
        step.startTrack(
            crossing.belief,
            crossing.time,
            Math.min(BernoulliTrack.tempering(crossing.stations) * score, step.options.confirm()),
            history);
    if (track != null) {
      track.twoStation =
          crossing.stations > 2 || isMatchedByTone(crossing)
              ? null
              : new TwoStationEvidence(crossing.time);
      for (Support<T> support : crossing.support) {
        support.bearing.taken = true;
        support.bearing.free *= 1 - track.existence(step.options);
      }
    }
  }

  /** A ghost of two bearings needs two targets with one tone, and then each bearing has a rival. */
  private boolean isMatchedByTone(Proposal<T> crossing) {
    return crossing.support.stream()
        .allMatch(support -> support.side.hasTone() && !rivalled.contains(support.bearing));
  }

  private boolean isTracked(double[] belief) {
    double reach = 2 * SAME * Math.sqrt(step.filter.layout.variance(belief, 0));
    return step.tile.tracks.near(step.filter.layout.place(belief), reach, reach).stream()
        .anyMatch(
            track ->
                !track.ended
                    && (!track.isConfirmed() || track.twoStation != null)
                    && step.filter.distance(track.belief.merged(), belief, 0, 2)
                        < ChiSquared.quantile(2, SAME));
  }
}
