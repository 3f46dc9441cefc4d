package io.risktrack.association.birth;

import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.PastScan;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.Witness;
import io.risktrack.math.Seeds;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Finds the seeds that a station's scan makes with those of the stations around it. */
final class SeedSearch<T> {
  /** A station's detections are crossed with those of this many other stations. */
  private static final int PARTNERS = 10;

  /** A seed costs about as much as this many of a scan's hypotheses. */
  private static final int COST = 10;

  private final TileStep<T> step;
  private final IdentityHashMap<PastScan<T>, List<Seed.Ray<T>>> rays = new IdentityHashMap<>();

  SeedSearch(TileStep<T> step) {
    this.step = step;
  }

  /**
   * Offers each seed, unless its rays are known to belong together.
   *
   * @param age 0 for each station's latest scan, 1 for the one before, and so on
   * @param neighbours the other stations that may see what this one does, nearest first
   */
  void search(
      Witness<T> station,
      int age,
      List<Witness<T>> neighbours,
      Predicate<List<Seed.Ray<T>>> known,
      Consumer<Seed<T>> found) {
    int left = Math.max(1, step.options.budget().hypotheses() / COST);
    // A partner with more than its share of crossings comes last, so that it costs the others none.
    int share = left / PARTNERS / Math.max(1, rays(station, age).size());
    List<Seed.Ray<T>> others = new ArrayList<>();
    partners(neighbours, station.sensor().scans).stream()
        .map(each -> rays(each, age))
        .sorted(Comparator.comparingInt(own -> Math.max(own.size(), share)))
        .forEach(others::addAll);
    for (int i = 0; i < others.size(); i++) {
      for (Seed.Ray<T> own : rays(station, age)) {
        Seed.Ray<T> other = others.get(i);
        if (--left < 0) {
          step.warn(
              "A scan has so many unexplained detections that their crossings have used up"
                  + " association.budget.hypotheses. Targets may be found late");
          return;
        } else if (!match(own, other) || known.test(List.of(own, other))) {
          continue;
        } else if (!own.side().isArrival()) {
          Seed.of(own, other).forEach(found);
          continue;
        }
        for (Seed.Ray<T> third : others.subList(i + 1, others.size())) {
          if (match(own, third) && match(other, third) && !known.test(List.of(own, other))) {
            left--;
            Seed.of(own, other, third).forEach(found);
          }
        }
      }
    }
  }

  private boolean match(Seed.Ray<T> one, Seed.Ray<T> other) {
    return one.witness().sensor() != other.witness().sensor()
        && one.side().isArrival() == other.side().isArrival()
        && (!step.options.joinsCalls() || one.mayShareCall(other));
  }

  /** The sides of a scan's detections that may start a track. */
  List<Seed.Ray<T>> rays(Witness<T> station, int age) {
    SensorModel model = station.model();
    if (age >= station.scans().size() || !model.isPassive() || !model.options().starts()) {
      return List.of();
    }
    return rays.computeIfAbsent(
        station.scans().get(age),
        scan -> {
          List<Seed.Ray<T>> free = new ArrayList<>();
          for (Leftover<T> leftover : scan.leftovers()) {
            for (Side<T> side : leftover.mayStart() ? leftover.sides(model) : List.<Side<T>>of()) {
              free.add(new Seed.Ray<>(station, scan, leftover, side));
            }
          }
          return free;
        });
  }

  /**
   * The nearest stations, and two of the others in turn, since a far target needs a long baseline.
   */
  private List<Witness<T>> partners(List<Witness<T>> neighbours, long turn) {
    if (neighbours.size() <= PARTNERS) {
      return neighbours;
    }
    List<Witness<T>> partners = new ArrayList<>(neighbours.subList(0, PARTNERS - 2));
    int others = neighbours.size() - partners.size();
    int first = Math.floorMod(Seeds.mix(turn), others);
    partners.add(neighbours.get(PARTNERS - 2 + first));
    partners.add(neighbours.get(PARTNERS - 2 + (first + others / 2) % others));
    return partners;
  }
}
