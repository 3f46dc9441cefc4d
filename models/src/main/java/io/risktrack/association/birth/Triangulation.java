package io.risktrack.association.birth;

import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.Side;
import io.risktrack.association.state.Explanation;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.Witness;
import io.risktrack.association.state.Witnesses;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds the targets that best explain some stations' unexplained bearings or arrivals. Each
 * crossing is scored on the recent scans of every station that covers it. Most crossings are
 * ghosts, so they are then weighed against their rivals for the same detections.
 */
final class Triangulation<T> {

  /**
   * Any two lines meet, so only its motion could tell a target of two stations from a ghost, and
   * ships keep to no model that closely. Its margin must be this share of its score: it has no
   * rival.
   */
  private static final double DECISIVE = 0.9;

  private final AssociationOptions options;
  private final Witnesses<T> witnesses;
  private final SeedSearch<T> seeds;
  private final Retrodiction<T> retrodiction;
  private final List<Explanation<T>> promising = new ArrayList<>();
  private final IdentityHashMap<Witness<T>, List<Witness<T>>> neighbours = new IdentityHashMap<>();

  /** The explanations that have taken each side, so that no crossing is weighed twice. */
  private final IdentityHashMap<Side<T>, List<Explanation<T>>> users = new IdentityHashMap<>();

  /**
   * One of the explanations that are best together.
   *
   * @param score the log likelihood ratio of the best set with it against the best without
   * @param sure whether that is enough to confirm it
   */
  record Finding<T>(Explanation<T> explanation, double score, boolean sure) {}

  Triangulation(TileStep<T> step) {

    this.options = step.options;
    this.witnesses = step.witnesses;
    this.retrodiction = new Retrodiction<>(step);
    this.seeds = new SeedSearch<>(step);
  }

  /** Looks for targets in these stations' latest scans. */
  List<Finding<T>> find(Set<SensorState<T>> stations) {
    stations.forEach(sensor -> witnesses.of(sensor).ifPresent(each -> propose(each, 0)));
    if (options.joinsCalls()) {
      return decide();
    }
    // A rival must not go unnoticed just because the latest scans missed it.
    Set<SensorState<T>> involved = new LinkedHashSet<>();
    promising.stream()
        .filter(explanation -> explanation.score() >= options.confirm())
        .flatMap(explanation -> explanation.looks.stream())
        .forEach(look -> involved.add(look.witness().sensor()));
    for (int age = 0; age < SensorState.WINDOW / 2; age++) {
      for (SensorState<T> sensor : involved) {
        if (age > 0 || !stations.contains(sensor)) {
          propose(witnesses.of(sensor).orElseThrow(), age);
        }
      }
    }
    return involved.isEmpty() ? List.of() : decide();
  }

  private void propose(Witness<T> station, int age) {
    if (seeds.rays(station, age).isEmpty()) {
      return;
    }
    List<Witness<T>> all =
        neighbours.computeIfAbsent(
            station, any -> witnesses.near(station.sensor().at, station.reach()));
    List<Witness<T>> others = new ArrayList<>(all);
    others.removeIf(other -> other.sensor() == station.sensor());
    seeds.search(station, age, others, this::belongTogether, seed -> weigh(seed, all));
  }

  private boolean belongTogether(List<Seed.Ray<T>> rays) {
    return !Collections.disjoint(usersOf(rays.get(0).side()), usersOf(rays.get(1).side()));
  }

  private List<Explanation<T>> usersOf(Side<T> side) {
    return users.getOrDefault(side, List.of());
  }

  private void use(Side<T> side, Explanation<T> explanation) {
    users.computeIfAbsent(side, any -> new ArrayList<>(2)).add(explanation);
  }

  private void weigh(Seed<T> seed, List<Witness<T>> near) {
    Explanation<T> best = retrodiction.explain(seed, near);
    if (best == null) {
      return;
    }

    if (best.score() > -AssociationOptions.PRIOR_LOG_ODDS) {
      promising.add(best);
      best.chosen().forEach(claim -> use(claim.side(), best));
    } else if (seed.rays().size() == 2) {
      seed.rays().forEach(ray -> use(ray.side(), best));
    }
  }

  private List<Finding<T>> decide() {
    promising.sort(Comparator.comparingDouble(explanation -> -explanation.score()));
    users.clear();
    // Within a sigma of a better one, an explanation is that one found from another seed.
    List<Explanation<T>> distinct = new ArrayList<>();
    for (Explanation<T> explanation : promising) {
      List<Explanation.Claim<T>> chosen = explanation.chosen();
      if (chosen.stream()
          .flatMap(claim -> usersOf(claim.side()).stream())
          .distinct()
          .noneMatch(better -> explanation.distance(better) < 1)) {
        distinct.add(explanation);
        chosen.forEach(claim -> use(claim.side(), explanation));
      }
    }
    double prior = AssociationOptions.PRIOR_LOG_ODDS;
    double[] margins = Rivalry.margins(distinct, options.confirm() + prior);
    List<Finding<T>> findings = new ArrayList<>();
    for (int i = 0; i < margins.length; i++) {
      Explanation<T> explanation = distinct.get(i);
      double score = margins[i] - prior;
      boolean ofTwo =
          explanation.chosen().stream()
                  .map(claim -> claim.side().detection().report().sensor())
                  .distinct()
                  .count()
              <= 2;
      double needed = Math.max(options.confirm(), ofTwo ? DECISIVE * explanation.score() : 0);

      if (margins[i] > 0) {
        findings.add(new Finding<>(explanation, score, score >= needed));
      }
    }
    return findings;
  }
}
