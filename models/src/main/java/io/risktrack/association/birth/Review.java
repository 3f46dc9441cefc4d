package io.risktrack.association.birth;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.PastScan;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.Explanation;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.Witness;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tries whether two tracks would fit their recent bearings better if they exchanged one station's.
 *
 * <p>When two targets pass on a station's bearing, their tracks may each leave with the other's.
 * With few stations each then settles where its lines nearly meet, and no single scan dislodges it.
 */
public final class Review<T> implements Birth<T> {
  /** With more stations than this, the others outvote the one whose bearing is wrong. */
  private static final int FEW = 5;

  /** There are this many reviews in the time for which a track may coast. */
  private static final int OFTEN = 3;

  /**
   * A track is worth an exchange if a station's bearings lie this many sigmas to one side of it.
   */
  private static final double DOUBTFUL = 1.5;

  /** An exchange costs about as much as this many of a scan's hypotheses. */
  private static final int COST = 1000;

  private final TileStep<T> step;
  private final Retrodiction<T> retrodiction;

  /**
   * A track's bearings, and the target that explains them best.
   *
   * @param lines by name, each station as if it had given only those and its unexplained ones
   * @param fit null if no two of them cross
   */
  private record Case<T>(
      BernoulliTrack<T> track, Map<String, Witness<T>> lines, @Nullable Explanation<T> fit) {
    double score() {
      return fit == null ? 0 : Math.max(0, fit.score());
    }
  }

  public Review(TileStep<T> step) {
    this.step = step;
    this.retrodiction = new Retrodiction<>(step);
  }

  @Override
  public void afterScans() {
    if (step.start < step.tile.lastReview + step.coast / OFTEN) {
      return;
    }
    step.tile.lastReview = step.start;
    List<Case<T>> cases = new ArrayList<>();
    for (BernoulliTrack<T> track : step.tile.tracks.all()) {
      if (track.isConfirmed() && !track.ended) {
        List<Witness<T>> covering = step.witnesses.near(track.place(), 0);
        // Any two lines meet, so two stations have nothing to tell.
        if (track.reviewed && covering.size() > 2) {
          Map<String, Witness<T>> lines = new LinkedHashMap<>();
          covering.forEach(each -> lines.put(each.sensor().name, each.of(track.number)));
          cases.add(fit(track, lines));
        }
        track.reviewed = covering.size() <= FEW;
      }
    }
    record Trial(int one, int other, String station, double gap) {}
    List<Boolean> doubtful = cases.stream().map(this::isDoubtful).toList();
    List<Trial> trials = new ArrayList<>();
    int budget = step.options.budget().hypotheses();
    for (int i = 0; i < cases.size() && trials.size() < budget; i++) {
      for (int j = 0; doubtful.get(i) && j < cases.size(); j++) {
        for (Witness<T> line : cases.get(i).lines.values()) {
          if ((j > i || !doubtful.get(j)) && cases.get(j).lines.containsKey(line.sensor().name)) {
            double gap = bearing(line, cases.get(i)) - bearing(line, cases.get(j));
            trials.add(new Trial(i, j, line.sensor().name, Math.abs(Angles.wrap(gap, 360))));
          }
        }
      }
    }
    trials.stream()
        .sorted(Comparator.comparingDouble(Trial::gap))
        .limit(budget / COST)
        .forEach(trial -> exchange(cases, trial.one, trial.other, trial.station));
  }

  private double bearing(Witness<T> line, Case<T> of) {
    Place offset = Vectors.plus(of.track.place(), -1, line.sensor().at);
    return Angles.bearing(offset.x(), offset.y());
  }

  private boolean isDoubtful(Case<T> each) {
    return each.fit == null || each.fit.misfit() > DOUBTFUL;
  }

  /** An exchange is made if it is as sure as a new track must be to outweigh its prior. */
  private void exchange(List<Case<T>> cases, int i, int j, String station) {
    Case<T> one = cases.get(i);
    Case<T> other = cases.get(j);
    Witness<T> line = requireNonNull(other.lines.get(station));
    double needed = one.score() + other.score() - AssociationOptions.PRIOR_LOG_ODDS;
    Case<T> first = refit(one, line);
    Case<T> second = refit(other, requireNonNull(one.lines.get(station)));
    if (first.score() + second.score() > needed) {
      cases.set(i, move(first));
      cases.set(j, move(second));
      line.sensor().exchange(one.track.number, other.track.number);
    }
  }

  private Case<T> refit(Case<T> old, Witness<T> line) {
    Map<String, Witness<T>> lines = new LinkedHashMap<>(old.lines);
    lines.put(line.sensor().name, line);
    return fit(old.track, lines);
  }

  private Case<T> move(Case<T> better) {
    if (better.fit != null) {
      better.track.belief = step.filter.start(List.of(better.fit.belief()), better.fit.time);
      better.track.detectability = better.fit.detectability();
    }
    return better;
  }

  /** Starts from the crossing of each two lines, since any one line may be wrong. */
  private Case<T> fit(BernoulliTrack<T> track, Map<String, Witness<T>> lines) {
    List<Witness<T>> witnesses = List.copyOf(lines.values());
    List<Seed.Ray<T>> rays = witnesses.stream().flatMap(this::latest).toList();
    Case<T> best = new Case<>(track, lines, null);
    for (int i = 0; i < rays.size(); i++) {
      for (Seed.Ray<T> other : rays.subList(i + 1, rays.size())) {
        for (Seed<T> seed : Seed.of(rays.get(i), other)) {
          if (best.fit == null
              || !(best.fit.took(rays.get(i).side()) && best.fit.took(other.side()))) {
            Case<T> next = new Case<>(track, lines, retrodiction.explain(seed, witnesses));
            best = next.score() > best.score() ? next : best;
          }
        }
      }
    }
    return best;
  }

  /** The sides of the latest bearing that a track took. */
  private Stream<Seed.Ray<T>> latest(Witness<T> line) {
    for (PastScan<T> scan : line.scans()) {
      for (Leftover<T> leftover : scan.leftovers()) {
        if (leftover.holder != 0) {
          return leftover.sides(line.model()).stream()
              .map(side -> new Seed.Ray<>(line, scan, leftover, side));
        }
      }
    }
    return Stream.empty();
  }
}
